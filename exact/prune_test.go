package exact

import (
	"context"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func mostSendsAbove(threshold float64) Options {
	objective := game.Objective{Metric: game.MaxSends, Tail: true, Exceeds: threshold}
	return Options{Objective: objective, MaxMemory: DefaultMaxMemory, Progress: func(float64) {}}
}

func TestTheUnionBoundsHoldTheTail(t *testing.T) {
	kit.Check(t, 50, func(t *rapid.T) {
		s := kit.DrawScenario(t, 3, 6, 8)
		s.Interference = 0
		s.Arrivals = game.Batch
		eve := kit.Strategy(rapid.SampledFrom([]string{"prefix", "last", "random"}).Draw(t, "eve"), s)
		o := mostSendsAbove(float64(rapid.IntRange(0, 16).Draw(t, "halves")) / 2)
		want := kit.Must(Evaluate(context.Background(), s, eve, o)).Value
		u := unionOf(context.Background(), s, eve, o, usualLongWork)
		if u.Value > want*(1+1e-12) || u.high < want*(1-1e-12) {
			t.Fatalf("%v is not within %+v", want, u)
		}
	})
}

func TestNodesThatComeApartHaveNoUnionBounds(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 3, D: 2, Horizon: 12, Arrivals: game.Free}
	u := unionOf(context.Background(), s, kit.Strategy("burst:size=1,gap=2", s), mostSendsAbove(2), usualLongWork)
	if u.Value != 0 {
		t.Errorf("got %+v", u)
	}
}

// hasty is a pruner that starts to prune after so much work, and counts its attempts.
func hasty(s game.Scenario, o Options, longWork float64, attempts *int) *pruner {
	eve := kit.Strategy("prefix", s)
	q := kit.Must(questionAbout(metric.Of(o.Objective.Metric)))
	start := func() *forward {
		*attempts++
		return newForward(context.Background(), s, eve, q, o)
	}
	estimate := func(float64) union { return unionOf(context.Background(), s, eve, o, usualLongWork) }
	return &pruner{options: o, longWork: longWork, start: start, estimate: estimate}
}

func TestATinyTailThatDoesNotFitIsAnsweredByItsBounds(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 4, D: 40, Arrivals: game.Batch}
	var attempts int
	r := kit.Must(hasty(s, mostSendsAbove(70), 1e7, &attempts).run())
	if attempts != 1 || r.Work > 5e8 || !r.Cutoff.Has(game.CutByPruning) || len(r.Warnings) != 1 {
		t.Errorf("%d attempts and %.2g steps gave %+v, %v", attempts, r.Work, r.Figure, r.Warnings)
	}
	o := mostSendsAbove(70)
	o.Objective.Metric = game.FirstSends
	one := kit.Must(Evaluate(context.Background(), s, kit.Strategy("prefix", s), o))
	if !kit.Close(r.Value/one.Value, 4, 1e-9) {
		t.Errorf("got %v, where one node has %v", r.Value, one.Value)
	}
}

func TestPruningKeepsATinyTailThatFits(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 2, D: 10, Horizon: 60, Arrivals: game.Batch}
	o := mostSendsAbove(26)
	var attempts int
	want := kit.Must(hasty(s, o, usualLongWork, &attempts).run())
	for _, estimates := range []bool{true, false} {
		attempts = 0
		p := hasty(s, o, 1, &attempts)
		if !estimates {
			p.estimate = nil
		}
		got := kit.Must(p.run())
		if got.Truncated || !kit.Close(got.Value/want.Value, 1, 1e-10) || (attempts == 1) != estimates {
			t.Errorf("estimates %v: %d attempts gave %+v, want %v", estimates, attempts, got.Figure, want.Value)
		}
	}
}

func TestAttemptsShareTheWorkAndKeepTheLastAnswer(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 2, D: 10, Horizon: 60, Arrivals: game.Batch}
	o := mostSendsAbove(26)
	var attempts int
	p := hasty(s, o, 1, &attempts)
	p.estimate = nil
	whole := kit.Must(p.run())
	o.MaxWork = 0.8 * whole.Work
	got := kit.Must(hasty(s, o, 1, &attempts).run())
	bracketed := got.Value <= whole.Value && whole.Value <= got.Value+got.Pruned
	if got.Cutoff != game.CutByPruning|game.CutByWork || got.Work >= whole.Work || !bracketed {
		t.Errorf("got %+v after %.3g steps; the whole takes %.3g", got.Figure, got.Work, whole.Work)
	}
}
