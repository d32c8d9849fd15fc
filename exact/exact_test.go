package exact_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/strategies"
)

func TestSlotKeepsItsAccuracyAtTheEdges(t *testing.T) {
	for _, c := range []struct {
		nodes []exact.Senders
		want  [3]float64
	}{
		{[]exact.Senders{{1e15, 1e-15}}, [3]float64{1 / math.E, 1 / math.E, 1 - 2/math.E}},
		{[]exact.Senders{{1e15, 1e-100}}, [3]float64{1, 1e-85, 5e-171}},
		{[]exact.Senders{{1, 1e-150}, {1, 1e-150}}, [3]float64{1, 2e-150, 1e-300}},
		{[]exact.Senders{{1, 1}, {3, 1e-30}}, [3]float64{0, 1, 3e-30}},
		{[]exact.Senders{{1e15, 1}}, [3]float64{0, 0, 1}},
		{[]exact.Senders{{1e15, 0}}, [3]float64{1, 0, 0}},
		{[]exact.Senders{{1000, 0.5}}, [3]float64{0x1p-1000, 1000 * 0x1p-1000, 1}},
	} {
		r := kit.Must(exact.Slot(c.nodes...))
		for i, got := range []float64{r.Silence, r.Success, r.Collision} {
			if !kit.Close(got, c.want[i], 1e-12) {
				t.Errorf("%v: got %+v, want %v", c.nodes, r, c.want)
			}
		}
	}
	above := kit.Must(exact.Slot(exact.Senders{Count: 1, P: 0.51}))
	half := kit.Must(exact.Slot(exact.Senders{Count: 9, P: 0.5}))
	if above.LowerBoundsApply || !half.LowerBoundsApply {
		t.Error("the lower bounds apply up to 1/2 and no further")
	}
}

func TestTailsKeepTheirAccuracyNear1eMinus300(t *testing.T) {
	const c, slots = 6.0, 190_000
	s := game.Scenario{Protocol: kit.Must(protocols.New("clog", protocols.Params{"c": c})), N: 1, D: 40}
	want := big.NewFloat(1).SetPrec(200)
	k := 40.0
	floor := big.NewFloat(1e-200)
	for want.Cmp(floor) > 0 && k < slots {
		k++
		want.Mul(want, big.NewFloat(1-c*math.Log2(k)/k))
	}
	wanted, _ := want.Float64()
	o := exact.Options{Objective: game.Objective{Tail: true, Exceeds: k}}
	got := kit.Must(exact.Evaluate(background, s, kit.Strategy("prefix", s), o))
	if !kit.Close(got.Value, wanted, 1e-9) || got.Truncated {
		t.Errorf("P(active > %v) = %+v, want %v", k, got.Figure, wanted)
	}

	// A lone node that is jammed throughout sends in all of 165 slots with probability 1/165!.
	s = game.Scenario{Protocol: kit.Protocol("beb"), N: 1, D: 165, Horizon: 165}
	o.Objective = game.Objective{Metric: game.MaxSends, Tail: true, Exceeds: 164}
	evaluated := kit.Must(exact.Evaluate(background, s, kit.Strategy("prefix", s), o)).Value
	solved := kit.Must(exact.Solve(background, s, o)).Value
	if !kit.Close(evaluated, 1/math.Gamma(166), 1e-9) || !kit.Close(solved, evaluated, 1e-9) {
		t.Errorf("got %v and %v, want %v", evaluated, solved, 1/math.Gamma(166))
	}
}

func TestOnlyMeansThatSettleArePlainNumbers(t *testing.T) {
	for _, c := range []struct {
		protocol  string
		d         int64
		metric    game.Metric
		truncated bool
	}{
		{"beb", 1, game.ActiveSlots, true},
		{"beb", 0, game.ActiveSlots, false},
		{"dynamic-2ch", 3, game.ActiveSlots, false},
		{"dynamic", 7, game.TotalSends, false},
	} {
		s := game.Scenario{Protocol: kit.Protocol(c.protocol), N: 1, D: c.d}
		o := exact.Options{Objective: game.Objective{Metric: c.metric}}
		solution := kit.Must(exact.Solve(background, s, o))
		result := kit.Must(exact.Evaluate(background, s, solution.Policy, o))
		if solution.Truncated != c.truncated || result.Truncated != c.truncated {
			t.Errorf("%+v: solved %+v, evaluated %+v", c, solution.Figure, result.Figure)
		}
		s.Horizon = 3000
		if !c.truncated && !kit.Close(solution.Value, kit.Must(exact.Solve(background, s, o)).Value, 1e-9) {
			t.Errorf("%+v: %v had not settled", c, solution.Value)
		}
	}
}

