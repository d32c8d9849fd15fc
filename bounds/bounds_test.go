package bounds

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/strategies"
)

var background = context.Background()

func batch(protocol string, n, d, horizon int64) game.Scenario {
	return game.Scenario{Protocol: kit.Protocol(protocol), N: n, D: d, Horizon: horizon, Arrivals: game.Batch}
}

// quickly gives each method about the least effort with which it does its work here.
func quickly(method search.Method, runs int64) search.Options {
	if method == search.Search {
		return search.Options{Method: method, Runs: runs, Effort: 0.004}
	}
	return search.Options{Method: method, Runs: runs, Effort: 0.02}
}

func timeClaim(s game.Scenario, constant float64) Claim {
	return Claim{Scenario: s, Constant: constant}
}

func energyClaim(s game.Scenario, constant float64) Claim {
	return Claim{Scenario: s, Metric: game.MaxSends, Constant: constant}
}

func judgeBy(c Claim, eve game.Strategy) Judgement {
	return kit.Must(newTrial(c.withDefaults(), search.Options{}).judge(background, eve))
}

func TestEachVerdict(t *testing.T) {
	solving := quickly(search.Auto, 0)
	searching := quickly(search.Search, 0)
	victimClaim := Claim{Scenario: batch("clog", 2, 4, 0), Metric: game.FirstSends, Constant: 4}
	for _, c := range []struct {
		name    string
		claim   Claim
		options search.Options
		want    Verdict
	}{
		{"solved, time", timeClaim(batch("dynamic-2ch", 4, 8, 0), 3), solving, Proved},
		{"solved, energy", victimClaim, solving, Proved},
		{"solved, beb", timeClaim(batch("beb", 2, 20, 0), 4), solving, Violated},
		{"a tie is within", timeClaim(batch("beb", 1, 9, 0), 9), solving, Proved},
		{"a search proves nothing", timeClaim(batch("dynamic-2ch", 4, 8, 0), 3), searching, NotRefuted},
		{"sampled, sound", energyClaim(batch("static-2ch", 24, 24, 0), 4), searching, NotRefuted},
		{"sampled, unsound", energyClaim(batch("restart-2ch", 24, 576, 0), 2), searching, Violated},
		{"cut off, solved", timeClaim(batch("dynamic-2ch", 4, 8, 6), 3), solving, Inconclusive},
		{"cut off, sampled", energyClaim(batch("static-2ch", 24, 24, 30), 4), quickly(search.Search, 2000), Inconclusive},
	} {
		if testing.Short() && c.options.Method == search.Search {
			continue
		}
		j := kit.Must(Judge(background, c.claim, c.options))
		if j.Verdict != c.want {
			t.Errorf("%s: %v, with %+v", c.name, j.Verdict, j.Evidence)
		}
	}
}

func TestTheRunsThatAreAskedForDecide(t *testing.T) {
	if testing.Short() {
		t.Skip("needs two hunts")
	}
	claim := energyClaim(batch("static-2ch", 24, 24, 0), 4)
	tooFew := kit.Must(Judge(background, claim, quickly(search.Search, 100)))
	needed := tooFew.Evidence.RunsNeeded
	enough := kit.Must(Judge(background, claim, quickly(search.Search, needed)))
	if tooFew.Verdict != Inconclusive || needed == 0 || enough.Verdict != NotRefuted {
		t.Errorf("100 runs give %v and ask for %d, which give %v", tooFew.Verdict, needed, enough.Verdict)
	}
}

// The claim is moved to either side of the optimum, and the optimal policy is sampled.
func TestSampledVerdictsKeepTheirErrorRate(t *testing.T) {
	const errorRate = 0.1
	seeds := 300
	if testing.Short() {
		seeds = 30
	}
	s := batch("dynamic-2ch", 3, 4, 0)
	tail := game.Objective{Tail: true, Exceeds: 12}
	solution := kit.Must(exact.Solve(background, s, exact.Options{Objective: tail}))
	for _, c := range []struct {
		allowedOverTruth      float64
		verdict               Verdict
		leastShare, mostShare float64
	}{
		{1.001, Violated, 0, errorRate},
		{0.999, NotRefuted, 0, errorRate},
		{0.6, Violated, 0.9, 1},
		{1.5, NotRefuted, 0.9, 1},
	} {
		beta := -math.Log(c.allowedOverTruth*solution.Value) / math.Log(float64(s.N+s.D))
		claim := Claim{Scenario: s, Shape: "12", Constant: 1, Beta: beta, ErrorRate: errorRate}
		var count float64
		for seed := range seeds {
			trial := newTrial(claim, search.Options{Seed: uint64(seed), Runs: 500, Workers: 1})
			evidence := kit.Must(trial.sample(background, solution.Policy))
			if evidence.verdict(trial.allowed) == c.verdict {
				count++
			}
		}
		share := count / float64(seeds)
		t.Logf("allowed %v of the truth: %v in %.3f of the seeds", c.allowedOverTruth, c.verdict, share)
		if share < c.leastShare || share > c.mostShare {
			t.Errorf("that share should be from %v to %v", c.leastShare, c.mostShare)
		}
	}
}

func TestTheSmallestConstantIsWhereTheVerdictTurns(t *testing.T) {
	claim := Claim{Scenario: batch("dynamic-2ch", 5, 11, 0)}
	found := kit.Must(search.Hunt(background, claim.Scenario, quickly(search.Auto, 0)))
	smallest := kit.Must(SmallestConstant(background, claim, found))
	for factor, want := range map[float64]Verdict{1: NotRefuted, 0.999: Violated} {
		claim.Constant = factor * smallest.Value
		j := judgeBy(claim, found.Strategy)
		if j.Verdict != want || !smallest.Exact {
			t.Errorf("%v times %+v: %v", factor, smallest, j.Verdict)
		}
	}
}

func TestAViolationShrinks(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many hunts")
	}
	rules := &strategies.Rules{Jams: []strategies.JamRule{{}, {When: kit.When("active <= 2")}}}
	large := judgeBy(timeClaim(batch("beb", 8, 64, 0), 4), rules)
	small := kit.Must(Shrink(background, large, search.Options{}))
	again := kit.Must(Judge(background, small.Claim, search.Options{Effort: 0.01}))
	s := small.Claim.Scenario
	jamRules := len(small.Hunt.Strategy.(*strategies.Rules).Jams)
	if again.Verdict != Violated || s.N+s.D > 8 || jamRules > 1 {
		t.Errorf("n = %d, d = %d, %v: %v", s.N, s.D, small.Hunt.Strategy, again.Verdict)
	}
}

func TestAnUnknownMetricIsNotTakenForATime(t *testing.T) {
	claim := Claim{Scenario: batch("beb", 2, 2, 0), Metric: game.Metric(metric.Count), Constant: 1}
	shape := ShapeOf(claim.Scenario.Protocol, claim.Metric)
	_, _, err := claim.Event()
	if shape != "" || err == nil || !strings.Contains(err.Error(), "unknown metric") {
		t.Errorf("the shape is %q, and the error %v", shape, err)
	}
}
