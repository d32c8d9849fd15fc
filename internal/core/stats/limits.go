package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Student is the value that Student's t exceeds with probability alpha.
func Student(alpha, freedom float64) float64 {
	// From here on the normal distribution has the same digits.
	const normal = 1e19
	switch {
	case alpha > 0.5:
		return -Student(1-alpha, freedom)
	case freedom > normal:
		return -distuv.UnitNormal.Quantile(alpha)
	}
	// freedom/(freedom + t²) has this distribution, and its odds are freedom/t².
	return math.Exp(-beta{freedom / 2, 0.5}.quantile(2*alpha) / 2)
}

// LowerLimit is the Clopper-Pearson limit that a probability lies below with chance at most alpha.
func LowerLimit(hits, runs int64, alpha float64) float64 {
	switch {
	case hits <= 0:
		return 0
	case hits >= runs:
		return math.Pow(alpha, 1/float64(runs))
	}
	d := beta{float64(hits), float64(runs - hits + 1)}
	return d.a / (d.a + d.b*math.Exp(-d.quantile(alpha)))
}

// UpperLimit is the Clopper-Pearson limit that a probability lies above with chance at most alpha.
func UpperLimit(hits, runs int64, alpha float64) float64 {
	switch {
	case hits >= runs:
		return 1
	case hits <= 0:
		return -math.Expm1(math.Log(alpha) / float64(runs))
	}
	// This is the lower limit of the misses, which spares forming 1 - alpha.
	d := beta{float64(runs - hits), float64(hits + 1)}
	return d.b / (d.b + d.a*math.Exp(d.quantile(alpha)))
}
