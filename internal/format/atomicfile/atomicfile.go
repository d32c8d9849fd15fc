// Package atomicfile writes a file so that it holds either its old content or all of the new.
// google/renameio does the same, but does not build on Windows.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces a file with data.
func Write(path string, data []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream replaces a file with what fill writes, and leaves it alone if fill fails.
func Stream(path string, fill func(io.Writer) error) error {
	target, old := resolve(path)
	if old != nil && !old.Mode().IsRegular() {
		// A pipe or a terminal cannot be replaced, and holds nothing to lose.
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return failure(path, err)
		}
		return failure(path, errors.Join(buffered(file, fill), file.Close()))
	}
	file, err := createBeside(target)
	if err != nil {
		return failure(path, err)
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	err = buffered(file, fill)
	if err == nil {
		err = file.Sync()
	}
	if err == nil {
		err = file.Close()
	}
	if err == nil {
		err = os.Rename(file.Name(), target)
	}
	return failure(path, err)
}

// Probe reports whether a file could be written, so that long work is not lost to a mistyped folder.
func Probe(path string) error {
	target, old := resolve(path)
	if old != nil && old.IsDir() {
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	if old != nil && !old.Mode().IsRegular() {
		return nil
	}
	file, err := createBeside(target)
	if err != nil {
		return failure(path, err)
	}
	return failure(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// resolve follows links, so that a link stays one, and returns what is there now, if anything.
func resolve(path string) (string, fs.FileInfo) {
	old, err := os.Stat(path)
	if err != nil {
		return path, nil
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path, old
}

func createBeside(path string) (*os.File, error) {
	temporary := filepath.Join(filepath.Dir(path), ".jamhunt-"+rand.Text()+".tmp")
	return os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriter(file)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// failure names the user's file in place of the temporary one. Errors of fill's own pass unchanged.
func failure(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, inner.Err)
	}
	if inner, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, inner.Err)
	}
	return err
}
