package search

import (
	"context"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// standIn is a smooth step that replaces a tail too rare to hit. The zero value is the objective itself.
type standIn struct{ centre, width float64 }

func (s standIn) score(o game.Objective, x float64) float64 {
	switch {
	case !o.Tail:
		return x
	case s.width > 0:
		return 1 / (1 + math.Exp((s.centre-x)/s.width))
	case x > o.Exceeds:
		return 1
	}
	return 0
}

// rescore changes the stand-in, and with it drops every score.
func (a *arena) rescore(s standIn) {
	if s == a.standIn {
		return
	}
	a.standIn = s
	a.forgetScores()
}

// chooseStandIn aims the score at the tail itself if the leader reaches it often enough to learn
// from, and otherwise at the highest values that the leader does reach.
func (h *hunt) chooseStandIn(ctx context.Context) error {
	const fewestRuns, mostRuns, mostGainLegs = 16, 20_000, 8
	if h.objective.Tail && h.exactly == nil {
		legRuns := blocksPerLeg * h.blockRuns
		runs := min(max(fewestRuns, h.legsFor(standInShare)*legRuns), mostRuns)
		values, err := h.sampleValues(ctx, h.leader(), runs)
		if err != nil {
			return err
		}
		h.rescore(standInFor(values, h.objective.Exceeds, legRuns))
	}
	h.fitReserve()
	return h.play(ctx, []*candidate{h.calm, h.leader()}, firstOf(min(mostGainLegs, h.legsFor(gainShare))))
}

// standInFor places a step just above the highest of some sorted values, unless they pass the threshold.
func standInFor(values []float64, threshold float64, legRuns int) standIn {
	const (
		// A tail can be learnt from if each leg hits it that often, within bounds on its probability.
		hitsPerLeg        = 2
		rarest, commonest = 0.01, 0.25
		// Values are whole numbers, so no step is narrower than half of one.
		half = 0.5
	)
	quantile := func(q float64) float64 { return values[int(q*float64(len(values)-1))] }
	tail := min(commonest, max(rarest, hitsPerLeg/float64(legRuns)))
	high := quantile(1 - tail)
	if high > threshold {
		return standIn{}
	}
	spread := quantile(0.9) - quantile(0.1)
	width := max(half, spread/4)
	return standIn{centre: min(high+2*width, threshold+half), width: width}
}

// sampleValues returns the metric in some of a candidate's games, sorted.
func (h *hunt) sampleValues(ctx context.Context, c *candidate, runs int) ([]float64, error) {
	runner, err := h.runner(0, c.rules)
	if err != nil {
		return nil, err
	}
	values := make([]float64, runs)
	for i := range values {
		outcome, err := runner.Run(ctx, random.Derive(h.seed, surveyStream), uint64(i))
		if err != nil {
			return nil, err
		}
		values[i] = float64(outcome.Values[h.objective.Metric])
		h.budget.spent += float64(outcome.Work)
	}
	slices.Sort(values)
	return values, nil
}
