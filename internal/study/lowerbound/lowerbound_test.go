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
	if text, err := os.ReadFile("../../../examples/protocols/" + name + ".yaml"); err == nil && name != "dynamic" {
		return kit.Must(protocols.Parse(name, text, nil))
	}
	return kit.Protocol(name)
}

func try(name, against string, size int64) (*Result, error) {
	return kit.Must(Find(name)).Run(context.Background(), Options{Protocol: protocol(against), Ladder: []int64{size}})
}

func run(name, against string, size int64) *Result {
	return kit.Must(try(name, against, size))
}

// The general engine knows nothing of the formulas here.
func TestFormulasAgreeWithTheExactEngine(t *testing.T) {
	for _, name := range []string{"beb", "dynamic", "sawtooth", "ethernet", "polynomial", "root", "mwu"} {
		evaluate := func(n, d, horizon int64, spec string, o game.Objective) float64 {
			s := game.Scenario{Protocol: protocol(name), N: n, D: d, Horizon: horizon}
			return kit.Must(exact.Evaluate(context.Background(), s, kit.Strategy(spec, s), exact.Options{Objective: o, OnlyMetric: true})).Value
		}
		for construction, c := range map[string]struct {
			size int64
			want float64
		}{
			"random-jam": {42, evaluate(1, 20, 43, "random-jam:t=42", noSuccessBy(42))},
			"prefix-jam": {100, evaluate(1, 100, 100, "prefix", game.Objective{Metric: game.TotalSends})},
			"bursts":     {11, 1 - evaluate(9, 0, 4, "bursts", noSuccessBy(3))},
		} {
			got := run(construction, name, c.size)
			if math.Abs(got.Value-c.want) > 1e-11*c.want+1e-15 || got.Method != "exact" {
				t.Errorf("%s against %s: %v, want %v", construction, name, got.Figure, c.want)
			}
			if last := got.Steps[len(got.Steps)-1]; last.Standing != Holds {
				t.Errorf("%s against %s: %+v", construction, name, last)
			}
		}
	}
}

func TestTheDilemmaHasBothHorns(t *testing.T) {
	for name, pays := range map[string]bool{"beb": false, "dynamic": true} {
		if r := run("random-jam", name, 10_000); r.Dilemma.SendsEnough != pays || r.Dilemma.MeetsTimeBound != pays || !r.Bites {
			t.Errorf("%s: %s", name, r.Dilemma.Outcome)
		}
	}
}

func TestQuadratureIsWithinItsStatedError(t *testing.T) {
	const d = 1e12
	if got, want := run("prefix-jam", "beb", d), math.Log(d)+0.5772156649015329; math.Abs(got.Value-want) > got.Error || got.Error > 1e-5 {
		t.Errorf("beb: %v ± %v, want %v", got.Value, got.Error, want)
	}
	for _, name := range []string{"dynamic", "static"} {
		p, want := protocol(name), 0.0
		state := p.Start()
		for range 3_000_001 {
			want, state = want+p.Send(state)[0], p.Next(state, game.Feedback{})
		}
		if got := run("prefix-jam", name, 3_000_001); got.Method != figure.Approximate || math.Abs(got.Value-want) > got.Error {
			t.Errorf("%s: %v ± %v, want %v", name, got.Value, got.Error, want)
		}
	}
}

func TestAGameTooLongToConfirmIsSkipped(t *testing.T) {
	always := kit.Must(protocols.Parse("always", []byte("send: 1"), nil))
	r := kit.Must(kit.Must(Find("prefix-jam")).Run(context.Background(), Options{Protocol: always, Ladder: []int64{1e12}}))
	if last := r.Steps[len(r.Steps)-1]; !kit.Close(r.Value, 1e12, 1e-12) || last.Standing != Informs {
		t.Errorf("%v, %+v", r.Figure, last)
	}
}

func TestPigeonhole(t *testing.T) {
	// 2^-16 is 16^-4 exactly, and belongs to the first interval, so the second is empty.
	for size, nodes := range map[int64]string{16: fmt.Sprint(1 << 24), 100: "1" + strings.Repeat("0", 36)} {
		if r := run("pigeonhole", "halving", size); r.Nodes.String() != nodes || !r.Bites {
			t.Errorf("t = %d: %s nodes, want %s", size, r.Nodes, nodes)
		}
	}
	// With 3^6 nodes of beb, only slot 3 counts: 729·(1/3)·(2/3)^728.
	if got, want := run("pigeonhole", "beb", 3).Value, 243*math.Pow(2./3, 728); !kit.Close(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := try("pigeonhole", "halving", 2000); !errors.Is(err, game.ErrTooLarge) {
		t.Errorf("probabilities that underflow: %v", err)
	}
}

func TestTrickleCostsMoreANodeAsNGrows(t *testing.T) {
	small, large := run("trickle", "dynamic", 32), run("trickle", "dynamic", 256)
	if !large.Bites || large.Low/256 < 1.2*small.High/32 {
		t.Errorf("%v at n = 32, and %v at n = 256", small.Figure, large.Figure)
	}
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		name, protocol string
		size           int64
		want           string
	}{
		{"random-jam", "dynamic-2ch", 100, "has two"}, {"bursts", "static", 100, "needs free arrivals"}, {"trickle", "static", 100, "needs free arrivals"},
		{"random-jam", "beb", 3, "too small"}, {"bursts", "beb", 3, "too small"}, {"pigeonhole", "beb", 2, "too small"},
		{"prefix-jam", "beb", 1, "too small"}, {"trickle", "beb", 2, "too small"}, {"random-jam", "beb", 1e12, "too large"},
	} {
		if _, err := try(c.name, c.protocol, c.size); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
