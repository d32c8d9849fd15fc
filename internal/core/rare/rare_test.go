package rare

import (
	"context"
	"errors"
	"flag"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

var coverageSeeds = flag.Int("coverage.seeds", 0, "measure the intervals' coverage at the default work, on that many seeds")

// littleWork buys the smallest populations.
const littleWork = 1e6

// tailGame is a batch whose tail the exact engine can give.
type tailGame struct {
	protocol string
	n, d     int64
	strategy string
	metric   game.Metric
	exceeds  float64
}

var tailGames = []tailGame{
	{"dynamic-2ch", 6, 12, "threshold", game.ActiveSlots, 300},
	{"window-log", 4, 8, "prefix", game.ActiveSlots, 200},
	{"mwu", 12, 0, "none", game.FirstSuccess, 100},
	{"sawtooth", 4, 8, "prefix", game.FirstSends, 16},
	{"clog", 3, 20, "prefix", game.MaxSends, 26},
	{"dynamic-2ch", 4, 30, "prefix", game.TotalSends, 100},
}

func (g tailGame) build() (game.Scenario, game.Strategy, game.Objective) {
	s := game.Scenario{Protocol: kit.Protocol(g.protocol), N: g.n, D: g.d, Arrivals: game.Batch}
	return s, kit.Strategy(g.strategy, s), game.Objective{Metric: g.metric, Tail: true, Exceeds: g.exceeds}
}

func (g tailGame) estimate(t *testing.T, o Options) Result {
	s, eve, tail := g.build()
	return kit.Must(Estimate(t.Context(), s, eve, tail, o))
}

func (g tailGame) exactly(t *testing.T) float64 {
	s, eve, tail := g.build()
	return kit.Must(exact.Evaluate(t.Context(), s, eve, exact.Options{Objective: tail, OnlyMetric: true})).Value
}

func TestRareTailsMeetTheExactOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("needs precise estimates")
	}
	for _, g := range tailGames {
		got, want := g.estimate(t, Options{Seed: 1, Work: 2e8}), g.exactly(t)
		if want > 1e-4 || got.Unreliable || got.StdErr > 0.15*want || math.Abs(got.Value-want) > 4*got.StdErr {
			t.Errorf("%v: %g ± %g, want %g", g, got.Value, got.StdErr, want)
		}
	}
}

// The games cover both channels, own sends, collision detection, interference, schedules and Eve's coins.
func TestEstimatesAgreeWithTheExactEngineInRandomGames(t *testing.T) {
	kit.Check(t, 80, func(t *rapid.T) {
		s := kit.DrawScenario(t, 3, 4, 10)
		eve := kit.DrawStrategy(t, s)
		tail := kit.DrawObjective(t, 9)
		tail.Tail = true
		want := kit.Must(exact.Evaluate(t.Context(), s, eve, exact.Options{Objective: tail})).Value
		got := kit.Must(Estimate(t.Context(), s, eve, tail, Options{Seed: 1, Work: 2e7, Workers: 1}))
		if math.Abs(got.Value-want) > 5*got.StdErr+1e-9*want && (!got.Unreliable || want > 1e-3) {
			t.Fatalf("%g ± %g, want %g", got.Value, got.StdErr, want)
		}
	})
}

func TestTheMeanOfManySmallEstimatesIsUnbiased(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many estimates")
	}
	const seeds = 20
	s, _, tail := tailGame{"window-beb", 2, 8, "none", game.ActiveSlots, 120}.build()
	eve := &strategies.Rules{Jams: []strategies.JamRule{{When: kit.When("chance1 / active >= 0.164")}}}
	var mean, variance float64
	for seed := range uint64(seeds) {
		got := kit.Must(Estimate(t.Context(), s, eve, tail, Options{Seed: seed, Work: 3e7}))
		mean += got.Value / seeds
		variance += got.StdErr * got.StdErr / (seeds * seeds)
	}
	want := kit.Must(exact.Evaluate(t.Context(), s, eve, exact.Options{Objective: tail})).Value
	if math.Abs(mean-want) > 4*math.Sqrt(variance) {
		t.Errorf("%g ± %g, want %g", mean, math.Sqrt(variance), want)
	}
}

func TestAnEstimateRepeatsWithAnyNumberOfWorkers(t *testing.T) {
	for _, g := range tailGames {
		one := g.estimate(t, Options{Seed: 3, Work: littleWork, Workers: 1})
		if three := g.estimate(t, Options{Seed: 3, Work: littleWork, Workers: 3}); !reflect.DeepEqual(one, three) {
			t.Errorf("%v: %g with one worker, and %g with three", g, one.Value, three.Value)
		}
	}
}

func TestAThresholdOutOfReachIsGivenUpCheaply(t *testing.T) {
	// A lone node that is never jammed wins with its first send.
	got := tailGame{"beb", 1, 0, "none", game.MaxSends, 5}.estimate(t, Options{})
	if got.Value != 0 || !got.Unreliable || got.Work > DefaultWork/100 {
		t.Errorf("%+v", got)
	}
}

func TestAFewWeightsMakeAnEstimateUnreliable(t *testing.T) {
	even := make([]total, 16)
	for i := range even {
		even[i] = total{exceeded: 1e-9 * (1 + float64(i%3)/10), games: 100}
	}
	if r := summarise(even, even); r.Unreliable || r.High > 1.1*r.Value {
		t.Errorf("even replications: %+v", r)
	}
	if r := summarise(even, []total{{exceeded: 1e-7}}); !r.Unreliable {
		t.Error("a pilot that found far more goes unnoticed")
	}
	even[0].exceeded = 2e-8
	if r := summarise(even, nil); !r.Unreliable {
		t.Errorf("one replication carries half: %+v", r)
	}
}

func TestAnEstimateEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s, eve, tail := tailGames[0].build()
	_, err := Estimate(ctx, s, eve, tail, Options{Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// TestCoverage takes minutes, and runs only on request.
func TestCoverage(t *testing.T) {
	if *coverageSeeds == 0 {
		t.Skip("give -coverage.seeds")
	}
	for _, g := range tailGames {
		want := g.exactly(t)
		var covered, stdErrs float64
		for seed := range uint64(*coverageSeeds) {
			got := g.estimate(t, Options{Seed: 1000 + seed})
			stdErrs += got.StdErr / got.Value
			if got.Low <= want && want <= got.High {
				covered++
			}
		}
		seeds := float64(*coverageSeeds)
		t.Logf("%v = %.3g: covered %.1f%%, mean error %.1f%%", g, want, 100*covered/seeds, 100*stdErrs/seeds)
		if covered < 0.92*seeds {
			t.Errorf("%v: the intervals cover too rarely", g)
		}
	}
}
