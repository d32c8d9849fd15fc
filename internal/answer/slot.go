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
		HeadOf("slot"), Figure{Value: &r.Success, Method: files.Exact},
		r.Silence, r.Collision, r.Contention, r.SilenceAtLeast, r.SuccessAtLeast, r.SuccessAtMost, r.LowerBoundsApply,
	}
}

// Text is the answer for people.
func (s *Slot) Text() string {
	var p page
	lower := func(formula string, bound float64) string {
		if !s.LowerBoundsApply {
			return "(at least " + formula + ": does not apply)"
		}
		return "at least " + formula + " = " + Short(bound, 6)
	}
	p.line("contention p = ", Short(s.Contention, 12))
	p.line()
	p.table([][]string{
		{"", "exact", "lemma 2.1"},
		{"silence", Short(s.Silence, 12), lower("4^-p", s.SilenceAtLeast)},
		{"success", Short(*s.Value, 12), lower("min(4^-p, p/4)", s.SuccessAtLeast)},
		{"", "", "at most p*e^(1-p) = " + Short(s.SuccessAtMost, 6)},
		{"collision", Short(s.Collision, 12), ""},
	})
	if !s.LowerBoundsApply {
		p.heading("The two lower bounds need every node's probability to be at most 1/2.")
	}
	return p.String()
}
