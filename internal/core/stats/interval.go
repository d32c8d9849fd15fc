package stats

import "math"

// EachSide is the probability that the truth lies beyond one given end of a 95% interval.
const EachSide = 0.025

// MeanInterval is Student's 95% interval for the mean of a cost, which is never negative. Fewer than
// two runs bound nothing, and give 0 and +Inf.
func MeanInterval(mean, stdErr float64, runs int64) (low, high float64) {
	if runs < 2 {
		return 0, math.Inf(1)
	}
	margin := Student(EachSide, float64(runs-1)) * stdErr
	return max(0, mean-margin), mean + margin
}

// ProportionInterval is the Clopper-Pearson 95% interval for a probability.
func ProportionInterval(hits, runs int64) (low, high float64) {
	return LowerLimit(hits, runs, EachSide), UpperLimit(hits, runs, EachSide)
}

// WeightedInterval is the 95% interval of a probability that is the mean of weighted replications.
// Those are skewed to the right, so it is Student's interval of the logarithm.
func WeightedInterval(mean, stdErr float64, replications int) (low, high float64) {
	if mean == 0 || replications < 2 {
		return 0, 1
	}
	factor := math.Exp(Student(EachSide, float64(replications-1)) * stdErr / mean)
	return min(mean/factor, 1), min(mean*factor, 1)
}
