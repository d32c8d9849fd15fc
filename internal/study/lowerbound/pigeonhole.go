package lowerbound

import (
	"fmt"
	"math"
	"math/big"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// emptyInterval is the first i for which [t^-(i+1)k, t^-ik) holds none of the probabilities.
func emptyInterval(p []float64, k float64) (i int64, err error) {
	width, taken, vanishes := k*math.Log(float64(len(p))), map[int64]bool{}, false
	for _, x := range p {
		if vanishes = vanishes || x < 1e-305; x > 0 {
			// A probability on a border belongs to the interval above it, whatever the rounding.
			taken[int64(math.Ceil(-math.Log(x)/width-1e-12))-1] = true
		}
	}
	for taken[i] {
		i++
	}
	if vanishes && i > 0 && float64(i+1)*width > 700 {
		return 0, fmt.Errorf("%w: the sending probabilities fall below 1e-305, where a float cannot tell their intervals apart; lower t", game.ErrTooLarge)
	}
	return i, nil
}

func pigeonhole(in *instance) error {
	t, k := in.Size, in.options.Constant
	if k != math.Trunc(k) || int64(k)%2 != 0 || k > 100 {
		return fmt.Errorf("--constant is the proof's c, and must be even and at most 100, not %v", k)
	}
	if t < 3 {
		return fmt.Errorf("%w: t must be at least 3", errTooSmall)
	}
	p, err := lone.First(in.ctx, in.options.Protocol, t)
	if err != nil {
		return err
	}
	i, err := emptyInterval(p, k)
	if err != nil {
		return err
	}
	power, logT := i*int64(k)+int64(k)/2, math.Log(float64(t))
	nodes, logN := new(big.Int).Exp(big.NewInt(t), big.NewInt(power), nil), float64(power)*logT
	s := game.Scenario{Protocol: in.options.Protocol, Arrivals: game.Batch, Horizon: t + 1}
	if nodes.Cmp(big.NewInt(game.MaxCount)) <= 0 {
		s.N = nodes.Int64()
	}
	in.Nodes, in.Quantity, in.Shape = nodes, sum(p), math.Log2(logN*math.Log2E)
	in.inform("some interval [t^-(i+1)c, t^-ic) holds no sending probability", fmt.Sprintf("i = %d, from %s to %s", i, number.FromLog(-float64(i+1)*k*logT, 3), number.FromLog(-float64(i)*k*logT, 3)))
	in.inform("Eve injects n = t^(ic + c/2) nodes", fmt.Sprintf("%d^%d = %s", t, power, number.FromLog(logN, 6)))
	all := in.weighSlots(p, logN, k/2*logT)
	if err := in.setSome(all, s, "none", t); err != nil {
		return err
	}
	in.need("so by lemma 2.1 a success is unlikely: at most 1/sqrt(t)", all.bound <= -logT/2, "its bounds add up to "+number.FromLog(all.bound, 4))
	in.inform("a node that hears none sends more than log(log(n)) = "+short(in.Shape)+" times, or misses its time bound", short(in.Quantity)+" times")
	if s.N == 0 {
		in.inform("(the simulator)", "cannot run at this size")
		return nil
	}
	return in.confirm(s, "pigeonhole", noSuccessBy(t), true)
}

// weighSlots works out each slot for a batch of e^logN nodes, and checks that its contention is
// further from 1 than a factor of e^logGap.
func (in *instance) weighSlots(p []float64, logN, logGap float64) chances {
	const listed = 10_000
	all, crowded, lowestHigh, highestLow := newChances(), 0, math.Inf(1), math.Inf(-1)
	for _, x := range p {
		logContention := logN + math.Log(x)
		if len(in.Contentions) < listed {
			in.Contentions = append(in.Contentions, max(logContention/math.Ln10, -math.MaxFloat64))
		}
		if logContention > 0 {
			crowded, lowestHigh = crowded+1, min(lowestHigh, logContention)
		} else {
			highestLow = max(highestLow, logContention)
		}
		// One node sends, and the other n-1 do not.
		others := math.Exp(logN+math.Log(slot.Hazard(x))) * -math.Expm1(-logN)
		all.add(logContention-others, logContention)
	}
	computed := fmt.Sprintf("%s or more in %d of them", number.FromLog(lowestHigh, 3), crowded)
	if low := fmt.Sprintf("%s or less in %d of them", number.FromLog(highestLow, 3), len(p)-crowded); crowded == 0 {
		computed = low
	} else if crowded < len(p) {
		computed += ", and " + low
	}
	in.need("each slot's contention is at least t^(c/2) or at most t^(-c/2)", min(lowestHigh, -highestLow) >= logGap*(1-1e-9), computed)
	return all
}
