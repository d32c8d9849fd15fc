package engine

import (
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
	const lengths, spareSlots = 64, 10_000
	horizon := int64(min(lengths*Length(s)+spareSlots, 4*game.MaxCount))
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
