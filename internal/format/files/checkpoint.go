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

const (
	checkpointVersion = 1
	kindCheckpoint    = "checkpoint"
)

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
	s.path = ""
	hunt := shell.Join(append(s.Flags(), "--seed", strconv.FormatUint(seed, 10))...)
	if s.Source != "" {
		hunt += fmt.Sprintf(" (protocol text %.6x)", sha256.Sum256([]byte(s.Source)))
	}
	c := &Checkpoint{known: map[string][]float64{}}
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) || err == nil && len(data) == 0:
		if data, err = JSON(checkpointHeader{checkpointVersion, kindCheckpoint, hunt}, ""); err == nil {
			err = atomicfile.Write(path, data)
		}
	case err == nil:
		err = c.load(path, data, hunt)
	}
	if err != nil {
		return nil, err
	}
	if !bytes.HasSuffix(data, []byte("\n")) {
		c.pending = []byte("\n")
	}
	c.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	return c, err
}

func (c *Checkpoint) load(path string, data []byte, hunt string) error {
	first, rest, _ := bytes.Cut(data, []byte("\n"))
	header, err := document.Parse(path, first)
	if err != nil || !header.IsMap() || header.Peek("kind").Text() != kindCheckpoint {
		return fmt.Errorf("%s:1: this is no checkpoint as hunt writes them, so it is left alone; choose another name", path)
	}
	header.Version(checkpointVersion)
	if at := header.Fields("version", "kind", "hunt").Get("hunt"); at.Text() != hunt {
		at.Fail("this checkpoint belongs to another hunt (" + at.Text() + "); repeat those flags, or choose another name")
	}
	for line := range strings.Lines(string(rest)) {
		// A line that was torn or damaged is only work to be done again.
		sum, entry, _ := strings.Cut(strings.TrimSpace(line), " ")
		if fields := strings.Fields(entry); sum == checksum(entry) && len(fields) > 0 {
			values := make([]float64, len(fields)-1)
			for i := range values {
				values[i], _ = strconv.ParseFloat(fields[i+1], 64) // the checksum vouches for it
			}
			c.known[fields[0]] = values
		}
	}
	return header.Err()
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
		entry = strconv.AppendFloat(append(entry, ' '), x, 'g', -1, 64)
	}
	c.pending = fmt.Appendf(c.pending, "%s %s\n", checksum(string(entry)), entry)
	if time.Since(c.flushed) < 100*time.Millisecond {
		return nil
	}
	return c.flush()
}

func (c *Checkpoint) flush() error {
	_, err := c.file.Write(c.pending)
	c.pending, c.flushed = c.pending[:0], time.Now()
	return err
}

// Close writes what is left.
func (c *Checkpoint) Close() error { return errors.Join(c.flush(), c.file.Close()) }
