package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
)

// Length is n·lg(n) + d, the scale of a game's length.
func Length(s game.Scenario) float64 {
	nodes := float64(s.N + s.Interference)
	return nodes*max(1, math.Log2(nodes)) + float64(s.D)
}

// Horizon is where a sampled game is given up. If the scenario sets none, it lies far beyond the
// time of any protocol that meets theorem 1.2, and beyond a threshold on time.
func Horizon(s game.Scenario, o game.Objective) int64 {
	if s.Horizon > 0 {
		return s.Horizon
	}
	horizon := int64(min(64*Length(s)+10_000, 4*game.MaxCount))
	if deciding, exists := DecidingHorizon(o); exists {
		return max(horizon, deciding)
	}
	return horizon
}

// DecidingHorizon is the shortest horizon by which every game has either ended or passed the
// objective's threshold. Only the tail of a time has one.
func DecidingHorizon(o game.Objective) (horizon int64, exists bool) {
	if !o.Tail || !metric.Of(o.Metric).IsTime() {
		return 0, false
	}
	return int64(o.Exceeds) + 1, true
}

// Budget is the work that an effort stands for. Effort 0 means 1, 10 to 30 seconds on two cores.
func Budget(effort float64) float64 { return cmp.Or(effort, 1) * 8e9 }

// Cost is the work of a typical game that measures one metric, from a few games of its own seed. It
// refuses a game that takes more than limit, unless that is 0.
func Cost(ctx context.Context, s game.Scenario, eve game.Strategy, o game.Objective, limit int64) (float64, error) {
	r := New(s)
	if err := r.Assign(Task{Strategy: eve, Horizon: Horizon(s, o), Only: true, Metric: o.Metric, MaxWork: limit}); err != nil {
		return 0, err
	}
	var work, runs float64
	for ; runs < 64 && work < 3e7; runs++ {
		outcome, err := r.Run(ctx, math.MaxUint64, uint64(runs))
		if err != nil {
			return 0, err
		}
		work += float64(outcome.Work)
	}
	return work / runs, nil
}
