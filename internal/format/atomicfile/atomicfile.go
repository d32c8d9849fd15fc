// Package atomicfile writes a file so that it holds either its old content or all of the new.
// google/renameio does the same, but does not build on Windows.
package atomicfile

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
)

// Write replaces a file with data.
func Write(path string, data []byte) error {
	return Stream(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream replaces a file with what fill writes, and leaves it alone if fill fails. A standard stream,
// another open descriptor, a pipe or a device is written in place, after what it already holds.
func Stream(path string, fill func(io.Writer) error) error {
	// Windows refuses to rename over an open file, so robustio tries again for two seconds.
	return stream(path, robustio.Rename, fill)
}

func stream(path string, rename func(from, to string) error, fill func(io.Writer) error) error {
	d, err := locate(path)
	if err != nil {
		return failure(path, err)
	}
	if d.inPlace {
		return failure(path, d.writeInPlace(fill))
	}
	temporary, err := d.writeBeside(fill)
	if err != nil {
		return failure(path, err)
	}
	if err := rename(temporary, d.path); err != nil {
		return fmt.Errorf("%w; another program may have it open. It is unchanged, and the new content is in %s",
			failure(path, err), temporary)
	}
	return nil
}

func (d destination) writeInPlace(fill func(io.Writer) error) error {
	if d.stream != nil {
		// Opening it afresh would give a second position in the file, and the answer would overwrite this.
		return buffered(d.stream, fill)
	}
	mode := os.O_WRONLY
	if d.old.Mode().IsRegular() {
		mode |= os.O_APPEND
	}
	file, err := os.OpenFile(d.path, mode, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

// writeBeside returns the name of a complete temporary file, or leaves none.
func (d destination) writeBeside(fill func(io.Writer) error) (string, error) {
	file, err := createBeside(d.path)
	if err != nil {
		return "", err
	}
	if d.old != nil {
		_ = file.Chmod(d.old.Mode().Perm()) // some file systems have no modes
	}
	err = buffered(file, fill)
	if err == nil {
		err = file.Sync()
	}
	if err := cmp.Or(err, file.Close()); err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to show
		return "", err
	}
	return file.Name(), nil
}

// Probe reports whether a file could be written, so that long work is not lost to a mistyped folder.
func Probe(path string) error {
	d, err := locate(path)
	switch {
	case err != nil:
		return failure(path, err)
	case d.old != nil && d.old.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	case d.inPlace:
		return nil
	}
	file, err := createBeside(d.path)
	if err != nil {
		return failure(path, err)
	}
	return failure(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

func createBeside(path string) (*os.File, error) {
	folder, _ := filepath.Split(path)
	return os.OpenFile(folder+".jamhunt-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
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
