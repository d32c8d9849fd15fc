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
