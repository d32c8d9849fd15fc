package lowerbound

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func bursts(in *instance) error {
	n, k := in.Size, int64(math.Sqrt(float64(in.Size)))
	if k < 2 {
		return fmt.Errorf("%w: n must be at least 4, or there is only one node", errTooSmall)
	}
	// Slot t holds k nodes of each age up to t, so its sums are those of the slot before and one more term.
	var load slot.Rate
	var firstSend int64
	all, least := newChances(), math.Inf(1)
	err := lone.Marginals(in.ctx, in.options.Protocol, 2e8, func(t int64, p float64) bool {
		if load = load.Plus(slot.RateOf(p), float64(k)); load.P > 0 {
			firstSend, least = cmp.Or(firstSend, t), min(least, load.P)
			logChance := math.Inf(-1)
			if load.Odds < slot.Sure {
				logChance = math.Log(load.Odds) - load.Hazard
			}
			all.add(logChance, math.Log(load.P))
		}
		in.Quantity += p
		return t < k
	})
	s := game.Scenario{Protocol: in.options.Protocol, N: k * k, Horizon: k + 1}
	if err == nil {
		err = in.setSome(all, s, "bursts", k)
	}
	if err != nil {
		return err
	}
	in.Shape = math.Pow(math.Log2(float64(n)), 2)
	in.describeFirstSend(firstSend, least)
	in.need("so by lemma 2.1 a success is unlikely: at most 1/n", all.bound <= -math.Log(float64(n)), "its bounds add up to "+number.FromLog(all.bound, 4))
	in.observe("(the true chance is within that bound)", in.logValue() <= all.bound+1e-9 || in.HasInterval && math.Log(in.Low) <= all.bound, in.WithDigits(4))
	in.inform("a first node that hears none sends about log(n)^2 = "+short(in.Shape)+" times", short(in.Quantity)+" times")
	return in.confirm(s, "bursts", noSuccessBy(k), true)
}

func (in *instance) describeFirstSend(age int64, leastContention float64) {
	const says = "a node sends in its first slot with positive probability"
	wanted := math.Pow(float64(in.Size), 0.4)
	switch age {
	case 0:
		in.need(says, false, "it never sends in these slots")
		return
	case 1:
		in.observe(says, true, "it does")
	default:
		in.observe(says, false, fmt.Sprintf("it first can at age %d", age))
		in.notes = append(in.notes, fmt.Sprintf("the proof assumes that a node can send in its first slot, and %s cannot. The first %d slots are then silent, "+
			"and hold no success either, so the argument goes on from slot %d.", in.info.Name, age-1, age))
	}
	in.need("from then on contention is at least n^0.4 = "+short(wanted), leastContention >= wanted, "at least "+short(leastContention))
}
