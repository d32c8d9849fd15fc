package document

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/internal/format/names"
)

// Entry is a key that the user chose, with its value.
type Entry struct {
	Key string
	Value
}

// Entries is the keys and values of a mapping, in the file's order.
func (v Value) Entries() []Entry {
	if !v.IsMap() {
		if v.Present() {
			v.Fail(`expected keys with values, written "key: value"`)
		}
		return nil
	}
	var entries []Entry
	lines := map[string]int{}
	for i := 0; i+1 < len(v.node.Content); i += 2 {
		keyValue := v.doc.value(v.node.Content[i], v.key)
		key := strings.TrimSpace(keyValue.Text())
		if first, seen := lines[key]; seen {
			keyValue.Fail(repeated(key, first))
		}
		lines[key] = keyValue.line
		entry := Entry{key, v.doc.value(v.node.Content[i+1], key)}
		if !entry.Present() {
			entry.line = keyValue.line
		}
		entries = append(entries, entry)
	}
	return entries
}

func repeated(key string, firstLine int) string {
	return fmt.Sprintf("the key %q is repeated from line %d; keep one", names.Clip(key), firstLine)
}

// Fields is a mapping whose keys are known.
type Fields struct {
	parent Value
	values map[string]Value
}

// Fields reads a mapping, and refuses keys that are unknown or repeated in another spelling.
func (v Value) Fields(known ...string) Fields {
	f := Fields{v, map[string]Value{}}
	for n, entry := range v.Entries() {
		keyValue := v.doc.value(v.node.Content[2*n], v.key)
		i, err := names.Find("key", entry.Key, known)
		if err != nil {
			keyValue.Check(err)
			continue
		}
		if first, seen := f.values[known[i]]; seen {
			keyValue.Fail(repeated(entry.Key, first.line))
		}
		f.values[known[i]] = entry.Value
	}
	return f
}

// Get returns the value of a key. An absent one has its mapping's line.
func (f Fields) Get(key string) Value {
	if v, ok := f.values[key]; ok {
		return v
	}
	return Value{doc: f.parent.doc, key: key, line: f.parent.line}
}

// Peek returns the value of one key, before it is known which others may stand beside it.
func (v Value) Peek(key string) Value {
	for _, entry := range v.Entries() {
		if names.Fold(entry.Key) == names.Fold(key) {
			return entry.Value
		}
	}
	return Fields{parent: v}.Get(key)
}

// Version returns the mapping's format version, which is 1 if absent, and refuses a newer one. Call
// it first, since a newer file may have keys that are unknown here.
func (v Value) Version(newest int64) int64 {
	at := v.Peek("version")
	version := at.CountOr(1, 1)
	if version > newest {
		at.Fail(fmt.Sprintf("%d is newer than this jamhunt, which reads up to %d; upgrade jamhunt", version, newest))
	}
	return version
}
