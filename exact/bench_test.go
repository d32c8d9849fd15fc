package exact_test

import (
	"cmp"
	"math"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func solveOften(b *testing.B, s game.Scenario) (value float64, each time.Duration) {
	for b.Loop() {
		value = kit.Must(exact.Solve(background, s, exact.Options{})).Value
	}
	return value, b.Elapsed() / time.Duration(b.N)
}

// BenchmarkSolve compares with the times that PRISM 4.10's explicit engine took on a two-core machine.
func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		protocol      string
		arrivals      game.Arrivals
		n, d, horizon int64
		prismSeconds  float64
	}{
		{"dynamic-2ch", game.Batch, 16, 64, 400, 24},
		{"static-2ch", game.Batch, 6, 12, 60, 90},
		{"dynamic-2ch", game.Free, 4, 6, 36, 202},
		{"dynamic", game.Free, 3, 6, 48, 11},
	} {
		b.Run(c.protocol+"-"+c.arrivals.String(), func(b *testing.B) {
			_, each := solveOften(b, game.Scenario{Protocol: kit.Protocol(c.protocol), N: c.n, D: c.d, Horizon: c.horizon, Arrivals: c.arrivals})
			b.ReportMetric(c.prismSeconds/each.Seconds(), "x-PRISM")
		})
	}
}

func BenchmarkReach(b *testing.B) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 256, D: 1024, Horizon: 4000, Arrivals: game.Batch}
	value, each := solveOften(b, s)
	start := time.Now()
	if want := tripleLoop(int(s.N), int(s.D), int(s.Horizon)); !kit.Close(value, want, 1e-9) {
		b.Fatalf("the solver gives %v, the triple loop %v", value, want)
	}
	b.ReportMetric(time.Since(start).Seconds(), "plain-s")
	b.ReportMetric(float64(time.Since(start))/float64(each), "x-plain")
}

func TestSolveAgreesWithTheTripleLoop(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 60, D: 333, Horizon: 450, Arrivals: game.Batch}
	want := tripleLoop(int(s.N), int(s.D), int(s.Horizon))
	var first float64
	for _, workers := range []int{1, 2, 7} {
		got := kit.Must(exact.Solve(background, s, exact.Options{Workers: workers})).Value
		if first = cmp.Or(first, got); got != first || !kit.Close(got, want, 1e-11) {
			t.Errorf("%d workers give %v, one gives %v, and the triple loop %v", workers, got, first, want)
		}
	}
}

// tripleLoop is the optimum for a batch of dynamic-2ch as one would write it for that case alone.
func tripleLoop(n, d, horizon int) float64 {
	var now, later [][]float64
	for range n + 1 {
		now, later = append(now, make([]float64, d+1)), append(later, make([]float64, d+1))
	}
	for t := horizon; t >= 1; t-- {
		x := float64(t)
		for k := 1; k <= n; k++ {
			alone := func(p float64) float64 { return float64(k) * p * math.Pow(1-p, float64(k-1)) }
			a, b := alone(1/x), alone(min(1, 2*math.Log2(x)/x))
			two := a * b * float64(k-1) / float64(k)
			none := (1 - a) * (1 - b)
			same, less, least, out := later[k], later[k-1], later[max(0, k-2)], now[k]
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

func BenchmarkEvaluate(b *testing.B) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 60, D: 100}
	for b.Loop() {
		kit.Must(exact.Evaluate(background, s, kit.Strategy("prefix", s), exact.Options{}))
	}
}
