package lowerbound

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// burstSlots is what the first k slots hold, if k nodes arrive in each.
type burstSlots struct {
	chances
	// firstSend is the first slot in which a node can send, or 0. leastContention counts from there on.
	firstSend       int64
	leastContention float64
	// sends is the expected sends of a node of the first slot.
	sends float64
}

func bursts(in *instance) error {
	n := float64(in.Size)
	k := int64(math.Sqrt(n))
	if k < 2 {
		return fmt.Errorf("%w: n must be at least 4, or there is only one node", errTooSmall)
	}
	slots, err := in.weighBursts(k)
	if err != nil {
		return err
	}
	e := chanceOfSuccess(game.Scenario{Protocol: in.options.Protocol, N: k * k}, "bursts", k)
	if err := in.setChanceOfSuccess(slots.chances, e); err != nil {
		return err
	}
	in.Quantity = slots.sends
	in.Shape = logSquared(in.Size)

	in.describeFirstSend(slots.firstSend, slots.leastContention)
	in.needUnlikelySuccess(slots.chances, "1/n", -math.Log(n))
	if slots.bound < 0 {
		within := in.chanceWithin(slots.bound + rounding)
		in.report("(the true chance is within that bound)", within, in.WithDigits(stepDigits))
	}
	in.inform("a first node that hears none sends about log(n)^2 = "+short(in.Shape)+" times",
		short(in.Quantity)+" times")
	return in.confirm(e)
}

func (in *instance) weighBursts(k int64) (burstSlots, error) {
	const maxSteps = 2e8
	slots := burstSlots{chances: newChances(), leastContention: math.Inf(1)}
	var load slot.Rate
	err := lone.Marginals(in.ctx, in.options.Protocol, maxSteps, func(t int64, p float64) bool {
		// Slot t holds k nodes of each age up to t, so its sums are those of the slot before and one more term.
		load = load.Plus(slot.RateOf(p), float64(k))
		if load.P > 0 {
			slots.firstSend = cmp.Or(slots.firstSend, t)
			slots.leastContention = min(slots.leastContention, load.P)
			slots.add(logSuccess(load), math.Log(load.P))
		}
		slots.sends += p
		return t < k
	})
	return slots, err
}

// logSuccess is the logarithm of the chance that exactly one of several nodes sends.
func logSuccess(load slot.Rate) float64 {
	if load.Odds < slot.Sure {
		return math.Log(load.Odds) - load.Hazard
	}
	return math.Inf(-1)
}

func (in *instance) describeFirstSend(age int64, leastContention float64) {
	const says = "a node sends in its first slot with positive probability"
	switch age {
	case 0:
		in.need(says, false, "it never sends in these slots")
		return
	case 1:
		in.observe(says, true, "it does")
	default:
		in.observe(says, false, fmt.Sprintf("it first can at age %d", age))
		in.notes = append(in.notes, fmt.Sprintf("the proof treats only a node that can send in its first slot, "+
			"and %s cannot. Nothing is lost, as the paper says: the first %d slots are silent and hold no success, "+
			"so the argument goes on from slot %d.", in.info.Name, age-1, age))
	}
	wanted := math.Pow(float64(in.Size), 0.4)
	in.need("from then on contention is at least n^0.4 = "+short(wanted),
		leastContention >= wanted,
		"at least "+short(leastContention))
}
