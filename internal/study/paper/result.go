package paper

import (
	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
)

// Result is how the paper's statements stand.
type Result struct {
	Thorough bool
	// Statements is in the paper's order.
	Statements []Statement
	Notes      []string
}

// Statement is how one statement of the paper stands.
type Statement struct {
	// ID is the paper's number, with a word where a statement has several parts.
	ID   string
	Kind Kind
	// Says is what the paper says, and Tested the finite form of it that the verdict is about.
	Says, Tested string
	Verdict      bounds.Verdict
	// Ratio is nil for a statement without a constant.
	Ratio *Ratio
	// Median is an upper bound's second and tighter test, of the median game.
	Median *Ratio
	// Tails lists the sizes at which weighted games tested the chance of exceeding Ratio's limit.
	Tails []Tail
	// Control is nil for a wording that is known to fail.
	Control  *Control
	Evidence string
	// Finding marks a wording that is known to fail, and says what follows from that.
	Finding  string
	Warnings []game.Warning
}

// Control is a false statement, put through the procedure of a row to show that this can fail.
type Control struct {
	Tested, Evidence string
	Rejected         bool
}

// Tail is the verdict of weighted games on the claim that a constant is exceeded with at most (N+D)^-2.
type Tail struct {
	N, D    int64
	Verdict bounds.Verdict
}

// Ratio is the extreme ratio of a quantity to its bound that was seen, with the pinned limit on it.
type Ratio struct {
	Seen, Pinned float64
	// IsFloor says that the limit is a lower one.
	IsFloor bool
	// Truncated says that games were cut off, so that Seen is only a lower bound.
	Truncated bool
}

// Verdict is Violated if any statement is, else Inconclusive if any is, and else NotRefuted.
// The known findings do not count.
func (r *Result) Verdict() bounds.Verdict {
	overall := bounds.NotRefuted
	for _, s := range r.Statements {
		if s.Finding == "" {
			overall = weaker(overall, s.Verdict)
		}
	}
	return overall
}
