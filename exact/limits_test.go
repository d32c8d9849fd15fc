package exact

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

// Here each config has thousands of outcomes, so a limit that is checked only by the config or by
// the layer is overrun many times.
func TestALimitIsKeptWithinALayer(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("restart-2ch"), N: 64, D: 4, Horizon: 9}
	o := Options{Objective: game.Objective{Metric: game.MaxSends}, MaxWork: 3e7}
	kit.Must(0, o.validate())
	v := kit.Must(newSolver(context.Background(), s, o))
	_, err := v.solve(s.Horizon)
	if limitMet(err) != game.CutByWork || v.work > 4e7 {
		t.Errorf("%v after %.2g steps", err, v.work)
	}
}

func TestASteepStartFarBelowTheLimitIsNoReasonToRefuse(t *testing.T) {
	for _, c := range []struct {
		bytes, factor float64
		refused       bool
	}{
		{30 << 20, 200, false},
		{30 << 20, 1e6, true},
		{1 << 30, 8, true},
		{1 << 30, 2, false},
		{0, 1e9, false},
	} {
		got := outlook(c.bytes, c.factor, DefaultMaxMemory) > 1.5*DefaultMaxMemory
		if got != c.refused {
			t.Errorf("%+v: refused is %v", c, got)
		}
	}
}

// The layers of a windowed protocol swell at the start of each window. Both of these need under 200 MiB.
func TestASwellingThatPassesIsNoReasonToRefuse(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	s := game.Scenario{Protocol: kit.Protocol("window-beb"), N: 32, D: 64, Horizon: 448, Arrivals: game.Batch}
	if _, err := Solve(context.Background(), s, Options{}); err != nil {
		t.Errorf("Solve: %v", err)
	}
	s = game.Scenario{Protocol: kit.Protocol("sawtooth"), N: 128, Horizon: 70}
	if _, err := Evaluate(context.Background(), s, &strategies.Rules{}, Options{}); err != nil {
		t.Errorf("Evaluate: %v", err)
	}
}

func TestATrendIsNotGivenAsAFigure(t *testing.T) {
	o := Options{MaxMemory: DefaultMaxMemory}
	err := o.check(context.Background(), usage{bytes: 50 << 40, situations: 1000, slot: 9}, expected)
	const want = "it has 1,000 situations by slot 10, and is on course to pass the limit of 4.0 GiB"
	if !errors.Is(err, game.ErrTooLarge) || !strings.HasSuffix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}
