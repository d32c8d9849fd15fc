package text

import (
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Limit is a statement's measured ratio beside its pinned constant.
func Limit(s answer.Statement) string {
	if s.Measured == nil || s.Constant == nil {
		return ""
	}
	seen, pinned := *s.Measured, *s.Constant
	relation := "vs"
	if s.Lower && seen >= pinned {
		relation = ">="
	} else if !s.Lower && seen <= pinned {
		relation = "<="
	}
	return number.Short(seen, 3) + " " + relation + " " + number.Short(pinned, 3)
}

// Findings has a line for each statement that is known to fail as it is written.
func Findings(v *answer.Verification) []string {
	var lines []string
	for _, s := range v.Statements {
		if s.Finding != "" {
			lines = append(lines, "Finding, "+s.ID+": "+s.Finding)
		}
	}
	return lines
}

func (p *page) verification(v *answer.Verification) {
	rows := [][]string{{"statement", "verdict", "seen, pinned", "what it says, and the evidence"}}
	for _, s := range v.Statements {
		rows = append(rows, []string{s.ID, s.Verdict, Limit(s), s.Says})
		rows = append(rows, []string{"", "", "", "  " + s.Evidence})
	}
	p.table(rows)
	for _, finding := range Findings(v) {
		p.heading(finding)
	}
	p.heading("A pinned constant is tested at a few sizes, against the adversaries found there. That can refute")
	p.line("the constant, but neither prove nor refute an O(...). docs/paper.md gives the method.")
	p.notes(v.Head)
}
