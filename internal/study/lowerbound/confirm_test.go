package lowerbound

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func hitsIn(hits, runs int64) figure.Figure {
	return figure.Figure{Value: float64(hits) / float64(runs), Runs: runs, Method: figure.Sampled}
}

func computed(p float64) figure.Figure { return figure.OfLogProbability(math.Log(p), figure.Exact) }

func TestASampleAgreesOnlyWhereItHadPower(t *testing.T) {
	bound := figure.OfLogProbability(math.Log(0.3), figure.UpperBound)
	cut := figure.Figure{Value: 0.3, Method: figure.Exact, Truncated: true}
	for _, c := range []struct {
		value figure.Figure
		hits  int64
		want  Confirmation
	}{
		{computed(7.9e-29), 0, TooRare},
		{computed(7.9e-29), 1, Disagrees},
		{computed(0), 0, TooRare},
		{computed(0), 1, Disagrees},
		{computed(1), 1000, TooRare},
		{computed(1), 999, Disagrees},
		{computed(0.002), 2, TooRare},
		{computed(0.02), 0, Disagrees},
		{computed(0.3), 310, Agrees},
		{computed(0.3), 400, Disagrees},
		{bound, 0, Undecided},
		{bound, 400, Disagrees},
		{cut, 400, Undecided},
		{cut, 0, Disagrees},
	} {
		if got := compareChance(c.value, hitsIn(c.hits, 1000)); got != c.want {
			t.Errorf("%d hits of 1000 against %v: %s, want %s", c.hits, c.value, got, c.want)
		}
	}
}

func TestFalseAlarmsAreBelowOneInAMillion(t *testing.T) {
	for _, runs := range []int64{1, 30, 2000} {
		for _, p := range []float64{1e-9, 1e-4, 0.01, 0.5, 0.999} {
			var ofChance, ofSends float64
			for hits := range runs + 1 {
				weight := distuv.Binomial{N: float64(runs), P: p}.Prob(float64(hits))
				if compareChance(computed(p), hitsIn(hits, runs)) == Disagrees {
					ofChance += weight
				}
				if compareIndependentSends(computed(p), hitsIn(hits, runs)) == Disagrees {
					ofSends += weight
				}
			}
			if max(ofChance, ofSends) > 1e-6 {
				t.Errorf("%d runs at %v: %v and %v", runs, p, ofChance, ofSends)
			}
		}
	}
}

// misstated has a formula for its sends that is off by a factor.
type misstated struct {
	game.Protocol
	factor float64
}

func (p misstated) JammedSends(slots int64) float64 {
	return p.factor * kit.Must(try("prefix-jam", p.Protocol, slots)).Value
}

func TestAPlantedDisagreementFailsTheStep(t *testing.T) {
	for _, name := range []string{"dynamic", "sawtooth"} {
		for factor, want := range map[float64]Confirmation{1: Agrees, 0.8: Disagrees, 1.2: Disagrees} {
			r := kit.Must(try("prefix-jam", misstated{protocol(name), factor}, 100))
			isRight := want == Agrees
			if r.Confirmation != want || r.Bites != isRight || (lastStep(r).Standing == Holds) != isRight {
				t.Errorf("%s, off by %v: %s, %+v", name, factor, r.Confirmation, lastStep(r))
			}
		}
	}
}

func TestAPlantedChanceIsRuledOut(t *testing.T) {
	p := protocol("beb")
	in := newInstance(t.Context(), Options{Protocol: p, Size: 4}, 4)
	in.Figure = computed(7.9e-29)
	kit.Must(0, in.confirm(chanceOfSuccess(game.Scenario{Protocol: p, N: 2}, "none", 4)))
	if in.Confirmation != Disagrees || in.Bites || in.Steps[0].Standing != Fails {
		t.Errorf("%+v", in.Instance)
	}
}

func TestNoHitsDecideNoTinyLimit(t *testing.T) {
	in := instance{Instance: Instance{Figure: hitsIn(0, 1000)}}
	for limit, want := range map[float64]Standing{1e-20: Informs, 1e-3: Informs, 0.1: Holds} {
		if got := in.chanceWithin(math.Log(limit)); got != want {
			t.Errorf("within %v: %v, want %v", limit, got, want)
		}
	}
}

func TestAChanceThatWasCutOffKeepsItsMark(t *testing.T) {
	whole := exact.Result{Figure: exact.Figure{Value: 0.75}, Distribution: exact.Distribution{0, 0.25, 0.75}}
	cut := whole
	cut.Truncated = true
	cut.Cutoff = game.CutByWork
	pruned := whole
	pruned.Pruned = 0.01
	none := chanceOfNoSuccess(game.Scenario{}, "none", 1)
	some := chanceOfSuccess(game.Scenario{}, "none", 1)
	for _, c := range []struct {
		got  figure.Figure
		want string
	}{
		{none.chanceIn(whole), "0.75 (exact)"},
		{some.chanceIn(whole), "0.25 (exact)"},
		{none.chanceIn(cut), "at least 0.75"},
		{none.chanceIn(pruned), "at least 0.75"},
		{some.chanceIn(cut), "at most 0.25"},
		{some.chanceIn(pruned), "at most 0.25"},
	} {
		if got := c.got.WithDigits(stepDigits); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s, want %s", got, c.want)
		}
	}
}
