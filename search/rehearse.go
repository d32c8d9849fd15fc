package search

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
)

// A search needs about enoughLegs to find the structure of an attack. Where it cannot pay for
// them, it spends rehearsalShare of its budget on a smaller game.
const enoughLegs = 1500

// A rehearsal is worth its cost in a game at least leastShortening times as short.
const leastShortening = 4

// rehearse hunts in a smaller game, and keeps the winner as a warm start.
func (h *hunt) rehearse(ctx context.Context) error {
	if h.isRehearsal || h.exactly != nil || len(h.options.From) > 0 {
		return nil
	}
	legWork := h.runWork * blocksPerLeg
	if !h.scenario.IsBatch() {
		// Nodes that come one by one cost far more than the pilot's batch.
		hold := h.builtin("hold")
		if err := h.play(ctx, []*candidate{hold}, firstOf(1)); err != nil {
			return err
		}
		legWork = max(legWork, hold.legs[0].work/float64(h.blockRuns))
	}
	legs := h.budget.total / legWork
	small := smaller(h.scenario, rehearsalShare*legs/enoughLegs)
	if legs >= enoughLegs || engine.Length(small) > engine.Length(h.scenario)/leastShortening {
		return nil
	}
	o := h.rehearsalOptions()
	rehearsal := newHunt(small, o)
	rehearsal.isRehearsal = true
	err := rehearsal.search(ctx)
	h.budget.spent += rehearsal.budget.spent
	h.options.From = []Start{{Strategy: rehearsal.leader().rules, Scenario: small, Objective: o.Objective}}
	return err
}

// rehearsalOptions aims at the mean, because a tail's threshold does not carry over to another size.
func (h *hunt) rehearsalOptions() Options {
	o := h.options
	o.Objective = game.Objective{Metric: h.objective.Metric}
	o.Effort = rehearsalShare * cmp.Or(o.Effort, 1)
	o.Time = time.Duration(rehearsalShare * float64(o.Time))
	if o.Progress != nil {
		o.Progress = func(done float64) { h.options.Progress(rehearsalShare * done) }
	}
	return o
}

// smaller cuts a game toward a share of its length, but not below the size at which attacks
// look as they do in large games. A budget near n keeps its proportion, and one far above its power of n.
func smaller(s game.Scenario, share float64) game.Scenario {
	const fewestNodes, leastBudget, farAbove = 32, 1024, 16
	small := s
	length := share * engine.Length(s)
	for engine.Length(small) > length && small.N/2 >= fewestNodes {
		small.N /= 2
		small.Interference = (small.Interference + 1) / 2
		d := float64(s.D) * float64(small.N) / float64(s.N)
		if s.D > farAbove*s.N {
			d = math.Pow(float64(s.D), math.Log(float64(small.N))/math.Log(float64(s.N)))
		}
		small.D = int64(math.Round(d))
	}
	for engine.Length(small) > length && small.D/2 >= leastBudget {
		small.D /= 2
	}
	small.Horizon = int64(math.Ceil(float64(s.Horizon) * engine.Length(small) / engine.Length(s)))
	return small
}
