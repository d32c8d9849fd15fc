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

// Each golden model ends in the value that PRISM gave for it. Where prism is on PATH, it is asked again.
func TestModelsGiveTheSolversOptimum(t *testing.T) {
	scenario := func(p game.Protocol, n, d, horizon int64, arrivals game.Arrivals, interference int64) game.Scenario {
		return game.Scenario{Protocol: p, N: n, D: d, Horizon: horizon, Arrivals: arrivals, Interference: interference}
	}
	tail := func(m game.Metric, k float64) game.Objective {
		return game.Objective{Metric: m, Tail: true, Exceeds: k}
	}
	two := kit.Protocol("dynamic-2ch")
	for name, c := range map[string]struct {
		scenario  game.Scenario
		objective game.Objective
	}{
		"batch":         {scenario(two, 5, 6, 30, game.Batch, 0), game.Objective{}},
		"free":          {scenario(kit.Protocol("dynamic"), 3, 2, 20, game.Free, 0), game.Objective{}},
		"interference":  {scenario(two, 1, 2, 12, game.Free, 1), game.Objective{Metric: game.TotalSends}},
		"static-victim": {scenario(kit.Protocol("static-2ch"), 3, 3, 14, game.Batch, 0), game.Objective{Metric: game.FirstSends}},
		"time-tail":     {scenario(kit.Protocol("static"), 2, 3, 0, game.Batch, 0), tail(game.ActiveSlots, 20)},
		"first-success": {scenario(kit.Protocol("clog"), 3, 2, 14, game.Free, 0), tail(game.FirstSuccess, 11.5)},
		"max-sends":     {scenario(kit.Protocol("beb"), 3, 2, 8, game.Free, 0), game.Objective{Metric: game.MaxSends}},
		"feedback":      {scenario(kit.Restless{Detects: true}, 2, 2, 6, game.Free, 0), tail(game.TotalSends, 7)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			model := kit.Must(prism.Export(c.scenario, c.objective, name))
			golden := filepath.Join("..", "..", "..", "testdata", "prism", name+".prism")
			want := kit.Must(exact.Solve(context.Background(), c.scenario, exact.Options{Objective: c.objective})).Value
			if _, err := exec.LookPath("prism"); err == nil && !testing.Short() {
				got := check(t, ask(t, model), want)
				if *update {
					kit.Must(0, os.WriteFile(golden, []byte(model.Text+"// PRISM's result: "+got+"\n"), 0o644))
				}
			}
			stored := string(kit.Must(os.ReadFile(golden)))
			check(t, stored, want)
			if !strings.HasPrefix(lastDigits.ReplaceAllString(stored, "${1}e"), lastDigits.ReplaceAllString(model.Text, "${1}e")) {
				t.Errorf("the model differs from %s; check it with prism on PATH and -update", golden)
			}
		})
	}
}

func ask(t *testing.T, model prism.Model) string {
	path := filepath.Join(t.TempDir(), "model.prism")
	kit.Must(0, os.WriteFile(path, []byte(model.Text), 0o644))
	output, err := exec.Command("prism", append([]string{path, "-pf", model.Property}, prism.Switches...)...).CombinedOutput()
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
	if got := kit.Must(strconv.ParseFloat(found[1], 64)); !kit.Close(got, want, 1e-10) {
		t.Fatalf("PRISM gives %v, the solver %v", got, want)
	}
	return found[1]
}
