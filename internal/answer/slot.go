package answer

import (
	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/format/files"
)

// Slot is the answer of slot. Its value is the probability of a success.
type Slot struct {
	Head
	Figure
	Silence          float64 `json:"silence"`
	Collision        float64 `json:"collision"`
	Contention       float64 `json:"contention"`
	SilenceAtLeast   float64 `json:"silence_at_least"`
	SuccessAtLeast   float64 `json:"success_at_least"`
	SuccessAtMost    float64 `json:"success_at_most"`
	LowerBoundsApply bool    `json:"lower_bounds_apply"`
}

// NewSlot converts the engine's result.
func NewSlot(r exact.SlotResult) *Slot {
	return &Slot{
		Head:             HeadOf("slot"),
		Figure:           Figure{Value: &r.Success, Method: files.Exact},
		Silence:          r.Silence,
		Collision:        r.Collision,
		Contention:       r.Contention,
		SilenceAtLeast:   r.SilenceAtLeast,
		SuccessAtLeast:   r.SuccessAtLeast,
		SuccessAtMost:    r.SuccessAtMost,
		LowerBoundsApply: r.LowerBoundsApply,
	}
}
