package exact

import "slices"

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
		m.spread = slices.Insert(m.spread, 0, make([]float64, m.least-least)...)
		m.least = least
	}
	missing := least + len(from.spread) - m.least - len(m.spread)
	if missing > 0 {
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
		m.spread = m.spread[1:]
		m.least++
	}
	for len(m.spread) > 1 && m.spread[len(m.spread)-1] < negligible {
		m.spread = m.spread[:len(m.spread)-1]
	}
}

// negligible is far enough below 1e-300 to leave such a tail nine digits.
const negligible = 1e-315
