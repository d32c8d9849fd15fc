package witness

import (
	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
)

// loadRecord reads a witness, or a claim file as a witness without a strategy.
func loadRecord(path, kind string, protocol game.Protocol) (Witness, error) {
	stored, err := files.LoadRecord(path, kind, protocol)
	if err != nil {
		return Witness{}, err
	}
	s, o, err := stored.Resolve()
	if err != nil {
		return Witness{}, err
	}
	w := Witness{Scenario: s, Objective: o, Strategy: stored.Strategy, Result: Result(stored.Result)}
	if stored.Claim != nil {
		w.Claim = loadedClaim(stored.Claim, s, o.Metric)
	}
	return w, nil
}

func loadedClaim(stored *files.Claim, s game.Scenario, m game.Metric) *bounds.RecordedClaim {
	verdict, judged := stored.VerdictIndex()
	return &bounds.RecordedClaim{
		Claim: bounds.Claim{
			Scenario:  s,
			Metric:    m,
			Shape:     bounds.Shape(stored.Shape),
			Constant:  stored.Constant,
			Beta:      stored.Beta,
			ErrorRate: stored.ErrorRate,
		},
		Judged:  judged,
		Verdict: bounds.Verdict(verdict),
		Recipe:  bounds.Recipe(stored.Recipe),
	}
}

// stored is the witness in the words of its file.
func (w Witness) stored() *files.Witness {
	stored := &files.Witness{Strategy: w.Strategy, Result: files.Result(w.Result)}
	stored.Describe(w.Scenario, w.Objective)
	if w.Claim != nil {
		stored.Claim = storedClaim(*w.Claim)
	}
	return stored
}

func storedClaim(c bounds.RecordedClaim) *files.Claim {
	stored := &files.Claim{
		Constant:  c.Claim.Constant,
		Shape:     string(c.Claim.Shape),
		Beta:      c.Claim.Beta,
		ErrorRate: c.Claim.ErrorRate,
		Recipe:    files.Recipe(c.Recipe),
	}
	if c.Judged {
		stored.Verdict = c.Verdict.String()
	}
	return stored
}
