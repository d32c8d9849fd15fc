package search

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/jamhunt/jamhunt/strategies"
)

// polish tunes all of the leader's thresholds together, which single mutations cannot do along a
// ridge. Nelder-Mead needs an objective that repeats, so it gets fixed games; its result must then
// win a duel like any other challenger.
func (h *hunt) polish(ctx context.Context) error {
	holder := h.leader()
	tunable := func(r *strategies.Rules) []*strategies.Condition {
		return slices.DeleteFunc(conditions(r), func(c *strategies.Condition) bool { return c.Modulo > 0 || c.Value <= 0 })
	}
	dimension := len(tunable(holder.rules))
	if dimension == 0 {
		return nil
	}
	// The coordinates are the logarithms of the factors by which the thresholds move.
	at := func(x []float64) *candidate {
		rules := clone(holder.rules)
		for i, c := range tunable(rules) {
			c.Value *= math.Exp(min(max(x[i], -10), 10))
		}
		c, _ := h.candidate(rules)
		return c
	}
	var failure error
	legs, best, scale := max(1, h.depth()/4), holder, h.gain(holder)
	if err := h.play(ctx, []*candidate{holder}, firstOf(legs)); err != nil {
		return err
	}
	const until = 0.8
	problem := optimize.Problem{
		Func: func(x []float64) float64 {
			c := at(x)
			h.budget.spent += 20_000
			if failure = h.play(ctx, []*candidate{c}, firstOf(legs)); failure != nil {
				return 0
			}
			if c.scoreOn(legs) > best.scoreOn(legs) {
				best = c
			}
			return -c.scoreOn(legs) / scale
		},
		Status: func() (optimize.Status, error) {
			if failure != nil || h.budget.done() >= until {
				return optimize.RuntimeLimit, nil
			}
			return optimize.NotTerminated, nil
		},
	}
	for _, step := range []float64{0.3, -0.1} {
		if failure != nil || h.budget.done() >= until {
			break
		}
		settings := &optimize.Settings{FuncEvaluations: 40 * dimension, Converger: &optimize.FunctionConverge{Absolute: 1e-4, Iterations: 6 * dimension}}
		// The best point is noted above, so how the method ended does not matter.
		_, _ = optimize.Minimize(problem, make([]float64, dimension), settings, &optimize.NelderMead{SimplexSize: step})
	}
	if failure != nil {
		return failure
	}
	return h.challenge(ctx, []*duel{h.duel(best, holder, 0)})
}

// challenge replaces the leader by the best challenger that beats it.
func (h *hunt) challenge(ctx context.Context, duels []*duel) error {
	if err := h.race(ctx, duels, h.random.Perm(h.depth())); err != nil {
		return err
	}
	if d := bestWinner(duels); d != nil && d.challenger != h.leader() {
		h.islands[0] = &island{champion: d.challenger}
	}
	return nil
}
