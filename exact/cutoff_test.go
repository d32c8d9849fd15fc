package exact_test

import (
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

// checkCutoff wants exactly these reasons, and Truncated to agree with them.
func checkCutoff(t *testing.T, what string, got exact.Figure, want game.Cutoff) {
	t.Helper()
	if got.Cutoff != want || got.Truncated != (want != 0) {
		t.Errorf("%s: got %+v, want the cutoff %q", what, got, want)
	}
}

func meanOf(r exact.Result) exact.Figure {
	return exact.Figure{Value: r.Distribution.Mean(), Truncated: r.MeanTruncated, Cutoff: r.MeanCutoff}
}

// slow sends with a constant small probability: its mean is finite, but far beyond any usual horizon.
type slow struct{ p float64 }

func (slow) Info() game.Info                               { return game.Info{Name: "slow", Channels: 1} }
func (slow) Start() game.State                             { return game.State{} }
func (s slow) Send(game.State) [2]float64                  { return [2]float64{s.p} }
func (slow) Next(s game.State, _ game.Feedback) game.State { return s }

func TestACutOffMeanSaysWhy(t *testing.T) {
	const horizon = game.CutByHorizon
	pair := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 2, D: 2, Arrivals: game.Batch}
	short := pair
	short.Horizon = 3
	patient := game.Scenario{Protocol: slow{1e-3}, N: 1}
	for name, c := range map[string]struct {
		scenario game.Scenario
		options  exact.Options
		want     game.Cutoff
	}{
		"settled":              {scenario: pair},
		"the caller's horizon": {scenario: short},
		"horizon":              {scenario: game.Scenario{Protocol: slow{1e-5}, N: 1}, want: horizon},
		"infinite mean": {
			scenario: game.Scenario{Protocol: kit.Protocol("beb"), N: 1, D: 1},
			want:     horizon | game.CutByInfiniteMean,
		},
		"work": {patient, exact.Options{MaxWork: 2e6}, horizon | game.CutByWork},
	} {
		solution := kit.Must(exact.Solve(background, c.scenario, c.options))
		checkCutoff(t, name+", solved", solution.Figure, c.want)
		result := kit.Must(exact.Evaluate(background, c.scenario, kit.Strategy("prefix", c.scenario), c.options))
		checkCutoff(t, name+", evaluated", result.Figure, c.want)
		checkCutoff(t, name+", the distribution's mean", meanOf(result), c.want)
	}
}

func TestTheMemoryLimitIsToldFromTheWorkLimit(t *testing.T) {
	const want = game.CutByHorizon | game.CutByMemory
	s := game.Scenario{Protocol: slow{1e-3}, N: 1}
	solution := kit.Must(exact.Solve(background, s, exact.Options{MaxMemory: 1 << 20, MaxWork: 1e12}))
	checkCutoff(t, "solved", solution.Figure, want)
	result := kit.Must(exact.Evaluate(background, s, &strategies.Rules{}, exact.Options{MaxMemory: 200 << 10}))
	checkCutoff(t, "evaluated", result.Figure, want)
}

func TestPruningCutsOffMeansTailsAndSuccesses(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("static-2ch"), N: 4, Horizon: 30}
	eve := &strategies.Rules{}
	for _, objective := range []game.Objective{{}, {Tail: true, Exceeds: 2}} {
		for prune, want := range map[float64]game.Cutoff{0: 0, 1e-4: game.CutByPruning} {
			o := exact.Options{Objective: objective, Prune: prune}
			for what, r := range map[string]exact.Result{
				"Evaluate":  kit.Must(exact.Evaluate(background, s, eve, o)),
				"Successes": kit.Must(exact.Successes(background, s, eve, 20, o)),
			} {
				checkCutoff(t, what, r.Figure, want)
				checkCutoff(t, what+"'s mean", meanOf(r), want)
			}
		}
	}
}

func TestATailIsWholeWhereTheMeanIsInfinite(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 1, D: 1}
	o := exact.Options{Objective: game.Objective{Tail: true, Exceeds: 10}}
	r := kit.Must(exact.Evaluate(background, s, kit.Strategy("prefix", s), o))
	checkCutoff(t, "the tail", r.Figure, 0)
	checkCutoff(t, "the mean", meanOf(r), game.CutByHorizon|game.CutByInfiniteMean)
}
