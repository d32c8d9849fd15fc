package answer

import "fmt"

// Verification is the answer of verify.
type Verification struct {
	Head
	Thorough   bool        `json:"thorough"`
	Statements []Statement `json:"statements"`
}

// Statement is how one statement of the paper stands.
type Statement struct {
	// ID is the paper's number, with a word where a statement has several parts.
	ID      string `json:"id"`
	Says    string `json:"says"`
	Verdict string `json:"verdict"`
	// Measured is the extreme ratio that was seen, and Constant the pinned limit on it: an upper one
	// unless Lower is set.
	Measured *float64 `json:"measured,omitempty"`
	Constant *float64 `json:"constant,omitempty"`
	Lower    bool     `json:"lower,omitempty"`
	Evidence string   `json:"evidence"`
	// Finding marks a statement that is known to fail as it is written, and gives the witness.
	Finding string `json:"finding,omitempty"`
}

// Limit is the measured ratio beside its pinned constant.
func (s Statement) Limit() string {
	if s.Measured == nil || s.Constant == nil {
		return ""
	}
	relation := map[bool]string{false: "<=", true: ">="}[s.Lower]
	if *s.Measured != *s.Constant && (*s.Measured > *s.Constant) != s.Lower {
		relation = "vs"
	}
	return fmt.Sprintf("%s %s %s", Short(*s.Measured, 3), relation, Short(*s.Constant, 3))
}

// Text is the answer for people.
func (v *Verification) Text() string {
	var p page
	rows := [][]string{{"statement", "verdict", "seen, pinned", "what it says, and the evidence"}}
	for _, s := range v.Statements {
		rows = append(rows, []string{s.ID, s.Verdict, s.Limit(), s.Says}, []string{"", "", "", "  " + s.Evidence})
	}
	p.table(rows)
	for _, s := range v.Statements {
		if s.Finding != "" {
			p.heading("Finding, ", s.ID, ": ", s.Finding)
		}
	}
	p.heading("A pinned constant is tested at a few sizes, against the adversaries found there. That can refute")
	p.line("the constant, but neither prove nor refute an O(...). docs/paper.md gives the method.")
	p.notes(v.Head)
	return p.String()
}
