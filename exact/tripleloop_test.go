package exact_test

import (
	"cmp"
	"math"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestSolveAgreesWithTheTripleLoop(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 60, D: 333, Horizon: 450, Arrivals: game.Batch}
	want := tripleLoop(int(s.N), int(s.D), int(s.Horizon))
	var first float64
	for _, workers := range []int{1, 2, 7} {
		got := kit.Must(exact.Solve(background, s, exact.Options{Workers: workers})).Value
		first = cmp.Or(first, got)
		if got != first || !kit.Close(got, want, 1e-11) {
			t.Errorf("%d workers give %v, one gives %v, and the triple loop %v", workers, got, first, want)
		}
	}
}

// tripleLoop is the optimum for a batch of dynamic-2ch as one would write it for that case alone.
func tripleLoop(n, d, horizon int) float64 {
	var now, later [][]float64
	for range n + 1 {
		now = append(now, make([]float64, d+1))
		later = append(later, make([]float64, d+1))
	}
	for t := horizon; t >= 1; t-- {
		x := float64(t)
		for k := 1; k <= n; k++ {
			alone := func(p float64) float64 { return float64(k) * p * math.Pow(1-p, float64(k-1)) }
			a := alone(1 / x)
			b := alone(min(1, 2*math.Log2(x)/x))
			two := a * b * float64(k-1) / float64(k)
			none := (1 - a) * (1 - b)
			same, less, least := later[k], later[k-1], later[max(0, k-2)]
			out := now[k]
			for budget := range out {
				best := none*same[budget] + (1-none-two)*less[budget] + two*least[budget]
				if budget >= 1 {
					if v := (1-b)*same[budget-1] + b*less[budget-1]; v > best {
						best = v
					}
					if v := (1-a)*same[budget-1] + a*less[budget-1]; v > best {
						best = v
					}
				}
				if budget >= 2 && same[budget-2] > best {
					best = same[budget-2]
				}
				out[budget] = 1 + best
			}
		}
		now, later = later, now
	}
	return later[n][d]
}
