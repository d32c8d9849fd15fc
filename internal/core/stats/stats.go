// Package stats turns samples into estimates with honest intervals.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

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

// Student is the value that Student's t exceeds with probability alpha.
func Student(alpha, freedom float64) float64 {
	// From here on the normal distribution is as good.
	const nearlyNormal = 1e5
	if freedom > nearlyNormal {
		return distuv.UnitNormal.Quantile(1 - alpha)
	}
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - alpha)
}

// LowerLimit is the Clopper-Pearson limit that a probability lies below with chance at most alpha.
func LowerLimit(hits, runs int64, alpha float64) float64 {
	switch hits {
	case 0:
		return 0
	case runs:
		return math.Pow(alpha, 1/float64(runs))
	}
	return distuv.Beta{Alpha: float64(hits), Beta: float64(runs - hits + 1)}.Quantile(alpha)
}

// UpperLimit is the Clopper-Pearson limit that a probability lies above with chance at most alpha.
func UpperLimit(hits, runs int64, alpha float64) float64 {
	switch hits {
	case runs:
		return 1
	case 0:
		return -math.Expm1(math.Log(alpha) / float64(runs))
	}
	return distuv.Beta{Alpha: float64(hits + 1), Beta: float64(runs - hits)}.Quantile(1 - alpha)
}
