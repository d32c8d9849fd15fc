package lone

import (
	"context"
	"errors"
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// ErrTooFew says that no trickle is possible.
var ErrTooFew = errors.New("these nodes cannot keep the contention at log t for even 4 slots; raise n, or take a protocol that sends more")

// Trickle is a way to hold off the first success: a burst in slot 1, then arrivals at a steady rate.
type Trickle struct {
	Burst int64
	// Rate is the expected number of arrivals in each slot.
	Rate float64
	// Slots is the t for which the nodes are meant to last, and Level is log t, the contention to keep.
	Slots int64
	Level float64
}

// PlanTrickle finds the longest trickle that n nodes pay for, given that the first d slots are jammed.
//
// A node sends S(τ) times in its first τ slots, so arrivals at a rate r give contention r·S(τ) in
// slot τ. The rate makes that log t at the end, and the burst makes up what is missing before.
func PlanTrickle(ctx context.Context, p game.Protocol, n, d int64) (best Trickle, err error) {
	// The curves are kept at ages a few percent apart, each probability as a mean over its stretch.
	type point struct{ age, sends, p float64 }
	points, sends, due := []point{{}}, 0.0, int64(4)
	err = Marginals(ctx, p, 2e7, func(t int64, marginal float64) bool {
		if sends += marginal; t < due {
			return true
		}
		last := points[len(points)-1]
		points, due = append(points, point{float64(t), sends, (sends - last.sends) / (float64(t) - last.age)}), t+2*(1+t/128)
		level := math.Log2(float64(t))
		rate, burst := level/sends, 1.0
		for _, q := range points[1:] {
			if missing := level - rate*q.sends; q.age > float64(d) && q.p > 0 && missing > 0 {
				burst = max(burst, missing/q.p)
			}
		}
		if math.Ceil(burst)+rate*float64(t) <= float64(n) {
			best = Trickle{int64(math.Ceil(burst)), rate, t, level}
		}
		// A protocol that hardly backs off could be held for ever, so the plan stops at 400 slots a node.
		return t/400 < n && (t < 4*best.Slots+64 || best.Slots == 0 && t < min(n, 1<<16))
	})
	if err == nil && best.Slots == 0 {
		err = ErrTooFew
	}
	return best, err
}
