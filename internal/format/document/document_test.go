package document

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func nodesOf(data string) (int64, error) {
	root, err := Parse("f", []byte(data))
	if err != nil {
		return 0, err
	}
	n := root.Fields("node_count", "name").Get("node_count").Count(0)
	return n, root.Err()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "name: é\nnode_count: 1000\n"
	forms := []string{
		clean,
		"\ufeff" + clean,
		strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", "\r"),
		"---\n" + clean + "---\n",
		"{\n\t\"node_count\":1000\n}",
		"# a note\n\nnode_count: '1000' # more\n\n",
		"node_count: 1e3",
		"Node-Count:\u00a01_000",
		"name: &n 1000\nnode_count: *n",
		"// a note\n{\n  // more\n  \"node_count\": 1000}",
		`{"name": "\ud83d\ude00\/", "node_count": 1000}`,
	}
	for _, e := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		wide, _ := e.NewEncoder().String(clean)
		forms = append(forms, wide)
	}
	for _, form := range forms {
		if n, err := nodesOf(form); n != 1000 || err != nil {
			t.Errorf("%q: %d, %v", form, n, err)
		}
	}
}

func TestLimitsAndDamage(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := range 30 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	for data, want := range map[string]string{
		laughs:       "aliases expand",
		"a: &a [*a]": "refers to itself",
		"# nothing":  "f:1: the file is empty",
		strings.Repeat("[", 40) + strings.Repeat("]", 40): "nested too deeply",
		strings.Repeat("[", 20_000):                       "nested too deeply",
		"[" + strings.Repeat("1,", 4*maxEntries):          "million entries",
		"# a\nname: caf\xe9":                              "f:2: byte 0xe9 is not UTF-8",
		"name:\n\tx: 1":                                   "not tabs",
		"name: a\nnode_count: 2.5":                        "f:2: node_count: must be a whole number",
		"name: a":                                         "node_count: a value is missing",
		"[1]":                                             "expected keys",
		"node_count: [1]":                                 "expected a single value",
		"name: \x01":                                      "control character",
	} {
		if _, err := nodesOf(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, want %q", data, err, want)
		}
	}
	path := filepath.Join(t.TempDir(), "sparse")
	if os.WriteFile(path, nil, 0o644) == nil && os.Truncate(path, MaxBytes+1) == nil {
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "256 MiB") {
			t.Errorf("a large file: %v", err)
		}
	}
}
