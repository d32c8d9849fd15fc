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
	if p < 0x1p-9 {
		// The series is exact to the last bit here, and several times faster.
		square := p * p
		return p + square*(1./2+p*(1./3)+square*(1./4+p*(1./5)+square*(1./6)))
	}
	return -math.Log1p(-p)
}

// Plus adds count nodes of a rate to a sum.
func (sum Rate) Plus(node Rate, count float64) Rate {
	return Rate{sum.P + count*node.P, sum.Hazard + count*node.Hazard, sum.Odds + count*node.Odds}
}

// Success is the probability that exactly one node of a sum sends.
func (sum Rate) Success() float64 {
	if sum.Odds >= 2*Sure || sum.Odds == 0 {
		return 0
	}
	if sum.Odds >= Sure {
		return math.Exp(-sum.Hazard)
	}
	return min(1, math.Exp(-sum.Hazard)*sum.Odds)
}

// SuccessOf is the probability that a given node of a sum is the only one to send.
func (sum Rate) SuccessOf(node Rate) float64 {
	if node.Odds == 0 || sum.Odds >= Sure && node.Odds < Sure {
		return 0
	}
	return sum.Success() * (node.Odds / sum.Odds)
}

// Silence is the probability that no node of a sum sends.
func (sum Rate) Silence() float64 {
	if sum.Odds >= Sure {
		return 0
	}
	return math.Exp(-sum.Hazard)
}
