package prism_test

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/prism"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the golden models; needs prism on PATH")

var (
	prismResult = regexp.MustCompile(`(?m)^(?:// PRISM's r|R)esult: (\S+)`)
	// The last digits of a logarithm differ between processors.
	lastDigits = regexp.MustCompile(`(\d\.\d{9})\d+e`)
)

type goldenGame struct {
	scenario  game.Scenario
	objective game.Objective
}

func goldenGames() map[string]goldenGame {
	return map[string]goldenGame{
		"batch": {
			game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 5, D: 6, Horizon: 30, Arrivals: game.Batch},
			game.Objective{},
		},
		"free": {
			game.Scenario{Protocol: kit.Protocol("dynamic"), N: 3, D: 2, Horizon: 20, Arrivals: game.Free},
			game.Objective{},
		},
		"interference": {
			game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 1, D: 2, Horizon: 12, Interference: 1},
			game.Objective{Metric: game.TotalSends},
		},
		"static-victim": {
			game.Scenario{Protocol: kit.Protocol("static-2ch"), N: 3, D: 3, Horizon: 14, Arrivals: game.Batch},
			game.Objective{Metric: game.FirstSends},
		},
		"time-tail": {
			game.Scenario{Protocol: kit.Protocol("static"), N: 2, D: 3, Arrivals: game.Batch},
			game.Objective{Metric: game.ActiveSlots, Tail: true, Exceeds: 20},
		},
		"first-success": {
			game.Scenario{Protocol: kit.Protocol("clog"), N: 3, D: 2, Horizon: 14, Arrivals: game.Free},
			game.Objective{Metric: game.FirstSuccess, Tail: true, Exceeds: 11.5},
		},
		"max-sends": {
			game.Scenario{Protocol: kit.Protocol("beb"), N: 3, D: 2, Horizon: 8, Arrivals: game.Free},
			game.Objective{Metric: game.MaxSends},
		},
		"feedback": {
			game.Scenario{Protocol: kit.Restless{Detects: true}, N: 2, D: 2, Horizon: 6, Arrivals: game.Free},
			game.Objective{Metric: game.TotalSends, Tail: true, Exceeds: 7},
		},
	}
}

func rounded(model string) string { return lastDigits.ReplaceAllString(model, "${1}e") }

// Each golden model ends in the value that PRISM gave for it. Where prism is on PATH, it is asked again.
func TestModelsGiveTheSolversOptimum(t *testing.T) {
	for name, c := range goldenGames() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model := kit.Must(prism.Export(c.scenario, c.objective, name))
			golden := filepath.Join("..", "..", "..", "testdata", "prism", name+".prism")
			options := exact.Options{Objective: c.objective}
			want := kit.Must(exact.Solve(context.Background(), c.scenario, options)).Value
			if _, err := exec.LookPath("prism"); err == nil && !testing.Short() {
				got := check(t, ask(t, model), want)
				if *update {
					kit.Must(0, os.WriteFile(golden, []byte(model.Text+"// PRISM's result: "+got+"\n"), 0o644))
				}
			}
			stored := string(kit.Must(os.ReadFile(golden)))
			check(t, stored, want)
			if !strings.HasPrefix(rounded(stored), rounded(model.Text)) {
				t.Errorf("the model differs from %s; check it with prism on PATH and -update", golden)
			}
		})
	}
}

func ask(t *testing.T, model prism.Model) string {
	path := filepath.Join(t.TempDir(), "model.prism")
	kit.Must(0, os.WriteFile(path, []byte(model.Text), 0o644))
	arguments := append([]string{path, "-pf", model.Property}, prism.Switches...)
	output, err := exec.Command("prism", arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return string(output)
}

func check(t *testing.T, output string, want float64) string {
	found := prismResult.FindStringSubmatch(output)
	if found == nil {
		t.Fatalf("no result in: %s", output)
	}
	got := kit.Must(strconv.ParseFloat(found[1], 64))
	if !kit.Close(got, want, 1e-10) {
		t.Fatalf("PRISM gives %v, the solver %v", got, want)
	}
	return found[1]
}
