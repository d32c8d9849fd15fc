package paper

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"gonum.org/v1/gonum/optimize"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// inequality is a statement about independent coins.
type inequality struct {
	id, says string
	// highest is the largest probability that it allows a coin, and most the coins in a group.
	highest, most float64
	// ratio is the side that should be smaller over the side that should be larger.
	ratio func(coins []exact.Senders) float64
}

// telling hides a ratio that holds only because both sides are near 1, which says nothing of how
// tight a bound is. A violation always shows.
func telling(ratio, bound float64) float64 {
	if bound > 0.5 && ratio <= 1+rounding {
		return 0
	}
	return ratio
}

const rounding = 1e-9

func slotRatio(of func(exact.SlotResult) float64) func([]exact.Senders) float64 {
	return func(coins []exact.Senders) float64 {
		r, err := exact.Slot(coins...)
		if err != nil || r.Contention == 0 || r.Contention > 300 {
			return 0 // both sides vanish
		}
		return of(r)
	}
}

var slotInequalities = []inequality{
	{"2.1 silence", "P(none sends) >= 4^-p, if every probability is at most 1/2", 0.5, 1e6, slotRatio(func(r exact.SlotResult) float64 { return telling(r.SilenceAtLeast/r.Silence, r.SilenceAtLeast) })},
	{"2.1 lower", "P(one sends) >= min(4^-p, p/4), if every probability is at most 1/2", 0.5, 1e6, slotRatio(func(r exact.SlotResult) float64 { return r.SuccessAtLeast / r.Success })},
	{"2.1 upper", "P(one sends) <= p*e^(1-p)", 1, 1e6, slotRatio(func(r exact.SlotResult) float64 { return r.Success / r.SuccessAtMost })},
}

// tailRatio is the worst ratio of a tail to its bound over all whole thresholds, where each bound is
// tightest. A bound of 0 says that it does not cover the threshold.
func tailRatio(upper bool, bound func(mean, threshold float64) float64) func([]exact.Senders) float64 {
	return func(coins []exact.Senders) (worst float64) {
		pmf, mean := []float64{1}, 0.0
		for _, c := range coins {
			pmf, mean = slot.Convolve(pmf, slot.Binomial(int(c.Count), c.P)), mean+float64(c.Count)*c.P
		}
		var tail float64
		for i := range pmf {
			k := i
			if upper {
				k = len(pmf) - 1 - i
			}
			tail += pmf[k]
			if limit := bound(mean, float64(k)); limit > 1e-290 {
				worst = max(worst, telling(tail/limit, limit))
			}
		}
		return worst
	}
}

var chernoffInequalities = []inequality{
	{"2.3 above", "P(X >= (1+e)m) <= exp(-e^2 m/3), for e up to 1", 1, 60, tailRatio(true, func(mean, k float64) float64 {
		if k <= mean || k > 2*mean {
			return 0
		}
		return math.Exp(-(k - mean) * (k - mean) / mean / 3)
	})},
	{"2.3 below", "P(X <= (1-e)m) <= exp(-e^2 m/2), for e below 1", 1, 60, tailRatio(false, func(mean, k float64) float64 {
		if k >= mean {
			return 0
		}
		return math.Exp(-(k - mean) * (k - mean) / mean / 2)
	})},
	{"2.3 far", "P(X >= R) <= 2^-R, for R from 6m", 1, 60, tailRatio(true, func(mean, k float64) float64 {
		if k < 6*mean || k == 0 {
			return 0
		}
		return math.Exp2(-k)
	})},
}

func (v *verifier) slotBounds() error { return v.inequalities(slotInequalities) }
func (v *verifier) chernoff() error   { return v.inequalities(chernoffInequalities) }

func (v *verifier) inequalities(all []inequality) error {
	starts := map[bool]int{false: 60, true: 1000}[v.thorough]
	for _, q := range all {
		worst, at, tried := q.search(rand.New(rand.NewPCG(v.options.Seed, 0)), starts)
		if err := v.ctx.Err(); err != nil {
			return err
		}
		v.rows = append(v.rows, Statement{
			ID: q.id, Says: q.says, Verdict: verdictOf(worst <= 1+rounding), Ratio: &Ratio{Seen: number.Round(worst, 9), Pinned: 1},
			Evidence: fmt.Sprintf("exact on %d sets of coins; tightest at %s", tried, at),
		})
	}
	return nil
}

// search climbs toward a counterexample from random sets of up to three groups of equal coins.
func (q inequality) search(random *rand.Rand, starts int) (worst float64, at string, tried int) {
	for start := range starts {
		coins, x := make([]exact.Senders, 1+start%3), make([]float64, 1+start%3)
		for i := range coins {
			coins[i].Count = int64(math.Pow(q.most, math.Pow(random.Float64(), 2)))
			x[i] = math.Log(float64(coins[i].Count)) + 2*random.NormFloat64()
		}
		problem := optimize.Problem{Func: func(x []float64) float64 {
			for i := range coins {
				coins[i].P = min(q.highest, math.Exp(-x[i]))
			}
			ratio := q.ratio(coins)
			if tried++; ratio > worst*(1+rounding) {
				worst, at = ratio, ""
				for _, c := range coins {
					at += fmt.Sprintf("%dx%.3g ", c.Count, c.P)
				}
			}
			return -ratio
		}}
		// The worst point is noted above, so how the method ended does not matter.
		_, _ = optimize.Minimize(problem, x, &optimize.Settings{FuncEvaluations: 100}, &optimize.NelderMead{SimplexSize: 1})
	}
	return worst, strings.TrimSpace(at), tried
}
