package lowerbound

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
)

func protocol(name string) game.Protocol {
	source, err := os.ReadFile("../../../examples/protocols/" + name + ".yaml")
	if err != nil || name == "dynamic" {
		return kit.Protocol(name)
	}
	return kit.Must(protocols.Parse(name, source, nil))
}

func try(name string, against game.Protocol, size int64) (*Result, error) {
	return kit.Must(Find(name)).Run(context.Background(), Options{Protocol: against, Ladder: []int64{size}})
}

func run(name, against string, size int64) *Result {
	return kit.Must(try(name, protocol(against), size))
}

func lastStep(r *Result) Step { return r.Steps[len(r.Steps)-1] }

// The general engine knows nothing of the formulas here.
func TestFormulasAgreeWithTheExactEngine(t *testing.T) {
	for _, name := range []string{"beb", "dynamic", "sawtooth", "ethernet", "polynomial", "root", "mwu"} {
		evaluate := func(n, d, horizon int64, spec string, o game.Objective) float64 {
			s := game.Scenario{Protocol: protocol(name), N: n, D: d, Horizon: horizon}
			options := exact.Options{Objective: o, OnlyMetric: true}
			return kit.Must(exact.Evaluate(t.Context(), s, kit.Strategy(spec, s), options)).Value
		}
		for _, c := range []struct {
			construction string
			size         int64
			want         float64
		}{
			{"random-jam", 42, evaluate(1, 20, 43, "random-jam:t=42", noSuccessBy(42))},
			{"prefix-jam", 100, evaluate(1, 100, 100, "prefix", game.Objective{Metric: game.TotalSends})},
			{"bursts", 11, 1 - evaluate(9, 0, 4, "bursts", noSuccessBy(3))},
		} {
			got := run(c.construction, name, c.size)
			if math.Abs(got.Value-c.want) > 1e-11*c.want+1e-15 || got.Method != figure.Exact {
				t.Errorf("%s against %s: %v, want %v", c.construction, name, got.Figure, c.want)
			}
			if got.Confirmation != Agrees && got.Confirmation != TooRare {
				t.Errorf("%s against %s: %+v", c.construction, name, lastStep(got))
			}
		}
	}
}

func TestTheDilemmaHasBothHorns(t *testing.T) {
	for name, pays := range map[string]bool{"beb": false, "dynamic": true} {
		r := run("random-jam", name, 10_000)
		if r.Dilemma.SendsEnough != pays || (r.Dilemma.TimeBound == Holds) != pays || !r.Bites {
			t.Errorf("%s: %s", name, r.Dilemma.Outcome)
		}
	}
}

func TestQuadratureGivesTheHarmonicSum(t *testing.T) {
	const d, eulerGamma = 1e12, 0.5772156649015329
	got := run("prefix-jam", "beb", d)
	want := math.Log(d) + eulerGamma
	if math.Abs(got.Value-want) > got.Error || got.Error > 1e-5 {
		t.Errorf("%v ± %v, want %v", got.Value, got.Error, want)
	}
}

func TestQuadratureIsWithinItsStatedError(t *testing.T) {
	const d = 3_000_001
	for _, name := range []string{"dynamic", "static"} {
		p := protocol(name)
		state := p.Start()
		var want float64
		for range d {
			want += p.Send(state)[0]
			state = p.Next(state, game.Feedback{})
		}
		got := run("prefix-jam", name, d)
		if got.Method != figure.Approximate || math.Abs(got.Value-want) > got.Error {
			t.Errorf("%s: %v ± %v, want %v", name, got.Value, got.Error, want)
		}
	}
}

func TestAGameTooLongToConfirmIsSkipped(t *testing.T) {
	always := kit.Must(protocols.Parse("always", []byte("send: 1"), nil))
	r := kit.Must(try("prefix-jam", always, 1e12))
	if !kit.Close(r.Value, 1e12, 1e-12) || lastStep(r).Standing != Informs {
		t.Errorf("%v, %+v", r.Figure, lastStep(r))
	}
}

func TestPigeonhole(t *testing.T) {
	// 2^-16 is 16^-4 exactly, and belongs to the first interval, so the second is empty.
	for size, nodes := range map[int64]string{16: fmt.Sprint(1 << 24), 100: "1" + strings.Repeat("0", 36)} {
		r := run("pigeonhole", "halving", size)
		if r.Nodes.String() != nodes || !r.Bites {
			t.Errorf("t = %d: %s nodes, want %s", size, r.Nodes, nodes)
		}
	}
	// With 3^6 nodes of beb, only slot 3 counts: 729·(1/3)·(2/3)^728.
	got := run("pigeonhole", "beb", 3).Value
	want := 243 * math.Pow(2./3, 728)
	if !kit.Close(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := try("pigeonhole", protocol("halving"), 2000); !errors.Is(err, game.ErrTooLarge) {
		t.Errorf("probabilities that underflow: %v", err)
	}
}

func TestTrickleCostsMoreANodeAsNGrows(t *testing.T) {
	small := run("trickle", "dynamic", 32)
	large := run("trickle", "dynamic", 256)
	if !large.Bites || large.Per(256).Low < 1.2*small.Per(32).High {
		t.Errorf("%v at n = 32, and %v at n = 256", small.Figure, large.Figure)
	}
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		name, protocol string
		size           int64
		want           string
	}{
		{"random-jam", "dynamic-2ch", 100, "has two"},
		{"bursts", "static", 100, "needs free arrivals"},
		{"trickle", "static", 100, "needs free arrivals"},
		{"random-jam", "beb", 3, "too small"},
		{"bursts", "beb", 3, "too small"},
		{"pigeonhole", "beb", 2, "too small"},
		{"prefix-jam", "beb", 1, "too small"},
		{"trickle", "beb", 2, "too small"},
		{"random-jam", "beb", 1e12, "too large"},
	} {
		_, err := try(c.name, protocol(c.protocol), c.size)
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