func TestPrunedProbabilityIsAccountedFor(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("static-2ch"), N: 5, Horizon: 40}
	whole := kit.Must(exact.Evaluate(background, s, &strategies.Rules{}, exact.Options{}))
	pruned := kit.Must(exact.Evaluate(background, s, &strategies.Rules{}, exact.Options{Prune: 1e-5}))
	bracketed := pruned.Value <= whole.Value && whole.Value <= pruned.Value+40*pruned.Pruned
	if whole.Pruned > 0 || !pruned.Truncated || !agree(pruned.Distribution.Above(-1), 1) || !bracketed {
		t.Errorf("whole %+v; pruned %+v, dropping %v", whole.Figure, pruned.Figure, pruned.Pruned)
	}
}

// A small limit makes the engine drop and rebuild its model many times.
func TestRenewingTheModelChangesNothing(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 6, D: 9, Horizon: 400}
	eve := kit.Strategy("burst:size=2,gap=3", s)
	run := func(memory int64) float64 {
		return kit.Must(exact.Evaluate(background, s, eve, exact.Options{MaxMemory: memory})).Value
	}
	small := run(4 << 20)
	large := run(0)
	if !agree(small, large) {
		t.Errorf("%v and %v", small, large)
	}
}

func TestSuccessesBySlot(t *testing.T) {
	// Two beb nodes collide in slot 3. One wins slot 4 with 1/2; slot 5 has 1/3 after that, or else 4/9.
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 2}
	eve := kit.Must(strategies.NewSchedule([]strategies.Arrival{{Slot: 3, Nodes: 2}}, nil))
	got := kit.Must(exact.Successes(background, s, eve, 5, exact.Options{})).Distribution
	for i, want := range []float64{5. / 18, 1./3 + 2./9, 1. / 6} {
		if len(got) != 3 || !agree(got[i], want) {
			t.Fatalf("got %v", got)
		}
	}
}

func TestQuantiles(t *testing.T) {
	d := exact.Distribution{0, 0.5, 0.4, 0, 0.1}
	for q, want := range map[float64]int64{0: 1, 0.5: 1, 0.51: 2, 0.9: 2, 0.95: 4, 1: 4} {
		if got := d.Quantile(q); got != want {
			t.Errorf("Quantile(%v) = %d, want %d", q, got, want)
		}
	}
}

func TestLargeProblemsAreRefusedAndLongOnesInterrupted(t *testing.T) {
	small := exact.Options{MaxMemory: 16 << 20, Objective: game.Objective{Metric: game.MaxSends}}
	ended, cancel := context.WithCancel(background)
	cancel()
	for _, s := range []game.Scenario{
		{Protocol: kit.Protocol("dynamic"), N: 40, D: 100},
		{Protocol: kit.Protocol("static-2ch"), N: 1e15, D: 1e15},
		{Protocol: kit.Protocol("beb"), N: 1e9, Horizon: 3},
	} {
		if _, err := exact.Solve(background, s, small); !errors.Is(err, game.ErrTooLarge) {
			t.Errorf("Solve, n = %d: %v", s.N, err)
		}
		if _, err := exact.Evaluate(background, s, &strategies.Rules{}, small); !errors.Is(err, game.ErrTooLarge) {
			t.Errorf("Evaluate, n = %d: %v", s.N, err)
		}
	}
	s := game.Scenario{Protocol: kit.Protocol("static"), N: 8, D: 8}
	_, solveErr := exact.Solve(ended, s, exact.Options{})
	_, err := exact.Evaluate(ended, s, &strategies.Rules{}, exact.Options{})
	if !errors.Is(err, context.Canceled) || !errors.Is(solveErr, context.Canceled) {
		t.Errorf("got %v and %v", err, solveErr)
	}
}
