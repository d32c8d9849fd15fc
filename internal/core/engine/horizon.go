package engine

import (
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
)

// HorizonWarnings says so where the scenario's own horizon fixes the objective's value, whatever the
// protocol and Eve do.
func HorizonWarnings(s game.Scenario, o game.Objective) []game.Warning {
	if s.Horizon == 0 {
		return nil
	}
	traits := metric.Of(o.Metric)
	most := mostWithinHorizon(s, traits)
	// Each channel lets one node go in a slot, so the slots before the last may be too few for all.
	leaversBeforeLastSlot := (s.Horizon - 1) * int64(s.Protocol.Info().Channels)
	fillsHorizon := traits.IsTime() && (s.Horizon == 1 || !traits.EndsEarly() && s.N > leaversBeforeLastSlot)
	var text string
	switch {
	case o.Tail && o.Exceeds >= most:
		const format = "the horizon alone makes this probability 0: %s cannot pass %.0f by active slot %d; " +
			"raise the horizon or leave it out"
		text = fmt.Sprintf(format, o.Metric, most, s.Horizon)
	case fillsHorizon:
		const format = "the horizon alone decides this figure: with n = %d no game can end before active slot %d; " +
			"raise the horizon or leave it out"
		text = fmt.Sprintf(format, s.N, s.Horizon)
	default:
		return nil
	}
	return []game.Warning{{Kind: game.HorizonDecides, Text: text}}
}

// mostWithinHorizon bounds a metric in a game that stops at the scenario's horizon.
func mostWithinHorizon(s game.Scenario, traits metric.Traits) float64 {
	most := float64(s.Horizon)
	if traits.CountsSends() {
		most *= float64(s.Protocol.Info().Channels)
	}
	if traits.Scope == metric.AllNodes {
		most *= float64(s.N + s.Interference)
	}
	return most
}
