// Package stats turns samples into estimates with honest intervals.
package stats

import "math"

// Moments accumulates a mean and a variance (Welford's method).
type Moments struct {
	Count, Mean float64
	// Squares is the sum of squared distances from the mean.
	Squares float64
}

// Add counts a value with a weight, its number of occurrences.
func (m *Moments) Add(x, weight float64) {
	m.Count += weight
	gap := x - m.Mean
	m.Mean += gap * weight / m.Count
	m.Squares += weight * gap * (x - m.Mean)
}

// StdErr is the standard error of the mean, and 0 for fewer than two values.
func (m Moments) StdErr() float64 {
	if m.Count < 2 {
		return 0
	}
	return math.Sqrt(max(0, m.Squares) / (m.Count - 1) / m.Count)
}
