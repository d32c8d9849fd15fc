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
	if h.objective.Tail && h.exactly == nil {
		values, err := h.sampleValues(ctx, h.leader(), min(max(16, h.legs(0.002)*blocksPerLeg*h.blockRuns), 20_000))
		if err != nil {
			return err
		}
		quantile := func(q float64) float64 { return values[int(q*float64(len(values)-1))] }
		s, high := standIn{}, quantile(1-min(0.25, max(0.01, 2/float64(blocksPerLeg*h.blockRuns))))
		if high <= h.objective.Exceeds {
			s.width = max(0.5, (quantile(0.9)-quantile(0.1))/4)
			s.centre = min(high+2*s.width, h.objective.Exceeds+0.5)
		}
		h.rescore(s)
	}
	return h.play(ctx, []*candidate{h.calm, h.leader()}, firstOf(min(8, h.legs(0.001))))
}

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
