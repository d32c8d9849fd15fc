package exact

import (
	"context"
	"errors"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// Here each config has thousands of outcomes, so a limit that is checked only by the config or by
// the layer is overrun many times.
func TestALimitIsKeptWithinALayer(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("restart-2ch"), N: 64, D: 4, Horizon: 9}
	v := newSolver(context.Background(), s, Options{Objective: game.Objective{Metric: game.MaxSends}, MaxMemory: DefaultMaxMemory, MaxWork: 3e7, Progress: func(float64) {}})
	if _, err := v.solve(s.Horizon); !errors.Is(err, game.ErrTooLarge) || v.work > 4e7 {
		t.Errorf("%v after %.2g steps", err, v.work)
	}
}

func TestASteepStartFarBelowTheLimitIsNoReasonToRefuse(t *testing.T) {
	for _, c := range []struct {
		bytes, factor float64
		refused       bool
	}{{30 << 20, 200, false}, {30 << 20, 1e6, true}, {1 << 30, 8, true}, {1 << 30, 2, false}, {0, 1e9, false}} {
		if got := outlook(c.bytes, c.factor, DefaultMaxMemory) > 1.5*DefaultMaxMemory; got != c.refused {
			t.Errorf("%+v: refused is %v", c, got)
		}
	}
}
