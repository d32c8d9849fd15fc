package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// bets are the gamblers of BettingLimit: the share of their wealth that they stake on each value, and
// their part of the starting capital. The boldest gains most from values that agree, and one 0 ruins it.
var bets = []struct{ stake, capital float64 }{{1, 0.5}, {0.8, 0.2}, {0.5, 0.15}, {0.25, 0.1}, {0.1, 0.05}}

// BettingLimit is a limit that the common mean of independent, non-negative values lies below with chance
// at most alpha, whatever their distributions. That chance covers all looks at a growing list together.
//
// Staking on value/m is a fair game if m is the mean, so by Ville's inequality the wealth ever reaches
// 1/alpha with chance at most alpha. The limit is the largest m at which it does.
func BettingLimit(values []float64, alpha float64) float64 {
	// The limit is sought within a factor of e^span below the largest value.
	const span, halvings = 700, 60
	if len(values) == 0 || slices.Max(values) == 0 {
		return 0
	}
	largest := slices.Max(values)
	shares := make([]float64, len(values))
	for i, value := range values {
		shares[i] = value / largest
	}
	isRefuted := func(logMean float64) bool { return logWealth(shares, math.Exp(logMean)) >= -math.Log(alpha) }
	low, high := float64(-span), 0.0
	if !isRefuted(low) {
		return 0
	}
	for range halvings {
		middle := (low + high) / 2
		if isRefuted(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return largest * math.Exp(low)
}

func logWealth(values []float64, mean float64) float64 {
	each := make([]float64, len(bets))
	for i, bet := range bets {
		each[i] = math.Log(bet.capital)
		for _, value := range values {
			each[i] += math.Log(1 - bet.stake + bet.stake*value/mean)
		}
	}
	return floats.LogSumExp(each)
}
