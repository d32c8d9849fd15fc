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
	var tail float64
	for value, p := range slices.Backward(d) {
		if tail += p; tail > (1-q)*(1+1e-12) {
			return int64(value)
		}
	}
	return int64(max(0, slices.IndexFunc(d, func(p float64) bool { return p > 0 })))
}

// mass is the probability of a situation. Where the metric is a sum of gains, it is spread over
// the sum so far, which spares the situations a counter.
type mass struct {
	total float64
	// spread holds the probabilities of the sums from least on.
	least  int
	spread []float64
}

// add takes in a share of another mass that has gained something.
func (m *mass) add(from *mass, share float64, gain int) {
	m.total += from.total * share
	if from.spread == nil {
		return
	}
	least := from.least + gain
	if m.spread == nil {
		m.least = least
	} else if least < m.least {
		m.spread, m.least = slices.Insert(m.spread, 0, make([]float64, m.least-least)...), least
	}
	if missing := least + len(from.spread) - m.least - len(m.spread); missing > 0 {
		m.spread = append(m.spread, make([]float64, missing)...)
	}
	into := m.spread[least-m.least:][:len(from.spread)]
	for i, p := range from.spread {
		into[i] += p * share
	}
}

// trim drops the ends of the spread that have underflowed.
func (m *mass) trim() {
	for len(m.spread) > 1 && m.spread[0] < negligible {
		m.spread, m.least = m.spread[1:], m.least+1
	}
	for len(m.spread) > 1 && m.spread[len(m.spread)-1] < negligible {
		m.spread = m.spread[:len(m.spread)-1]
	}
}

// negligible is far enough below 1e-300 to leave such a tail nine digits.
const negligible = 1e-315
