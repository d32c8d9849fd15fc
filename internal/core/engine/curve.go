package engine

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// terms is the number of coefficients of a curve. It reproduces 1/x on a block to about 1e-15.
const terms = 12

// curve is a rate as a polynomial, from the constant term up.
type curve [terms]slot.Rate

// moments holds the sums of the powers of some nodes' positions.
type moments [terms]float64

// binomials[i][k] is i+k choose i.
var binomials = func() (table [terms][terms]float64) {
	for i := range terms {
		table[i][0] = 1
		for k := 1; k < terms; k++ {
			table[i][k] = table[i][k-1] * float64(i+k) / float64(k)
		}
	}
	return table
}()

func (m *moments) add(position, count float64) {
	for i := range m {
		m[i] += count
		count *= position
	}
}

func (c *curve) at(x float64) slot.Rate {
	// Two chains of half the length run side by side.
	square := x * x
	even, odd := c[terms-2], c[terms-1]
	for i := terms - 4; i >= 0; i -= 2 {
		even = c[i].Plus(even, square)
		odd = c[i+1].Plus(odd, square)
	}
	return even.Plus(odd, x)
}

// ceiling bounds the probability from -1 to 1.
func (c *curve) ceiling() (p float64) {
	for _, term := range c {
		p += math.Abs(term.P)
	}
	return p
}

// addShifted adds from(position + scale·x) to c(x), for each of the nodes that have those moments.
func (c *curve) addShifted(from *curve, nodes *moments, scale float64) {
	power := 1.0
	for i := range c {
		var sum slot.Rate
		weights := &binomials[i]
		for k := range terms - i {
			sum = sum.Plus(from[i+k], weights[k]*nodes[k])
		}
		c[i] = c[i].Plus(sum, power)
		power *= scale
	}
}

// curveThrough interpolates, by Newton's divided differences.
func curveThrough(xs [terms]float64, rates curve) (c curve) {
	for order := 1; order < terms; order++ {
		for i := terms - 1; i >= order; i-- {
			rates[i] = slot.Rate{}.Plus(rates[i].Plus(rates[i-1], -1), 1/(xs[i]-xs[i-order]))
		}
	}
	for i := terms - 1; i >= 0; i-- {
		for k := terms - 1; k > 0; k-- {
			c[k] = c[k-1].Plus(c[k], -xs[i])
		}
		c[0] = rates[i].Plus(c[0], -xs[i])
	}
	return c
}

// matches reports whether a curve's value is a rate, but for rounding. The tolerance is a tenth of
// that within which a rule takes two numbers to be equal.
func matches(value, rate slot.Rate) bool {
	const tolerance = 1e-13
	return math.Abs(value.P-rate.P) <= tolerance*rate.P &&
		math.Abs(value.Hazard-rate.Hazard) <= tolerance*rate.Hazard &&
		math.Abs(value.Odds-rate.Odds) <= tolerance*rate.Odds
}
