package bounds

import (
	"context"
	"math"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/strategies"
)

var background = context.Background()

func batch(protocol string, n, d, horizon int64) game.Scenario {
	return game.Scenario{Protocol: kit.Protocol(protocol), N: n, D: d, Horizon: horizon, Arrivals: game.Batch}
}

func TestEachVerdict(t *testing.T) {
	for _, c := range []struct {
		name   string
		claim  Claim
		method search.Method
		runs   int64
		want   Verdict
	}{
		{"solved, time", Claim{Scenario: batch("dynamic-2ch", 4, 8, 0), Constant: 3}, search.Auto, 0, Proved},
		{"solved, energy", Claim{Scenario: batch("clog", 2, 4, 0), Metric: game.FirstSends, Constant: 4}, search.Auto, 0, Proved},
		{"solved, beb", Claim{Scenario: batch("beb", 2, 20, 0), Constant: 4}, search.Auto, 0, Violated},
		{"a tie is within", Claim{Scenario: batch("beb", 1, 9, 0), Constant: 9}, search.Auto, 0, Proved},
		{"a search proves nothing", Claim{Scenario: batch("dynamic-2ch", 4, 8, 0), Constant: 3}, search.Search, 0, NotRefuted},
		{"sampled, sound", Claim{Scenario: batch("static-2ch", 24, 24, 0), Metric: game.MaxSends, Constant: 4}, search.Search, 0, NotRefuted},
		{"sampled, unsound", Claim{Scenario: batch("restart-2ch", 24, 576, 0), Metric: game.MaxSends, Constant: 2}, search.Search, 0, Violated},
		{"no hit in too few runs", Claim{Scenario: batch("static-2ch", 24, 24, 0), Metric: game.MaxSends, Constant: 4}, search.Search, 100, Inconclusive},
		{"cut off, solved", Claim{Scenario: batch("dynamic-2ch", 4, 8, 6), Constant: 3}, search.Auto, 0, Inconclusive},
		{"cut off, sampled", Claim{Scenario: batch("static-2ch", 24, 24, 30), Metric: game.MaxSends, Constant: 4}, search.Search, 2000, Inconclusive},
	} {
		if testing.Short() && c.method == search.Search {
			continue
		}
		o := search.Options{Method: c.method, Runs: c.runs, Effort: map[search.Method]float64{search.Auto: 0.02, search.Search: 0.004}[c.method]}
		j := kit.Must(Judge(background, c.claim, o))
		if j.Verdict != c.want {
			t.Errorf("%s: %v, with %+v", c.name, j.Verdict, j.Evidence)
		}
		if o.Runs = j.Evidence.RunsNeeded; c.runs == 100 && kit.Must(Judge(background, c.claim, o)).Verdict != NotRefuted {
			t.Errorf("%s: %d runs were said to decide, and do not", c.name, o.Runs)
		}
	}
}

// The claim is moved to either side of the optimum, and the optimal policy is sampled.
func TestSampledVerdictsKeepTheirErrorRate(t *testing.T) {
	const errorRate = 0.1
	s, seeds := batch("dynamic-2ch", 3, 4, 0), map[bool]int{false: 300, true: 30}[testing.Short()]
	solution := kit.Must(exact.Solve(background, s, exact.Options{Objective: game.Objective{Tail: true, Exceeds: 12}}))
	for _, c := range []struct {
		allowed   float64
		verdict   Verdict
		low, high float64
	}{{1.001, Violated, 0, errorRate}, {0.999, NotRefuted, 0, errorRate}, {0.6, Violated, 0.9, 1}, {1.5, NotRefuted, 0.9, 1}} {
		claim := Claim{Scenario: s, Shape: "12", Constant: 1, Beta: -math.Log(c.allowed*solution.Value) / math.Log(7), ErrorRate: errorRate}
		var share float64
		for seed := range seeds {
			trial := newTrial(claim, search.Options{Seed: uint64(seed), Runs: 500, Workers: 1})
			if kit.Must(trial.sample(background, solution.Policy)).verdict(trial.allowed) == c.verdict {
				share += 1 / float64(seeds)
			}
		}
		if t.Logf("allowed %v of the truth: %v in %.3f of the seeds", c.allowed, c.verdict, share); share < c.low || share > c.high+1e-9 {
			t.Errorf("that share should be from %v to %v", c.low, c.high)
		}
	}
}

func TestTheSmallestConstantIsWhereTheVerdictTurns(t *testing.T) {
	claim := Claim{Scenario: batch("dynamic-2ch", 5, 11, 0)}
	found := kit.Must(search.Hunt(background, claim.Scenario, search.Options{Effort: 0.02}))
	smallest := kit.Must(SmallestConstant(background, claim, found))
	for factor, want := range map[float64]Verdict{1: NotRefuted, 0.999: Violated} {
		claim.Constant = factor * smallest.Value
		if j := kit.Must(judgeOne(background, newTrial(claim.withDefaults(), search.Options{}), found.Strategy)); j.Verdict != want || !smallest.Exact {
			t.Errorf("%v times %+v: %v", factor, smallest, j.Verdict)
		}
	}
}

func TestAViolationShrinks(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many hunts")
	}
	claim := Claim{Scenario: batch("beb", 8, 64, 0), Constant: 4}.withDefaults()
	rules := &strategies.Rules{Jams: []strategies.JamRule{{}, {When: kit.When("active <= 2")}}}
	small := kit.Must(Shrink(background, kit.Must(judgeOne(background, newTrial(claim, search.Options{}), rules)), search.Options{}))
	s := small.Claim.Scenario
	if again := kit.Must(Judge(background, small.Claim, search.Options{Effort: 0.01})); again.Verdict != Violated || s.N+s.D > 8 || len(small.Hunt.Strategy.(*strategies.Rules).Jams) > 1 {
		t.Errorf("n = %d, d = %d, %v: %v", s.N, s.D, small.Hunt.Strategy, again.Verdict)
	}
}

func TestGrowthIsFlaggedOnlyWhereTheShapeFails(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many hunts")
	}
	squares, alone := Ladder{Rungs: []Rung{{N: 12, D: 144}, {N: 24, D: 576}, {N: 48, D: 2304}}}, Ladder{Rungs: []Rung{{N: 8}, {N: 16}, {N: 32}}}
	for _, c := range []struct {
		protocol string
		metric   game.Metric
		ladder   Ladder
		want     Trend
	}{
		{"restart-2ch", game.MaxSends, squares, Flagged}, {"doubling-2ch", game.MaxSends, squares, Flagged}, {"beb", game.ActiveSlots, alone, Flagged},
		{"dynamic", game.ActiveSlots, alone, Flat}, {"static", game.ActiveSlots, squares, Flat},
	} {
		claim := Claim{Scenario: game.Scenario{Protocol: kit.Protocol(c.protocol)}, Metric: c.metric}
		if got := kit.Must(Growth(background, claim, c.ladder, search.Options{Effort: 0.01})); got.Trend != c.want {
			t.Errorf("%s: %v, with slope %.2f (%.2f to %.2f)", c.protocol, got.Trend, got.Slope, got.SlopeLow, got.SlopeHigh)
		}
	}
}

func TestACutOffRungIsNeverFlat(t *testing.T) {
	var l Ladder
	for _, n := range []int64{8, 16, 32} {
		l.Rungs = append(l.Rungs, Rung{N: n, Constant: Constant{Value: 64, Low: 64, High: math.Inf(1)}})
	}
	if l.fit(); l.Trend != Undecided {
		t.Errorf("got %v", l.Trend)
	}
}
