package bounds

import (
	"math"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/rare"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// rareClaim allows a multiple of the true tail, which is far too rare for plain runs.
func rareClaim(allowedOverTruth float64) (Claim, game.Strategy) {
	s := batch("dynamic-2ch", 3, 4, 0)
	eve := kit.Strategy("prefix", s)
	tail := game.Objective{Tail: true, Exceeds: 200}
	truth := kit.Must(exact.Evaluate(background, s, eve, exact.Options{Objective: tail})).Value
	beta := -math.Log(allowedOverTruth*truth) / math.Log(float64(s.N+s.D))
	return Claim{Scenario: s, Shape: "200", Constant: 1, Beta: beta}.withDefaults(), eve
}

func TestWeightsDecideWherePlainRunsCannot(t *testing.T) {
	for allowedOverTruth, want := range map[float64]Verdict{1e-3: Violated, 0.5: Violated, 2: NotRefuted, 1e3: NotRefuted} {
		claim, eve := rareClaim(allowedOverTruth)
		first := newTrial(claim, search.Options{Seed: 3, Effort: 0.01})
		e := kit.Must(first.estimate(background, eve))
		truth := first.allowed / allowedOverTruth
		if e.verdict(first.allowed) != want || !e.Weighted || e.Low > truth || e.High < truth {
			t.Errorf("%v allowed of %v: %+v", first.allowed, truth, e)
		}
		again := newTrial(claim, search.Options{Seed: e.Seed, Effort: e.Effort, Tail: sim.TailRare, Workers: 1})
		if repeated := kit.Must(again.estimate(background, eve)); repeated != e {
			t.Errorf("%+v repeats as %+v", e, repeated)
		}
	}
}

func TestGivenRunsAndThePlainMethodUseNoWeights(t *testing.T) {
	claim, eve := rareClaim(2)
	for _, o := range []search.Options{{Runs: 100}, {Runs: 100, Tail: sim.TailPlain}} {
		if e := kit.Must(newTrial(claim, o).estimate(background, eve)); e.Weighted || e.MaxRuns != 100 {
			t.Errorf("%+v: %+v", o, e)
		}
	}
}

func TestAWeightedPassSaysSo(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a hunt")
	}
	// The threshold is so far out that only a lower one may be reached.
	claim := energyClaim(batch("static-2ch", 24, 24, 0), 4)
	claim.Beta = 3
	j := kit.Must(Judge(background, claim, quickly(search.Search, 0)))
	if j.Verdict != NotRefuted || !j.restsOnWeights() {
		t.Errorf("%v, with %+v and %v", j.Verdict, j.Evidence, j.Warnings)
	}
}

func TestDoubtfulWeightsPassNoClaim(t *testing.T) {
	const allowed = 1e-6
	agreeing := []float64{1e-8, 1.1e-8, 0.9e-8, 1e-8, 1e-8, 1e-8}
	for name, c := range map[string]struct {
		found  rare.Result
		passes bool
	}{
		"sound":                 {rare.Result{Replications: agreeing}, true},
		"unreliable":            {rare.Result{Replications: agreeing, Unreliable: true}, false},
		"unreliable, far below": {rare.Result{Replications: []float64{1e-20, 0, 0, 0, 0, 0}, Unreliable: true}, true},
		"cut off":               {rare.Result{Replications: agreeing, Undecided: allowed}, false},
		"not reached":           {rare.Result{Replications: make([]float64, 16)}, false},
	} {
		var p pool
		c.found.Games = 1000
		p.add(c.found)
		if limit := p.upperLimit(0.001); (limit <= allowed) != c.passes {
			t.Errorf("%s: the limit is %v", name, limit)
		}
	}
}

func TestTheFirstProbeOfASteepTailStaysNearTheSample(t *testing.T) {
	values := sim.Sample{Values: []int64{108, 128, 142, 148}, Counts: []int64{1, 150, 48, 1}}
	r := sim.Result{Runs: 200, Metrics: map[game.Metric]sim.Sample{game.MaxSends: values}}
	if first, _ := newThresholdSearch(r, game.MaxSends, 0.008, 142).next(); first < 142 || first > 180 {
		t.Errorf("it is at %v", first)
	}
}

func TestAWeightedConstantEnclosesTheExactOne(t *testing.T) {
	for _, claim := range []Claim{
		{Scenario: batch("dynamic-2ch", 4, 8, 0), Beta: 6},
		{Scenario: batch("static", 3, 6, 0), Beta: 5},
		{Scenario: batch("dynamic-2ch", 3, 4, 0), Metric: game.FirstSends, Beta: 7},
	} {
		eve := kit.Strategy("prefix", claim.Scenario)
		want := kit.Must(SmallestConstant(background, claim, search.Result{Strategy: eve, Solution: &exact.Solution{}}))
		sample := kit.Must(sim.Run(background, claim.Scenario, eve, sim.Options{Runs: 500}))
		found := search.Result{Strategy: eve, Sample: sample}
		got := kit.Must(EstimateConstant(background, claim, found, search.Options{Effort: 0.1}))
		t.Logf("%+v for %+v", got, want)
		// A 95% interval may miss by a little.
		encloses := got.Low <= 1.02*want.Value && got.High >= 0.98*want.Value
		if !want.Exact || !got.Weighted || !encloses || got.High > 1.25*got.Low {
			t.Error("that is wrong, or too wide")
		}
		if plain := kit.Must(SmallestConstant(background, claim, found)); plain.Weighted || !math.IsInf(plain.High, 1) {
			t.Errorf("the plain sample gives %+v", plain)
		}
	}
}
