package files

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/shell"
)

const checkpointVersion = 1

// flushInterval is the shortest time between two writes to a checkpoint.
const flushInterval = 100 * time.Millisecond

// Checkpoint is a search.Memory in a file: a line of JSON that names the hunt, then a line for each
// evaluation. The file only grows, and each line has a checksum, so a crash costs only the last lines.
type Checkpoint struct {
	file    *os.File
	known   map[string][]float64
	pending []byte
	flushed time.Time
}

type checkpointHeader struct {
	Version int    `json:"version"`
	Kind    string `json:"kind"`
	Hunt    string `json:"hunt"`
}

// OpenCheckpoint resumes the checkpoint of a hunt, or starts one. It refuses any other file.
func OpenCheckpoint(path string, s Setting, seed uint64) (*Checkpoint, error) {
	if atomicfile.InPlace(path) {
		return nil, fmt.Errorf("%s is a stream or a device, and a checkpoint must be read back; name a file", path)
	}
	hunt := huntName(s, seed)
	c := &Checkpoint{known: map[string][]float64{}}
	data, err := os.ReadFile(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case len(data) == 0:
		err = startCheckpoint(path, hunt)
	default:
		err = c.resume(path, data, hunt)
	}
	if err != nil {
		return nil, err
	}
	c.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return c, err
}

// huntName tells one hunt from another. A protocol file counts by its text, wherever it lies.
func huntName(s Setting, seed uint64) string {
	s.path = ""
	name := shell.Join(append(s.Flags(), "--seed", strconv.FormatUint(seed, 10))...)
	if s.Source != "" {
		name += fmt.Sprintf(" (protocol text %.6x)", sha256.Sum256([]byte(s.Source)))
	}
	return name
}

func startCheckpoint(path, hunt string) error {
	header, err := JSON(checkpointHeader{Version: checkpointVersion, Kind: kindCheckpoint, Hunt: hunt}, "")
	if err != nil {
		return err
	}
	return atomicfile.Write(path, header)
}

func (c *Checkpoint) resume(path string, data []byte, hunt string) error {
	header, evaluations, _ := bytes.Cut(data, []byte("\n"))
	if err := checkHeader(path, header, hunt); err != nil {
		return err
	}
	for line := range strings.Lines(string(evaluations)) {
		c.readEvaluation(line)
	}
	if !bytes.HasSuffix(data, []byte("\n")) {
		c.pending = []byte("\n") // ends the torn line
	}
	return nil
}

func checkHeader(path string, line []byte, hunt string) error {
	header, err := document.Parse(path, line)
	if err != nil || !header.IsMap() || header.Peek("kind").Text() != kindCheckpoint {
		const format = "%s:1: this is no checkpoint as hunt writes them, so it is left alone; choose another name"
		return fmt.Errorf(format, path)
	}
	header.Version(checkpointVersion)
	owner := header.Fields("version", "kind", "hunt").Get("hunt")
	if owner.Text() != hunt {
		const format = "this checkpoint belongs to another hunt (%s); repeat those flags, or choose another name"
		owner.Fail(fmt.Sprintf(format, owner.Text()))
	}
	return header.Err()
}

// readEvaluation passes over a line that was torn or damaged, which is only work to be done again.
func (c *Checkpoint) readEvaluation(line string) {
	sum, entry, _ := strings.Cut(strings.TrimSpace(line), " ")
	words := strings.Fields(entry)
	if sum != checksum(entry) || len(words) == 0 {
		return
	}
	values := make([]float64, len(words)-1)
	for i, word := range words[1:] {
		values[i], _ = strconv.ParseFloat(word, 64) // the checksum vouches for it
	}
	c.known[words[0]] = values
}

func checksum(entry string) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(entry))) }

// Recall implements search.Memory.
func (c *Checkpoint) Recall(key string) ([]float64, bool) {
	values, found := c.known[key]
	return values, found
}

// Remember implements search.Memory.
func (c *Checkpoint) Remember(key string, values []float64) error {
	entry := []byte(key)
	for _, x := range values {
		entry = append(entry, ' ')
		entry = strconv.AppendFloat(entry, x, 'g', -1, 64)
	}
	c.pending = fmt.Appendf(c.pending, "%s %s\n", checksum(string(entry)), entry)
	if time.Since(c.flushed) < flushInterval {
		return nil
	}
	return c.flush()
}

func (c *Checkpoint) flush() error {
	_, err := c.file.Write(c.pending)
	c.pending = c.pending[:0]
	c.flushed = time.Now()
	return err
}

// Close writes what is left.
func (c *Checkpoint) Close() error { return errors.Join(c.flush(), c.file.Close()) }
