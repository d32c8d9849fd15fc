package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	broken := errors.New("broken")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Stream(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<16))
		return errors.Join(err, broken)
	})
	data, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, broken) || string(data) != "old" || len(entries) != 1 {
		t.Errorf("error %v, content %q, %d files", err, data, len(entries))
	}
}

func TestALinkStaysALink(t *testing.T) {
	target := filepath.Join(t.TempDir(), "target")
	link := filepath.Join(t.TempDir(), "link")
	if err := errors.Join(Write(target, nil), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	err := Write(link, []byte("new"))
	if data, _ := os.ReadFile(target); err != nil || string(data) != "new" {
		t.Errorf("error %v, content %q", err, data)
	}
}

func TestARefusedRenameLosesNeitherContent(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	var kept string
	refuse := func(from, to string) error {
		kept = from
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: os.ErrPermission}
	}
	err := stream(path, refuse, func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return err
	})
	if !errors.Is(err, os.ErrPermission) || !strings.Contains(err.Error(), "the new content is in "+kept) {
		t.Errorf("error %v", err)
	}
	old, _ := os.ReadFile(path)
	fresh, _ := os.ReadFile(kept)
	if string(old) != "old" || string(fresh) != "new" {
		t.Errorf("contents %q and %q", old, fresh)
	}
}
