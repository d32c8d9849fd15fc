package promise_test

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

const (
	module = "github.com/jamhunt/jamhunt/"
	root   = "../.."
)

var (
	firstColumn = regexp.MustCompile(`(?m)^\| ([^|]*) \|`)
	quotedName  = regexp.MustCompile("`([a-z/]+)`")
)

// documentedPackages lists the packages of the first table in docs/architecture.md, in its order.
// A name that ends in a slash is the folder of the names after it in its row.
func documentedPackages() []string {
	page := string(kit.Must(os.ReadFile(filepath.Join(root, "docs/architecture.md"))))
	table, _, _ := strings.Cut(page, "\n## ")
	var order []string
	for _, row := range firstColumn.FindAllStringSubmatch(table, -1) {
		folder := ""
		for _, name := range quotedName.FindAllStringSubmatch(row[1], -1) {
			if strings.HasSuffix(name[1], "/") {
				folder = name[1]
				continue
			}
			order = append(order, folder+name[1])
		}
	}
	return order
}

func TestAPackageImportsOnlyThoseDocumentedBeforeIt(t *testing.T) {
	order := documentedPackages()
	for i, name := range order {
		for _, path := range kit.Must(build.ImportDir(filepath.Join(root, name), 0)).Imports {
			own, isOwn := strings.CutPrefix(path, module)
			if isOwn && !slices.Contains(order[:i], own) {
				t.Errorf("%s imports %s", name, own)
			}
		}
	}
}

func TestEveryPackageIsDocumented(t *testing.T) {
	known := append(documentedPackages(), "internal/testkit")
	err := fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		found, err := build.ImportDir(filepath.Join(root, path), 0)
		if err == nil && len(found.GoFiles) > 0 && !slices.Contains(known, path) {
			t.Errorf("docs/architecture.md does not list %s", path)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
