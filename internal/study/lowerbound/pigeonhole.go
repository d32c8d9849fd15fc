package lowerbound

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

func pigeonhole(in *instance) error {
	const largestConstant = 100
	t := in.Size
	k := in.options.Constant
	if math.Mod(k, 2) != 0 || k > largestConstant {
		return fmt.Errorf("--constant is the proof's c, and must be even and at most %d, not %v", largestConstant, k)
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
	logT := math.Log(float64(t))
	logN := in.chooseBatch(i)
	in.Quantity = sum(p)
	in.Shape = math.Log2(logN * math.Log2E)

	batch := game.Scenario{Protocol: in.options.Protocol, Arrivals: game.Batch}
	fitsEngines := in.Nodes.Cmp(big.NewInt(game.MaxCount)) <= 0
	if fitsEngines {
		batch.N = in.Nodes.Int64()
	}
	slots := in.weighBatch(p, logN, k/2*logT)
	if err := in.setChanceOfSuccess(slots, chanceOfSuccess(batch, "none", t)); err != nil {
		return err
	}
	in.needUnlikelySuccess(slots, "1/sqrt(t)", -logT/2)
	in.inform("by lemma 5.1 a node's sends outgrow log(log(n)) = "+short(in.Shape)+", or the time bound fails",
		short(in.Quantity)+" times")
	if !fitsEngines {
		in.setConfirmation(TooLarge, figure.Figure{})
		return nil
	}
	return in.confirm(chanceOfSuccess(batch, "pigeonhole", t))
}

// emptyInterval is the first i for which [t^-(i+1)k, t^-ik) holds none of the t probabilities.
func emptyInterval(p []float64, k float64) (int64, error) {
	const (
		vanishing = 1e-305
		// A probability on a border belongs to the interval above it, whatever the rounding.
		onBorder = 1e-12
	)
	width := k * math.Log(float64(len(p)))
	taken := map[int64]bool{}
	for _, x := range p {
		if x > 0 {
			taken[int64(math.Ceil(-math.Log(x)/width-onBorder))-1] = true
		}
	}
	var i int64
	for taken[i] {
		i++
	}
	if slices.Min(p) < vanishing && i > 0 && -float64(i+1)*width < logSmallestFloat {
		return 0, fmt.Errorf("%w: the sending probabilities fall below %v, "+
			"where a float cannot tell their intervals apart; lower t", game.ErrTooLarge, vanishing)
	}
	return i, nil
}

// chooseBatch sets the number of nodes for the empty interval i, and returns its logarithm.
func (in *instance) chooseBatch(i int64) (logN float64) {
	t := in.Size
	k := in.options.Constant
	logT := math.Log(float64(t))
	power := i*int64(k) + int64(k)/2
	in.Nodes = new(big.Int).Exp(big.NewInt(t), big.NewInt(power), nil)
	logN = float64(power) * logT

	from := number.FromLog(-float64(i+1)*k*logT, 3)
	to := number.FromLog(-float64(i)*k*logT, 3)
	in.inform("some interval [t^-(i+1)c, t^-ic) holds no sending probability",
		fmt.Sprintf("i = %d, from %s to %s", i, from, to))
	in.inform("Eve injects n = t^(ic + c/2) nodes", fmt.Sprintf("%d^%d = %s", t, power, number.FromLog(logN, 6)))
	return logN
}

// weighBatch works out each slot for a batch of e^logN nodes, and checks that its contention is
// further from 1 than a factor of e^logGap.
func (in *instance) weighBatch(p []float64, logN, logGap float64) chances {
	const mostListed = 10_000
	slots := newChances()
	split := contentionSplit{lowestHigh: math.Inf(1), highestLow: math.Inf(-1)}
	for _, x := range p {
		logContention := logN + math.Log(x)
		if len(in.Contentions) < mostListed {
			in.Contentions = append(in.Contentions, max(logContention/math.Ln10, -math.MaxFloat64))
		}
		split.add(logContention)
		// One node sends, and the other n-1 do not.
		others := math.Exp(logN+math.Log(slot.Hazard(x))) * -math.Expm1(-logN)
		slots.add(logContention-others, logContention)
	}
	in.need("each slot's contention is at least t^(c/2) or at most t^(-c/2)",
		min(split.lowestHigh, -split.highestLow) >= logGap*(1-rounding),
		split.String())
	return slots
}

// contentionSplit counts the slots with a contention above 1 and the others, and keeps the logarithm
// that is nearest to 0 on each side.
type contentionSplit struct {
	high, low              int
	lowestHigh, highestLow float64
}

func (s *contentionSplit) add(logContention float64) {
	if logContention > 0 {
		s.high++
		s.lowestHigh = min(s.lowestHigh, logContention)
	} else {
		s.low++
		s.highestLow = max(s.highestLow, logContention)
	}
}

func (s *contentionSplit) String() string {
	var sides []string
	if s.high > 0 {
		sides = append(sides, fmt.Sprintf("%s or more in %d of them", number.FromLog(s.lowestHigh, 3), s.high))
	}
	if s.low > 0 {
		sides = append(sides, fmt.Sprintf("%s or less in %d of them", number.FromLog(s.highestLow, 3), s.low))
	}
	return strings.Join(sides, ", and ")
}
