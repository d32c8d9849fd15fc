package slot

import "math"

// Split is the probabilities that none, one and several of some nodes send. Each is summed from
// positive terms, never taken as one minus the rest, so each keeps its relative accuracy.
type Split struct{ None, One, Several float64 }

// Nobody is the split of no nodes.
var Nobody = Split{None: 1}

const (
	nearUnderflow = 0x1p-1000
	// safeDifference is the least Several that a subtraction gives accurately.
	safeDifference = 0.01
	// negligibleTerm is a share of a sum that rounding loses.
	negligibleTerm = 0x1p-60
)

// SplitOf is the split of count nodes with one rate.
func SplitOf(rate Rate, count float64) Split {
	switch {
	case count == 0 || rate.P == 0:
		return Nobody
	case count == 1:
		return Split{1 - rate.P, rate.P, 0}
	case rate.P == 1:
		return Split{Several: 1}
	}
	s := Split{None: decay(count * rate.Hazard)}
	s.One = s.None * count * rate.Odds
	if s.None < nearUnderflow {
		s.One = math.Exp(math.Log(count*rate.Odds) - count*rate.Hazard)
	}
	s.Several = 1 - s.None - s.One
	if s.Several > safeDifference {
		return s
	}
	s.Several = 0
	term := s.One
	for k := 1.0; k < count && term > s.Several*negligibleTerm; k++ {
		term *= rate.Odds * (count - k) / (k + 1)
		s.Several += term
	}
	return s
}

// With is the split of two independent sets of nodes together.
func (a Split) With(b Split) Split {
	return Split{
		None:    a.None * b.None,
		One:     a.None*b.One + a.One*b.None,
		Several: a.Several + a.One*(b.One+b.Several) + a.None*b.Several,
	}
}

// Binomial is the distribution of the number of senders among count nodes that send with probability p.
func Binomial(count int, p float64) []float64 {
	pmf := make([]float64, count+1)
	// Working outward from the mode cannot overflow, and what underflows is below 1e-308.
	mode := min(count, int(float64(count+1)*p))
	pmf[mode] = 1
	sum := 1.0
	for k := mode; k < count && pmf[k] > 0; k++ {
		pmf[k+1] = pmf[k] * (float64(count-k) * p / (float64(k+1) * (1 - p)))
		sum += pmf[k+1]
	}
	for k := mode; k > 0 && pmf[k] > 0; k-- {
		pmf[k-1] = pmf[k] * (float64(k) * (1 - p) / (float64(count-k+1) * p))
		sum += pmf[k-1]
	}
	for k := range pmf {
		pmf[k] /= sum
	}
	return pmf
}

// Convolve is the distribution of the sum of two independent counts.
func Convolve(a, b []float64) []float64 {
	sum := make([]float64, len(a)+len(b)-1)
	for i, p := range a {
		if p > 0 {
			for j, q := range b {
				sum[i+j] += p * q
			}
		}
	}
	return sum
}
