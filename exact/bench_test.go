package exact_test

import (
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
			s := game.Scenario{Protocol: kit.Protocol(c.protocol), N: c.n, D: c.d, Horizon: c.horizon}
			s.Arrivals = c.arrivals
			_, each := solveOften(b, s)
			b.ReportMetric(c.prismSeconds/each.Seconds(), "x-PRISM")
		})
	}
}

func BenchmarkReach(b *testing.B) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 256, D: 1024, Horizon: 4000, Arrivals: game.Batch}
	value, each := solveOften(b, s)
	start := time.Now()
	want := tripleLoop(int(s.N), int(s.D), int(s.Horizon))
	if !kit.Close(value, want, 1e-9) {
		b.Fatalf("the solver gives %v, the triple loop %v", value, want)
	}
	b.ReportMetric(time.Since(start).Seconds(), "plain-s")
	b.ReportMetric(float64(time.Since(start))/float64(each), "x-plain")
}

func BenchmarkEvaluate(b *testing.B) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 60, D: 100}
	for b.Loop() {
		kit.Must(exact.Evaluate(background, s, kit.Strategy("prefix", s), exact.Options{}))
	}
}
