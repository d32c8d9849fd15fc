// Package slot holds the arithmetic of one slot that the engines share.
package slot

import "math"

// Sure stands for the infinite odds of a node that sends for certain. It swallows any sum of finite
// odds, so a sum tells at a glance whether none, one or several such nodes are present.
const Sure = 0x1p200

// Rate is a sending probability in the forms that add up over nodes.
type Rate struct {
	// P adds up to the contention.
	P float64
	// Hazard is -ln(1-P), and 0 where P is 1.
	Hazard float64
	// Odds is P/(1-P), and Sure where P is 1.
	Odds float64
}

// RateOf converts a probability from 0 to 1.
func RateOf(p float64) Rate {
	if p == 1 {
		return Rate{P: 1, Odds: Sure}
	}
	return Rate{P: p, Hazard: Hazard(p), Odds: p / (1 - p)}
}

// Hazard is -ln(1-p).
func Hazard(p float64) float64 {
	// The series are exact to rounding where they are used, and several times faster than math.Log1p.
	if p < 0x1p-9 {
		square := p * p
		return p + square*(1./2+p*(1./3)+square*(1./4+p*(1./5)+square*(1./6)))
	}
	if p < 1./8 {
		s := p / (2 - p) // the hazard is 2·atanh(s)
		x := s * s
		return 2*s + 2*s*x*(1./3+x*(1./5)+x*x*(1./7+x*(1./9)+x*x*(1./11+x*(1./13))))
	}
	return -math.Log1p(-p)
}

// Plus adds count nodes of a rate to a sum.
func (sum Rate) Plus(node Rate, count float64) Rate {
	// The conversions forbid fused multiply-adds, so that every loop over cohorts rounds alike.
	return Rate{
		P:      sum.P + float64(count*node.P),
		Hazard: sum.Hazard + float64(count*node.Hazard),
		Odds:   sum.Odds + float64(count*node.Odds),
	}
}

// Success is the probability that exactly one node of a sum sends.
func (sum Rate) Success() float64 {
	if sum.Odds >= 2*Sure || sum.Odds == 0 {
		return 0
	}
	if sum.Odds >= Sure {
		return decay(sum.Hazard)
	}
	if p := decay(sum.Hazard) * sum.Odds; p < 1 {
		return p
	}
	return 1
}

// SuccessOf is the probability that a given node of a sum is the only one to send.
func (sum Rate) SuccessOf(node Rate) float64 {
	if node.Odds == 0 || sum.Odds >= Sure && node.Odds < Sure {
		return 0
	}
	return sum.Success() * (node.Odds / sum.Odds)
}

// decayTable holds exp(-x) for x below decayRange, at decaySteps points to a unit.
const (
	decayRange = 32
	decaySteps = 64
)

var decayTable = func() (table [decayRange * decaySteps]float64) {
	for i := range table {
		table[i] = math.Exp(-float64(i) / decaySteps)
	}
	return table
}()

// decay is exp(-x) for x ≥ 0, to a few units in the last place, in a third of math.Exp's time.
func decay(x float64) float64 {
	if x >= float64(len(decayTable))/decaySteps {
		return math.Exp(-x)
	}
	i := int(x * decaySteps)
	y := float64(i)/decaySteps - x
	square := y * y
	return decayTable[i] * (1 + y + square*(1./2+y*(1./6)+square*(1./24+y*(1./120)+square*(1./720))))
}
