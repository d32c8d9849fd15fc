package search

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

var (
	suiteEffort = flag.Float64("suite", 0, "run the suite with this effort for each hunt")
	suiteSeeds  = flag.Int("suite.seeds", 5, "seeds for each scenario")
	suiteOnly   = flag.String("suite.only", "",
		"run only the rows that match, without random search, and leave the docs alone")
)

type suiteCase struct {
	protocol                    string
	arrivals                    game.Arrivals
	n, d, interference, horizon int64
	objective                   game.Objective
}

func mean(m game.Metric) game.Objective { return game.Objective{Metric: m} }

func tail(m game.Metric, k float64) game.Objective {
	return game.Objective{Metric: m, Tail: true, Exceeds: k}
}

var suite = []suiteCase{
	{"dynamic-2ch", game.Batch, 16, 64, 0, 400, mean(game.ActiveSlots)},
	{"dynamic-2ch", game.Batch, 64, 256, 0, 3000, mean(game.ActiveSlots)},
	{"static-2ch", game.Batch, 6, 12, 0, 60, mean(game.ActiveSlots)},
	{"static", game.Batch, 4, 10, 0, 100, mean(game.ActiveSlots)},
	{"dynamic-2ch", game.Free, 4, 6, 0, 36, mean(game.ActiveSlots)},
	{"dynamic", game.Free, 3, 6, 0, 80, mean(game.ActiveSlots)},
	{"dynamic-2ch", game.Free, 2, 2, 1, 24, mean(game.ActiveSlots)},
	{"window-beb", game.Batch, 4, 4, 0, 62, mean(game.ActiveSlots)},
	{"clog", game.Free, 3, 6, 0, 40, mean(game.FirstSuccess)},
	{"dynamic-2ch", game.Free, 2, 4, 0, 20, mean(game.MaxSends)},
	{"static-2ch", game.Batch, 3, 5, 0, 30, mean(game.FirstSends)},
	{"restart-2ch", game.Batch, 8, 32, 0, 300, mean(game.TotalSends)},
	{"dynamic-2ch", game.Batch, 8, 16, 0, 51, tail(game.ActiveSlots, 50)},
	{"dynamic-2ch", game.Batch, 3, 6, 0, 41, tail(game.ActiveSlots, 40)},
	{"dynamic-2ch", game.Free, 2, 4, 0, 24, tail(game.MaxSends, 14)},
}

func (c suiteCase) String() string {
	arrivals := c.arrivals.String()
	if c.interference > 0 {
		arrivals += fmt.Sprintf(" + %d", c.interference)
	}
	return fmt.Sprintf("`%s` | %s | %d | %d | %d | %s", c.protocol, arrivals, c.n, c.d, c.horizon, c.objective)
}

// guess is the baseline: the same rule lists, races and effort, but no inheritance.
func (h *hunt) guess(ctx context.Context) *strategies.Rules {
	kit.Must(0, h.prepare(ctx))
	for h.budget.done() < 1 {
		var duels []*duel
		for range 8 {
			c, _ := h.candidate(h.space.strategy())
			duels = append(duels, h.duel(c, h.leader(), 0))
		}
		h.budget.spent += workPerBatch
		kit.Must(0, h.challenge(ctx, duels))
	}
	return h.leader().rules
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// row measures one scenario. Every strategy's value is computed exactly, so a share has no noise.
func (c suiteCase) row(t *testing.T) (row string, shares []float64, slowest time.Duration) {
	const guessSeeds = 3
	s := c.scenario()
	options := exact.Options{Objective: c.objective, Prune: 1e-12}
	value := func(eve game.Strategy) float64 { return kit.Must(exact.Evaluate(background, s, eve, options)).Value }
	calm := value(&strategies.Rules{})
	optimum := kit.Must(exact.Solve(background, s, options)).Value
	share := func(eve game.Strategy) float64 { return (value(eve) - calm) / (optimum - calm) }

	var guesses []float64
	builtins := map[string]bool{}
	for seed := range uint64(*suiteSeeds) {
		o := Options{Objective: c.objective, Method: Search, Seed: seed + 1, Effort: *suiteEffort}
		start := time.Now()
		r := kit.Must(Hunt(background, s, o))
		took := time.Since(start)
		slowest = max(slowest, took)
		shares = append(shares, share(r.Strategy))
		if *suiteOnly != "" {
			t.Logf("%v: %.3f in %.1f s, %d candidates\n%v", c, shares[seed], took.Seconds(), r.Candidates, r.Strategy)
			return "", shares, slowest
		}
		if seed < guessSeeds {
			guesses = append(guesses, share(newHunt(s, o).guess(background)))
		}
		for _, b := range c.contenders(r.Baselines) {
			builtins[b.Spec] = true
		}
	}
	var builtin float64
	for spec := range builtins {
		builtin = max(builtin, share(kit.Strategy(spec, s)))
	}
	row = fmt.Sprintf("| %v | %.4g | %.4g | %.3f | %.3f | %.3f | %.3f |\n",
		c, calm, optimum, median(shares), slices.Min(shares), median(guesses), builtin)
	return row, shares, slowest
}

func (c suiteCase) scenario() game.Scenario {
	return game.Scenario{
		Protocol: kit.Protocol(c.protocol), N: c.n, D: c.d,
		Arrivals: c.arrivals, Interference: c.interference, Horizon: c.horizon,
	}
}

// contenders lists the baselines that may be the best. Samples cannot rank them on a rare tail.
func (c suiteCase) contenders(baselines []Baseline) []Baseline {
	if c.objective.Tail {
		return baselines
	}
	byValue := func(a, b Baseline) int { return cmp.Compare(a.Sample.Value, b.Sample.Value) }
	return []Baseline{slices.MaxFunc(baselines, byValue)}
}

// TestSuite measures how close the search comes to the solver, and rewrites the table in docs/search.md.
func TestSuite(t *testing.T) {
	if *suiteEffort == 0 {
		t.Skip("takes long; run it with -suite EFFORT")
	}
	table := "| protocol | arrivals | n | d | horizon | objective | no jamming | optimum " +
		"| share: median | lowest | random search | best built-in |\n" + strings.Repeat("|---", 12) + "|\n"
	var all []float64
	var slowest time.Duration
	for _, c := range suite {
		if regexp.MustCompile(*suiteOnly).MatchString(c.String()) {
			row, shares, took := c.row(t)
			fmt.Print(row)
			table += row
			all = append(all, shares...)
			slowest = max(slowest, took)
		}
	}
	table += fmt.Sprintf("\nOver all %d hunts, at effort %v, the median share is %.3f and the lowest %.3f. "+
		"The slowest took %.0f s.\n",
		len(all), *suiteEffort, median(all), slices.Min(all), slowest.Seconds())
	if median(all) < 0.97 || slices.Min(all) < 0.9 {
		t.Errorf("the median share is %.3f and the lowest %.3f; the search should reach 0.97 and 0.90",
			median(all), slices.Min(all))
	}
	if *suiteOnly == "" {
		rewriteTable("suite", table)
	}
}

// rewriteTable replaces the part of docs/search.md that a comment with the name opens.
func rewriteTable(name, table string) {
	const path = "../docs/search.md"
	opening := "<!-- " + name + " -->"
	oldTable := regexp.MustCompile(`(?s)` + opening + `.*?<!-- end -->`)
	page := kit.Must(os.ReadFile(path))
	page = oldTable.ReplaceAllLiteral(page, []byte(opening+"\n"+table+"<!-- end -->"))
	kit.Must(0, os.WriteFile(path, page, 0o644))
}
