package text

import (
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func (p *page) slot(s *answer.Slot) {
	const valueDigits, boundDigits = 12, 6
	atLeast := func(formula string, bound float64) string {
		if !s.LowerBoundsApply {
			return "(at least " + formula + ": does not apply)"
		}
		return "at least " + formula + " = " + number.Short(bound, boundDigits)
	}
	p.line("contention p = ", number.Short(s.Contention, valueDigits))
	p.line()
	p.table([][]string{
		{"", "exact", "lemma 2.1"},
		{"silence", number.Short(s.Silence, valueDigits), atLeast("4^-p", s.SilenceAtLeast)},
		{"success", number.Short(*s.Value, valueDigits), atLeast("min(4^-p, p/4)", s.SuccessAtLeast)},
		{"", "", "at most p*e^(1-p) = " + number.Short(s.SuccessAtMost, boundDigits)},
		{"collision", number.Short(s.Collision, valueDigits), ""},
	})
	if !s.LowerBoundsApply {
		p.heading("The two lower bounds need every node's probability to be at most 1/2.")
	}
}
