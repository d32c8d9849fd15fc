package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/job"
)

const storeVersion = 1

// The states of a cell.
const (
	Done    = "done"
	Failed  = "failed"
	Queued  = "queued"
	Missing = "missing"
)

// Store is a sweep's folder. Every file in it is written atomically and depends only on its name,
// so any number of processes can work on it, and die, at any time.
type Store struct {
	Dir string
	// Redo makes the cells of older releases due again.
	Redo bool
}

// Record is what is known of a cell.
type Record struct {
	Version int               `json:"version"`
	Key     string            `json:"cell"`
	Status  string            `json:"status"`
	Command string            `json:"command"`
	Inputs  map[string]string `json:"inputs"`
	// Exit is the command's exit status, and Error its message where it gave no answer.
	Exit   job.Status      `json:"exit"`
	Error  string          `json:"error,omitempty"`
	Answer json.RawMessage `json:"answer,omitempty"`

	// Release and Revision are those of the jamhunt that computed the cell.
	Release  string `json:"release,omitempty"`
	Revision int    `json:"revision,omitempty"`
	// ShortOfMemory is the bytes that the machine could give, if that cut the answer short of the cell's own limit.
	ShortOfMemory int64 `json:"short_of_memory,omitempty"`
}

// Open prepares a folder, unless its results would replace files that are not a sweep's.
func Open(dir string) (Store, error) {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return Store{}, err
	}
	s := Store{Dir: absolute}
	for _, name := range []string{tableName, linesName} {
		if exists(s.path(name)) && !exists(s.path("cells")) {
			return s, fmt.Errorf("%s holds a %s that no sweep wrote; choose another folder", dir, name)
		}
	}
	return s, os.MkdirAll(s.path("cells"), 0o777)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (s Store) path(parts ...string) string {
	return filepath.Join(append([]string{s.Dir}, parts...)...)
}

func (s Store) write(data []byte, parts ...string) error {
	if err := os.MkdirAll(filepath.Dir(s.path(parts...)), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(s.path(parts...), data)
}

func witnessName(key string) string { return "witnesses/" + key + ".yaml" }

// Look returns a cell's record. A damaged one counts as missing, and is computed again.
func (s Store) Look(c Cell) (Record, error) {
	missing := Record{Version: storeVersion, Key: c.Key(), Status: Missing, Command: c.Command, Inputs: c.Inputs}
	for _, folder := range []string{"cells", "failed"} {
		path := s.path(folder, missing.Key+".json")
		data, err := os.ReadFile(path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return missing, err
		}
		var r Record
		damaged := json.Unmarshal(data, &r) != nil || r.Key != missing.Key
		if r.Version > storeVersion {
			return missing, fmt.Errorf("%s: version %d is newer than this jamhunt; upgrade jamhunt", path, r.Version)
		}
		if !damaged && s.isWhole(c, r) {
			return r, nil
		}
	}
	return missing, nil
}

// isWhole reports whether a record is of a finished cell, and has its witness where one belongs.
func (s Store) isWhole(c Cell, r Record) bool {
	if r.Status == Done && c.makesWitness() {
		return exists(s.path(witnessName(r.Key)))
	}
	return r.Status == Done || r.Status == Failed
}

func (s Store) save(r Record) error {
	data, err := files.JSON(r, "")
	if err != nil {
		return err
	}
	// A failure has a folder of its own, so that it can never replace another process's success.
	if r.Status == Failed {
		return s.write(data, "failed", r.Key+".json")
	}
	if err := s.write(data, "cells", r.Key+".json"); err != nil {
		return err
	}
	s.forgetFailure(r.Key)
	return nil
}

func (s Store) forgetFailure(key string) {
	_ = os.Remove(s.path("failed", key+".json")) // one that stays is hidden by the success
}

// freeze writes a cell's files into the folder, and returns their paths.
func (s Store) freeze(c Cell) (map[string]string, error) {
	paths := map[string]string{}
	for name, f := range c.Files {
		parts := []string{"inputs", digest(f.Text), filepath.Base(f.Name)}
		paths[name] = s.path(parts...)
		there, err := os.ReadFile(paths[name])
		if err == nil && string(there) == f.Text {
			continue
		}
		if err := s.write([]byte(f.Text), parts...); err != nil {
			return nil, err
		}
	}
	return paths, nil
}
