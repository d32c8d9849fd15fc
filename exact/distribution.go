package exact

import "slices"

// Distribution holds the probability of each value from 0 on.
type Distribution []float64

// Mean is the expected value.
func (d Distribution) Mean() (mean float64) {
	for value, p := range slices.Backward(d) {
		mean += float64(value) * p
	}
	return mean
}

// Above is the probability of a value strictly above k. It sums the tail itself, so it keeps its
// relative accuracy however small it is.
func (d Distribution) Above(k float64) (tail float64) {
	for value := len(d) - 1; value >= 0 && float64(value) > k; value-- {
		tail += d[value]
	}
	return min(tail, 1)
}

// Quantile is the smallest value that is not exceeded with probability at least q.
func (d Distribution) Quantile(q float64) int64 {
	const rounding = 1e-12
	var tail float64
	for value, p := range slices.Backward(d) {
		tail += p
		if tail > (1-q)*(1+rounding) {
			return int64(value)
		}
	}
	return int64(max(0, slices.IndexFunc(d, func(p float64) bool { return p > 0 })))
}
