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
	// The fixed games are one of that many parts of a full duel.
	const duelParts = 4
	holder := h.leader()
	dimension := len(tunable(holder.rules))
	if dimension == 0 {
		return nil
	}
	p := &polisher{hunt: h, holder: holder, best: holder, legs: max(1, h.depth()/duelParts), unit: h.gain(holder)}
	if err := h.play(ctx, []*candidate{holder}, firstOf(p.legs)); err != nil {
		return err
	}
	// A wide simplex upward, then a narrow one downward.
	for _, simplexSize := range []float64{0.3, -0.1} {
		if p.isOver() {
			break
		}
		p.minimize(ctx, dimension, simplexSize)
	}
	if p.err != nil {
		return p.err
	}
	return h.challenge(ctx, []*duel{h.duel(p.best, holder, 0)})
}

func tunable(r *strategies.Rules) []*strategies.Condition {
	return slices.DeleteFunc(conditions(r), func(c *strategies.Condition) bool { return !isTunable(c) })
}

// polisher is the problem that Nelder-Mead gets. A point holds the logarithms of the factors by which
// the holder's thresholds move.
type polisher struct {
	hunt         *hunt
	holder, best *candidate
	legs         int
	// unit is the score that counts as a loss of 1.
	unit float64
	err  error
}

func (p *polisher) isOver() bool { return p.err != nil || p.hunt.budget.done() >= polishUntil }

func (p *polisher) minimize(ctx context.Context, dimension int, simplexSize float64) {
	const (
		evaluationsPerThreshold = 40
		patiencePerThreshold    = 6
		leastImprovement        = 1e-4
	)
	problem := optimize.Problem{
		Func: func(point []float64) float64 { return p.loss(ctx, point) },
		Status: func() (optimize.Status, error) {
			if p.isOver() {
				return optimize.RuntimeLimit, nil
			}
			return optimize.NotTerminated, nil
		},
	}
	settings := &optimize.Settings{
		FuncEvaluations: evaluationsPerThreshold * dimension,
		Converger: &optimize.FunctionConverge{
			Absolute:   leastImprovement,
			Iterations: patiencePerThreshold * dimension,
		},
	}
	method := &optimize.NelderMead{SimplexSize: simplexSize}
	// loss notes the best point, so how the method ended does not matter.
	_, _ = optimize.Minimize(problem, make([]float64, dimension), settings, method)
}

func (p *polisher) loss(ctx context.Context, point []float64) float64 {
	c := p.candidateAt(point)
	p.hunt.budget.spent += workPerProposal
	p.err = p.hunt.play(ctx, []*candidate{c}, firstOf(p.legs))
	if p.err != nil {
		return 0
	}
	score := c.scoreOn(p.legs)
	if score > p.best.scoreOn(p.legs) {
		p.best = c
	}
	return -score / p.unit
}

func (p *polisher) candidateAt(point []float64) *candidate {
	const farthest = 10
	rules := clone(p.holder.rules)
	for i, c := range tunable(rules) {
		c.Value *= math.Exp(min(max(point[i], -farthest), farthest))
	}
	c, _ := p.hunt.candidate(rules)
	return c
}
