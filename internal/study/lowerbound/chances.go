package lowerbound

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// logSmallestFloat is about the logarithm of the smallest float that has all its digits.
const logSmallestFloat = -700

// logAdd is ln(e^a + e^b).
func logAdd(a, b float64) float64 {
	const beyondLastDigit = 40
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) || b < a-beyondLastDigit {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}

// chances gathers slots, by the logarithms of their chances of a success and of their contentions.
type chances struct {
	// sum is the logarithm of the sum of the chances, and bound that of lemma 2.1's bounds on them.
	sum, bound float64
	// hazard is minus the logarithm of the probability of no success, if the slots are independent.
	hazard float64
}

func newChances() chances { return chances{sum: math.Inf(-1), bound: math.Inf(-1)} }

func (c *chances) add(logChance, logContention float64) {
	c.sum = logAdd(c.sum, logChance)
	c.bound = logAdd(c.bound, logContention+1-math.Exp(logContention))
	if logChance > logSmallestFloat {
		c.hazard += slot.Hazard(min(1, math.Exp(logChance)))
	}
}

// some is the logarithm of the probability of a success in any of the independent slots.
func (c *chances) some() float64 {
	// Down here the sum is the probability, and the hazard lacks the terms that were too small for it.
	const logTiny = -600
	if c.sum < logTiny {
		return c.sum
	}
	return math.Log(-math.Expm1(-c.hazard))
}

// needUnlikelySuccess adds the step in which lemma 2.1 keeps the chance of a success within a limit.
func (in *instance) needUnlikelySuccess(slots chances, limit string, logLimit float64) {
	in.need("so by lemma 2.1 a success is unlikely: at most "+limit,
		slots.bound <= logLimit,
		"its bounds add up to "+shortExp(slots.bound))
}
