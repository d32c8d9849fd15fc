package text

import (
	"strings"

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
	if s.Truncated {
		return "at least " + number.Short(seen, 3) + " vs " + number.Short(pinned, 3)
	}
	return number.Short(seen, 3) + " " + relation + " " + number.Short(pinned, 3)
}

// StatementName is a row's kind and number, such as "claim 4.5.1". An older answer has no kinds.
func StatementName(s answer.Statement) string { return strings.TrimSpace(s.Kind + " " + s.ID) }

// Control says how a row's negative control fared. It is empty if there is none.
func Control(s answer.Statement) string {
	switch {
	case s.Control == nil:
		return ""
	case s.Control.Rejected:
		return "rejected: " + s.Control.Tested + " (" + s.Control.Evidence + ")"
	}
	return "NOT rejected, so this row cannot pass: " + s.Control.Tested + " (" + s.Control.Evidence + ")"
}

// Findings has a line for each wording that is known to fail.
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
	rows := [][]string{{"statement", "verdict", "seen, pinned", "what the paper says, what was tested, and the evidence"}}
	for _, s := range v.Statements {
		rows = append(rows, []string{StatementName(s), s.Verdict, Limit(s), s.Says})
		if s.Tested != "" {
			rows = append(rows, []string{"", "", "", "  tested: " + s.Tested})
		}
		rows = append(rows, []string{"", "", "", "  " + s.Evidence})
		if s.Control != nil {
			rows = append(rows, []string{"", "", "", "  control " + Control(s)})
		}
		for _, warning := range s.Warnings {
			rows = append(rows, []string{"", "", "", "  " + Warning(warning)})
		}
	}
	p.table(rows)
	for _, finding := range Findings(v) {
		p.heading(finding)
	}
	p.heading("A verdict is about what was tested. The pinned constants are jamhunt's, not the paper's: small sizes")
	p.line("pin them, and larger ones test them against the adversaries found there. That can refute a constant,")
	p.line("but neither prove nor refute an O(...). docs/paper.md gives the method.")
	p.notes(v.Head)
}
