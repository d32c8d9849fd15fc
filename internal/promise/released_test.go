// These tests hold the program to what its releases offer. They look at it only from outside, so that
// scripts/record-release can run the same probes on a release. See testdata/released/README.md.
package promise_test

import (
	"context"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/internal/cli"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

var recordTo = flag.String("record", "", "write the lists to this `folder`, and compare nothing")

// repository is absolute, because some probes work in a folder of their own.
var repository = kit.Must(filepath.Abs("../.."))

// surface is a set of lines, each of which names something that the program offers.
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

func (s surface) sorted() []string { return slices.Sorted(maps.Keys(s)) }

func TestTheReleasedSurfaceRemains(t *testing.T) {
	probes := map[string]func(*testing.T) surface{
		"commands.txt":     commandsAndFlags,
		"printed-keys.txt": printedKeys,
		"schema-keys.txt":  schemaKeys,
		"plan-keys.txt":    planKeys,
	}
	for list, probe := range probes {
		t.Run(list, func(t *testing.T) {
			offered := probe(t)
			if *recordTo != "" {
				writeFile(t, filepath.Join(*recordTo, list), strings.Join(offered.sorted(), "\n")+"\n")
				return
			}
			promised := released(list)
			if len(promised) == 0 {
				t.Fatalf("no release has a list %s", list)
			}
			for _, line := range promised.sorted() {
				if !offered[line] {
					t.Errorf("released, but gone: %s", line)
				}
			}
		})
	}
}

// released unites one list of every release.
func released(list string) surface {
	lines := surface{}
	for _, path := range kit.Must(filepath.Glob(filepath.Join(repository, "testdata/released/*", list))) {
		for line := range strings.Lines(string(kit.Must(os.ReadFile(path)))) {
			lines.add(strings.TrimSpace(line))
		}
	}
	return lines
}

type output struct {
	stdout, stderr string
	status         int
}

// run runs a command line that starts with the program's name, and has no space within a word.
func run(parts ...string) output {
	return runArgs(strings.Fields(strings.Join(parts, " "))[1:])
}

func runArgs(args []string) output {
	var stdout, stderr strings.Builder
	status := cli.Run(context.Background(), args, &stdout, &stderr)
	return output{stdout.String(), stderr.String(), status}
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}
