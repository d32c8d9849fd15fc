package sweep

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

const (
	tableName = "results.csv"
	linesName = "results.jsonl"
)

// Merge writes the table and the lines of a plan's cells, and returns their rows.
func (s Store) Merge(cells []Cell) ([]answer.SweepRow, error) {
	// Without the lock a slow merge could replace a later and fuller one. A file system that has no
	// locks risks only that, and the next merge mends it.
	if lock := flock.New(s.path(".merge.lock")); lock.Lock() == nil {
		defer lock.Unlock()
	}
	var rows []answer.SweepRow
	err := atomicfile.Stream(s.path(linesName), func(w io.Writer) error {
		for _, c := range cells {
			line, err := s.line(c)
			if err != nil {
				return err
			}
			var row answer.SweepRow
			if err := json.Unmarshal(line, &row); err != nil {
				return fmt.Errorf("cell %s is damaged; delete it from %s: %w", c.Key(), s.path("cells"), err)
			}
			rows = append(rows, row)
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rows, atomicfile.Stream(s.path(tableName), func(w io.Writer) error { return writeTable(w, inputNames(cells...), rows) })
}

// line is a cell's answer, with the record's own keys beside the answer's.
func (s Store) line(c Cell) ([]byte, error) {
	record, err := s.Look(c)
	if err != nil {
		return nil, err
	}
	merged, result := map[string]json.RawMessage{}, record.Answer
	record.Answer = nil
	own, err := json.Marshal(record)
	for _, part := range [][]byte{result, own} {
		if err == nil && part != nil {
			err = json.Unmarshal(part, &merged)
		}
	}
	if err != nil {
		return nil, err
	}
	return files.JSON(merged, "")
}

// Rows reads the lines that Merge wrote.
func Rows(path string) (rows []answer.SweepRow, err error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = Store{path}.path(linesName)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read a sweep's results: %w", err)
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(nil, 1<<28)
	for at := 1; lines.Scan(); at++ {
		var row answer.SweepRow
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\ufeff")))
		switch err := json.Unmarshal(line, &row); {
		case len(line) == 0:
		case row.Version > storeVersion:
			return nil, fmt.Errorf("%s:%d: version %d is newer than this jamhunt; upgrade jamhunt", path, at, row.Version)
		case err != nil || row.Cell == "":
			return nil, fmt.Errorf("%s:%d: this is no result of a sweep; sweep --status writes the file again", path, at)
		default:
			rows = append(rows, row)
		}
	}
	return rows, lines.Err()
}

var resultColumns = []string{"value", "method", "stderr", "low", "high", "runs", "unfinished", "truncated", "optimal", "verdict", "ratio", "witness", "error"}

func writeTable(w io.Writer, inputs []string, rows []answer.SweepRow) error {
	table := [][]string{{"cell", "status", "command"}}
	for _, name := range inputs {
		if slices.Contains(resultColumns, name) {
			name = "plan." + name
		}
		table[0] = append(table[0], name)
	}
	table[0] = append(table[0], resultColumns...)
	for _, r := range rows {
		line := []string{r.Cell, r.Status, r.Command}
		for _, name := range inputs {
			line = append(line, asText(r.Inputs[name]))
		}
		table = append(table, append(append(line, results(r)...), asText(r.Error)))
	}
	return csv.NewWriter(w).WriteAll(table)
}

func results(r answer.SweepRow) []string {
	if r.Value == nil {
		return make([]string, len(resultColumns)-1)
	}
	var stderr, low, high, runs, optimal, ratio string
	if r.Interval != nil && r.StdErr != nil {
		stderr, low, high = number.Text(*r.StdErr), number.Text(r.Interval[0]), number.Text(r.Interval[1])
	}
	if r.Runs > 0 {
		runs = strconv.FormatInt(r.Runs, 10)
	}
	if r.Optimal != nil {
		optimal = strconv.FormatBool(*r.Optimal)
	}
	if r.Shape != nil {
		ratio = number.Text(r.Shape.Ratio)
	}
	return []string{number.Text(*r.Value), r.Method, stderr, low, high, runs, number.Text(r.Unfinished), strconv.FormatBool(r.Truncated), optimal, r.Verdict, ratio, r.Witness}
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	name = strings.TrimSpace(text.Printable(name))
	if _, err := number.Real(name); err != nil && strings.IndexAny(name, "=+-@") == 0 {
		return "'" + name
	}
	return name
}
