package exact

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// cutoff says why a longer horizon could still change the solver's value. It takes what is left to
// last as long again, which holds only while that is dying out fast. A longer horizon could also
// make another policy the best, so the value must have nearly stopped moving too.
func (v *solver) cutoff(now, before Solution) game.Cutoff {
	const nearlyStill = 1e-4
	isMean := !v.options.Objective.Tail
	if isMean && now.Unfinished > 0 && v.infiniteMean() {
		return game.CutByHorizon | game.CutByInfiniteMean
	}
	missing := now.Unfinished
	if isMean {
		missing *= float64(now.Horizon)
	}
	lingering := before.Horizon == 0 || now.Unfinished > dyingShare*before.Unfinished
	moving := math.Abs(now.Value-before.Value) > nearlyStill*now.Value
	if lingering || moving || missing > settledWithin*now.Value {
		return game.CutByHorizon
	}
	return 0
}
