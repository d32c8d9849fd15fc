package exact

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Senders is Count nodes that each send with probability P.
type Senders struct {
	Count int64
	P     float64
}

// SlotResult is one unjammed slot's probabilities beside the bounds of lemma 2.1.
type SlotResult struct {
	Silence, Success, Collision float64
	// Contention is the sum of the sending probabilities.
	Contention float64
	// The lemma's bounds. The two lower ones are promised only if LowerBoundsApply.
	SilenceAtLeast, SuccessAtLeast, SuccessAtMost float64
	// LowerBoundsApply says that every node's probability is at most 1/2.
	LowerBoundsApply bool
}

// Slot computes one slot. Each probability keeps its relative accuracy, however small it is.
func Slot(nodes ...Senders) (SlotResult, error) {
	split := slot.Nobody
	r := SlotResult{LowerBoundsApply: true}
	for i, n := range nodes {
		if !(n.P >= 0 && n.P <= 1) || n.Count < 0 || n.Count > game.MaxCount {
			return SlotResult{}, fmt.Errorf(
				"entry %d needs a probability from 0 to 1 and a count from 0 to 1e15, not %v and %d", i+1, n.P, n.Count)
		}
		split = split.With(slot.SplitOf(slot.RateOf(n.P), float64(n.Count)))
		r.Contention += float64(n.Count) * n.P
		r.LowerBoundsApply = r.LowerBoundsApply && (n.P <= 0.5 || n.Count == 0)
	}
	r.Silence = split.None
	r.Success = split.One
	r.Collision = min(1, split.Several)
	r.SilenceAtLeast = math.Exp2(-2 * r.Contention)
	r.SuccessAtLeast = min(r.SilenceAtLeast, r.Contention/4)
	r.SuccessAtMost = math.Exp(math.Log(r.Contention) + 1 - r.Contention)
	return r, nil
}
