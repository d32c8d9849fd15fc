package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func logNormal(sigma float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return math.Exp(sigma*r.NormFloat64() - sigma*sigma/2) }
}

// shareAbove is the share of lists of values with mean 1 whose limit passes a level at any look.
func shareAbove(draw func(*rand.Rand) float64, level, alpha float64, looks, lists int) float64 {
	const batch, scale = 16, 1e-200
	r := rand.New(rand.NewPCG(1, 2))
	var count float64
	for range lists {
		var values []float64
		for range looks {
			for range batch {
				values = append(values, scale*draw(r))
			}
			if BettingLimit(values, alpha) > scale*level {
				count++
				break
			}
		}
	}
	return count / float64(lists)
}

func TestTheBettingLimitHoldsForAnyDistribution(t *testing.T) {
	const alpha = 0.1
	coin := func(p float64) func(*rand.Rand) float64 {
		return func(r *rand.Rand) float64 { return math.Floor(r.Float64()+p) / p }
	}
	for name, draw := range map[string]func(*rand.Rand) float64{
		"constant":          coin(1),
		"seldom 0":          coin(0.9),
		"mostly 0":          coin(0.02),
		"log-normal":        logNormal(0.5),
		"wide log-normal":   logNormal(3),
		"infinite variance": func(r *rand.Rand) float64 { return math.Pow(1-r.Float64(), -1/1.1) / 11 },
	} {
		share := shareAbove(draw, 1, alpha, 3, 200)
		t.Logf("%s: wrong in %.3f of the lists", name, share)
		if share > alpha {
			t.Errorf("%s: that is above %v", name, alpha)
		}
	}
}

func TestTheBettingLimitShowsAnExcess(t *testing.T) {
	const alpha = 0.001 / 12
	for _, c := range []struct {
		factor, sigma float64
		looks         int
	}{{2.2, 0.15, 1}, {2, 0.3, 2}, {1.2, 0.15, 6}, {100, 2, 1}} {
		if share := shareAbove(logNormal(c.sigma), 1/c.factor, alpha, c.looks, 50); share < 0.9 {
			t.Errorf("%+v: shown in only %v of the lists", c, share)
		}
	}
	if limit := BettingLimit([]float64{0, 0}, alpha); limit != 0 {
		t.Errorf("zeros give %v", limit)
	}
}
