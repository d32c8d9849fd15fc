package report

import (
	"context"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/rare"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/sim"
)

// plainSample is the runs behind a sampled tail, and the work of one.
type plainSample struct {
	sim.Sample
	runs int64
	cost float64
}

// reach is the highest threshold that enough of the runs exceeded to tell its probability.
func (s plainSample) reach() float64 {
	const enoughHits = 30
	return float64(s.Quantile(max(0, 1-enoughHits/float64(s.runs))))
}

// weightedPoints carry a sampled tail on to the answer's threshold, and end with the answer's own estimate.
func weightedPoints(ctx context.Context, g *answer.Game, p play, plain *plainSample) ([]measured, error) {
	const (
		totalEffort = 0.25
		mostPoints  = 4
	)
	if g.Exceeds == nil {
		return nil, nil
	}
	var points []measured
	isOwnWeighted := g.Typed().Weighted
	if plain != nil {
		affordable := int(min(totalEffort*rare.DefaultWork/(plain.cost*rare.FewestGames), mostPoints))
		thresholds := spreadThresholds(plain.reach(), math.Floor(*g.Exceeds), affordable, isOwnWeighted)
		for i, threshold := range thresholds {
			point, err := plain.weigh(ctx, p, threshold, totalEffort/float64(len(thresholds)), uint64(i))
			if err != nil {
				return nil, err
			}
			points = append(points, point)
		}
	}
	if isOwnWeighted {
		points = append(points, figureAt(math.Floor(*g.Exceeds), g.Figure))
	}
	// A log axis has no place for an estimate of 0.
	return slices.DeleteFunc(points, func(point measured) bool { return point.y == 0 }), nil
}

// spreadThresholds gives up to count whole numbers, evenly spaced above from. They end at to, or one
// step short of it if that is known.
func spreadThresholds(from, to float64, count int, isEndKnown bool) []float64 {
	steps := float64(count)
	if isEndKnown {
		steps++
	}
	var thresholds []float64
	for i := range count {
		threshold := math.Floor(from + (to-from)*float64(i+1)/steps)
		if threshold > from {
			thresholds = append(thresholds, threshold)
		}
	}
	return slices.Compact(thresholds)
}

func (s plainSample) weigh(ctx context.Context, p play, threshold, effort float64, seed uint64) (measured, error) {
	r, err := sim.Run(ctx, p.scenario, p.eve, sim.Options{
		Objective:  game.Objective{Metric: p.metric, Tail: true, Exceeds: threshold},
		Tail:       sim.TailRare,
		Effort:     effort,
		Seed:       seed,
		Runs:       1,
		OnlyMetric: true,
	})
	estimate := figure.OfSample(r)
	if estimate.Unreliable {
		// Its upper limit is that of plain runs, of which the curve has more.
		_, high := stats.ProportionInterval(s.Above(threshold), s.runs)
		estimate.High = max(high, estimate.Value)
	}
	return typedAt(threshold, estimate), err
}
