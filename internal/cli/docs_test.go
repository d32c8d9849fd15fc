package cli_test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

var fullDocs = flag.Bool("docs.full", false, "also run the commands in the docs that take a second or more")

var (
	codeBlock = regexp.MustCompile("(?s)```(sh|yaml)\n(.*?)```")
	link      = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	savedAs   = regexp.MustCompile(`^# (\S+\.yaml)\n`)
	slow      = regexp.MustCompile(`jamhunt (hunt|growth|tune|verify|check|report|lowerbound trickle)\b|worst\.yaml`)
)

func pages() []string {
	return append(kit.Must(filepath.Glob("../../docs/*.md")), "../../README.md", "../../CONTRIBUTING.md")
}

// TestDocs runs each page's commands in order, in a folder of its own, and reads each file that it shows.
func TestDocs(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every page")
	}
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir := t.TempDir()
			for _, folder := range []string{"examples", "testdata/corpus"} {
				kit.Must(0, os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join("../..", folder))))
			}
			for _, block := range codeBlock.FindAllStringSubmatch(string(kit.Must(os.ReadFile(page))), -1) {
				if block[1] == "yaml" {
					checkShownFile(t, dir, block[2])
					continue
				}
				for line := range strings.Lines(strings.ReplaceAll(block[2], "go run ./cmd/jamhunt", "jamhunt")) {
					if strings.HasPrefix(line, "jamhunt ") && (*fullDocs || !slow.MatchString(line)) {
						runLine(t, dir, line)
					}
				}
			}
		})
	}
}

func runLine(t *testing.T, dir, line string) {
	cmd := exec.Command("sh", "-c", line)
	cmd.Dir = dir
	want := 0
	if strings.Contains(line, "# exits 1") {
		want = 1
	}
	if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != want {
		t.Errorf("%sexits with %d:\n%s", line, cmd.ProcessState.ExitCode(), output)
	}
}

func checkShownFile(t *testing.T, dir, text string) {
	name, reader := "shown.yaml", "simulate --runs 2 --protocol "
	if given := savedAs.FindStringSubmatch(text); given != nil {
		name = given[1]
	}
	switch {
	case strings.Contains(text, "kind: claim"):
		reader = "check "
	case strings.Contains(text, "command:"):
		reader = "sweep --dry-run "
	case strings.Contains(text, "kind:"):
		reader = "simulate --protocol dynamic-2ch -n 3 "
	}
	kit.Must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	runLine(t, dir, "jamhunt "+reader+name+"\n")
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	anchor := strings.NewReplacer(" ", "-", "'", "", "#", "", "`", "")
	for _, page := range pages() {
		for _, match := range link.FindAllStringSubmatch(string(kit.Must(os.ReadFile(page))), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			text, _ := os.ReadFile(target)
			hasAnchor := slices.ContainsFunc(strings.Split(string(text), "\n"), func(line string) bool {
				return strings.HasPrefix(line, "#") && anchor.Replace(strings.ToLower(line)) == "-"+match[2]
			})
			if _, err := os.Stat(target); err != nil || match[2] != "" && !hasAnchor {
				t.Errorf("%s: %s leads nowhere", page, match[0])
			}
		}
	}
}
