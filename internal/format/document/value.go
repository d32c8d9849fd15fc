package document

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// source is a document being read, with the first thing that went wrong.
type source struct {
	name string
	tree *yaml.Node
	err  error
}

// Value is a place in a document, which may be absent. Its methods return zero values after an
// error, so a reader checks Err once at its end.
type Value struct {
	doc  *source
	node *yaml.Node
	key  string
	line int
}

func (doc *source) value(node *yaml.Node, key string) Value {
	line := node.Line
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if node.Tag == "!!null" {
		node = nil
	}
	return Value{doc, node, key, line}
}

// Err is the first error in reading any value of the document.
func (v Value) Err() error { return v.doc.err }

// File is the document's name.
func (v Value) File() string { return v.doc.name }

// Tree is the whole document with its comments, for changing a file in place.
func (v Value) Tree() *yaml.Node { return v.doc.tree }

// Position is the line and the column, from 1, at which a present value starts.
func (v Value) Position() (line, column int) { return v.node.Line, v.node.Column }

// Holding is a single value with some text, at this value's place.
func (v Value) Holding(text string) Value {
	v.node = &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	return v
}

// Present reports whether the file has the value.
func (v Value) Present() bool { return v.node != nil }

// IsList reports whether the value is a list.
func (v Value) IsList() bool { return v.Present() && v.node.Kind == yaml.SequenceNode }

// IsMap reports whether the value has keys.
func (v Value) IsMap() bool { return v.Present() && v.node.Kind == yaml.MappingNode }

// Check records an error at this value's line, unless it is nil or not the first.
func (v Value) Check(err error) {
	if err == nil || v.doc.err != nil {
		return
	}
	if v.key != "" {
		err = fmt.Errorf("%s: %w", names.Clip(v.key), err)
	}
	v.doc.err = fmt.Errorf("%s:%d: %w", v.doc.name, v.line, err)
}

// Fail records a message at this value's line.
func (v Value) Fail(message string) { v.Check(problem(message)) }

type problem string

func (p problem) Error() string { return string(p) }

// Text is a single value, as it was written.
func (v Value) Text() string {
	switch {
	case !v.Present():
		v.Fail("a value is missing; add it")
	case v.node.Kind != yaml.ScalarNode:
		v.Fail("expected a single value, not a list or keys; put a formula in double quotes")
	case v.node.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(v.node.Tag, "!!"):
		v.Fail(`YAML reads a leading "!" as a tag; put the value in double quotes`)
	default:
		return v.node.Value
	}
	return ""
}

// As reads a single value with a parser.
func As[T any](v Value, parse func(string) (T, error)) (result T) {
	if text := v.Text(); v.Err() == nil {
		var err error
		result, err = parse(text)
		v.Check(err)
	}
	return result
}

// Or is As for a value that may be absent.
func Or[T any](v Value, parse func(string) (T, error), absent T) T {
	if !v.Present() {
		return absent
	}
	return As(v, parse)
}

// Count is a whole number from least on.
func (v Value) Count(least int64) int64 {
	return As(v, func(text string) (int64, error) { return number.Count(text, least) })
}

// CountOr is Count for a value that may be absent.
func (v Value) CountOr(least, absent int64) int64 {
	if !v.Present() {
		return absent
	}
	return v.Count(least)
}

// Bool is true or false, and false if absent.
func (v Value) Bool() bool {
	return v.Present() && v.Choice("truth value", "false", "true", "no", "yes", "off", "on")%2 == 1
}

// Choice is the index of the value among known names.
func (v Value) Choice(kind string, known ...string) int {
	return As(v, func(text string) (int, error) { return names.Find(kind, text, known) })
}

// List is the entries of a list. A lone entry may stand without brackets.
func (v Value) List() []Value {
	if !v.Present() {
		return nil
	}
	if !v.IsList() {
		return []Value{v}
	}
	list := make([]Value, len(v.node.Content))
	for i, node := range v.node.Content {
		list[i] = v.doc.value(node, v.key)
	}
	return list
}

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
		if keyValue.Check(err); err != nil {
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
