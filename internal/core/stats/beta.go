package stats

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// beta is the beta distribution, on the scale u = log(odds / (a/b)).
//
// gonum's quantile is wrong in the far tails, and its distribution function loses the digits of a
// probability near 1. On this scale the density is smooth and log-concave, with its peak at 0, so
// one quadrature and Newton's method serve every size and level.
type beta struct{ a, b float64 }

// logDensity is relative to the peak.
func (d beta) logDensity(u float64) float64 {
	if d.a > d.b {
		d = beta{d.b, d.a}
		u = -u
	}
	return d.a*u - (d.a+d.b)*math.Log1p(d.a/(d.a+d.b)*math.Expm1(u))
}

// logPeak is the logarithm of the density at 0.
func (d beta) logPeak() float64 {
	leading := math.Log(d.a*d.b/(d.a+d.b)/(2*math.Pi)) / 2
	return leading + stirlingError(d.a+d.b) - stirlingError(d.a) - stirlingError(d.b)
}

// stirlingError is what Stirling's formula lacks of log Γ(x).
func stirlingError(x float64) float64 {
	const seriesFrom = 20
	if x < seriesFrom {
		logGamma, _ := math.Lgamma(x)
		return logGamma - (x-0.5)*math.Log(x) + x - math.Log(2*math.Pi)/2
	}
	y := 1 / (x * x)
	return (1.0/12 - y*(1.0/360-y*(1.0/1260-y/1680))) / x
}

// panelWidth is a stretch below u over which the density is close to a polynomial.
func (d beta) panelWidth(u float64) float64 {
	const widest, mostFall, bendWeight = 2.5, 20, 4
	x := d.a / (d.a + d.b*math.Exp(-u))
	rest := d.b / (d.b + d.a*math.Exp(u))
	slope := d.a*rest - d.b*x
	bend := math.Sqrt((d.a + d.b) * x * rest)
	return min(widest, mostFall/(math.Abs(slope)+bendWeight*bend))
}

// gaussRule is the Gauss-Legendre rule for the interval from 0 to 1.
var gaussRule = func() (rule struct{ nodes, weights [16]float64 }) {
	quad.Legendre{}.FixedLocations(rule.nodes[:], rule.weights[:], 0, 1)
	return rule
}()

// tailRatio is the probability below u, divided by the density at u.
func (d beta) tailRatio(u float64) (sum float64) {
	const negligibleFall = 34
	top := d.logDensity(u)
	for top-d.logDensity(u) < negligibleFall {
		width := d.panelWidth(u)
		if u-width == u {
			return sum + width
		}
		for i, node := range gaussRule.nodes {
			sum += width * gaussRule.weights[i] * math.Exp(d.logDensity(u-width*node)-top)
		}
		u -= width
	}
	return sum
}

// quantile is the u that has a probability below it.
func (d beta) quantile(p float64) float64 {
	// Each step squares the error, so a step this small leaves none.
	const mostSteps, settled = 100, 1e-7
	switch {
	case p <= 0:
		return math.Inf(-1)
	case p > 0.5:
		return -beta{d.b, d.a}.quantile(1 - p)
	}
	target := math.Log(p) - d.logPeak()
	u := d.firstGuess(p)
	for range mostSteps {
		ratio := d.tailRatio(u)
		excess := d.logDensity(u) + math.Log(ratio) - target
		u -= excess * ratio
		if !(math.Abs(excess) > settled) {
			break
		}
	}
	return u
}

// firstGuess takes the distribution for a normal one, except that with a small b the density falls
// as exp(-b·exp(-u)).
func (d beta) firstGuess(p float64) float64 {
	z := math.Sqrt(-2 * math.Log(2*p))
	spread := z * math.Sqrt(1/d.a+1/d.b)
	return -math.Log1p(spread + spread*spread/2)
}
