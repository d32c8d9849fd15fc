package sweep

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/gofrs/flock"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/render/table"
)

const (
	tableName = "results.csv"
	linesName = "results.jsonl"
)

// merge writes the table and the lines of a plan's cells, and hands each row to visit. It keeps
// none, since a plan can have very many.
func (s Store) merge(cells []Cell, visit func(Cell, answer.SweepRow)) error {
	// Without the lock a slow merge could replace a later and fuller one. A file system that has no
	// locks risks only that, and the next merge mends it.
	lock := flock.New(s.path(".merge.lock"))
	if lock.Lock() == nil {
		defer lock.Unlock()
	}
	return atomicfile.Stream(s.path(tableName), func(tableFile io.Writer) error {
		return atomicfile.Stream(s.path(linesName), func(linesFile io.Writer) error {
			return s.writeResults(cells, tableFile, linesFile, visit)
		})
	})
}

func (s Store) writeResults(cells []Cell, tableFile, linesFile io.Writer, visit func(Cell, answer.SweepRow)) error {
	rows, err := table.StartSweep(tableFile, inputNames(cells...))
	if err != nil {
		return err
	}
	for _, c := range cells {
		line, err := s.line(c)
		if err != nil {
			return err
		}
		var row answer.SweepRow
		if err := json.Unmarshal(line, &row); err != nil {
			return fmt.Errorf("cell %s is damaged; delete it from %s: %w", c.Key(), s.path("cells"), err)
		}
		if _, err := linesFile.Write(line); err != nil {
			return err
		}
		if err := rows.Add(row); err != nil {
			return err
		}
		visit(c, row)
	}
	return rows.Finish()
}

// line is a cell's answer, with the record's own keys beside the answer's.
func (s Store) line(c Cell) ([]byte, error) {
	record, err := s.Look(c)
	if err != nil {
		return nil, err
	}
	result := record.Answer
	record.Answer = nil
	own, err := json.Marshal(record)
	if err != nil {
		return nil, err
	}
	return mergeObjects(result, own)
}

// mergeObjects joins JSON objects into one line with sorted keys. A later object's value wins.
func mergeObjects(objects ...[]byte) ([]byte, error) {
	merged := map[string]json.RawMessage{}
	for _, object := range objects {
		if object == nil {
			continue
		}
		if err := json.Unmarshal(object, &merged); err != nil {
			return nil, err
		}
	}
	return files.JSON(merged, "")
}

// Rows reads the merged lines of a sweep, given their file or its folder.
func Rows(path string) (rows []answer.SweepRow, err error) {
	const longestLine = 1 << 28
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = Store{Dir: path}.path(linesName)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read a sweep's results: %w", err)
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, longestLine)
	for at := 1; lines.Scan(); at++ {
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")))
		if len(line) == 0 {
			continue
		}
		var row answer.SweepRow
		err := json.Unmarshal(line, &row)
		if row.Version > storeVersion {
			return nil, fmt.Errorf("%s:%d: version %d is newer than this jamhunt; upgrade jamhunt", path, at, row.Version)
		}
		if err != nil || row.Cell == "" {
			return nil, fmt.Errorf("%s:%d: this is no result of a sweep; sweep --status writes the file again", path, at)
		}
		rows = append(rows, row)
	}
	return rows, lines.Err()
}
