package files

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/internal/format/document"
)

func TestUpdateKeepsEveryComment(t *testing.T) {
	for name, text := range map[string]string{
		"legacy.yaml": "# one\xe9\nn: 2 # two\xe9\nresult: # three\xe9\n  value: 1 # four\xe9\n",
		"flow.yaml":   "# one\xe9\n# two\xe9\n\nresult: {value: 1} # three\xe9\n# four\xe9\nn: 2\n",
		"notes.json":  "// one\xe9\n{\n // two\xe9\n \"n\": 2, # three\xe9\n \"result\": {}\n // four\xe9\n}",
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		if err := UpdateRecord(path, Update{Result: &Result{Method: Exact}}); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		for _, comment := range []string{" one\xe9\n", " two\xe9\n", " three\xe9\n", " four\xe9\n"} {
			if strings.Count(string(data), comment) != 1 {
				t.Errorf("%s lost %q: %q", name, comment, data)
			}
		}
		root, err := document.Load(path)
		if err != nil || root.Peek("result").Peek("method").Text() != "exact" {
			t.Errorf("%s: %v in %q", name, err, data)
		}
	}
}
