package paper

import (
	"fmt"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/strategies"
)

// The statements whose wording matters.

// asWritten is dynamic as the proof of lemma 3.3 words it: a node that has heard its first success
// in slot T starts in slot T+2, whatever it hears in between.
type asWritten struct{ game.Protocol }

func (p asWritten) Next(s game.State, f game.Feedback) game.State {
	next := p.Protocol.Next(s, f)
	if s[nodestate.Mode] == nodestate.ModeWait && s[nodestate.Age] == 1 {
		next[nodestate.Mode] = nodestate.ModeFirst
	}
	return next
}

func (v *verifier) synchronisation() error {
	// With c = 2 a young node sends for certain, so the shortest history would be longer.
	p, err := protocols.New("dynamic", protocols.Params{"c": 1})
	if err != nil {
		return err
	}
	mended := agreement(p, "3.3", "after a success all nodes agree on the channels, if a waiting node waits again")
	literal := agreement(asWritten{p}, "3.3 as written",
		"the same, if a newcomer always starts two slots after its first success")
	if literal.Verdict == bounds.Violated {
		literal.Finding = "a newcomer that hears successes in two slots in a row falls out of step. " +
			"jamhunt's dynamic waits again, which mends it."
	}
	v.rows = append(v.rows, mended, literal)
	return v.ctx.Err()
}

// agreement tests the statement that a protocol's nodes agree on the channels.
func agreement(p game.Protocol, id, says string) Statement {
	witness, situations := disagreement(p)
	evidence := "a history after which they do not: " + witness
	if witness == "" {
		evidence = fmt.Sprintf("all %d situations of up to %d nodes within %d slots",
			situations, agreementNodes, agreementSlots)
	}
	return Statement{ID: id, Says: says, Verdict: verdictOf(witness == ""), Evidence: evidence}
}

// firstControlSuccess tests lemma 4.3 without the exception for a game that has ended.
func (v *verifier) firstControlSuccess() error {
	s, err := target{"static-2ch", size{n: 1, d: 1}}.scenario()
	if err != nil {
		return err
	}
	r, err := exact.Evaluate(v.ctx, s, &strategies.Rules{}, exact.Options{})
	if err != nil {
		return err
	}
	// The control channel is silent in slot 1, so a game that ends there has no control success.
	controlSend := s.Protocol.Send(s.Protocol.Start())[1]
	never := r.Distribution[1] * (1 - controlSend)
	allowed := 1 / float64(s.N+s.D)
	row := Statement{
		ID:       "4.3 as written",
		Says:     "a control success comes within O(n + d) slots, w.h.p.",
		Verdict:  verdictOf(never <= allowed),
		Evidence: "with one node and no jam, none ever comes with probability " + number.Short(never, 4) + " (exact)",
	}
	if row.Verdict == bounds.Violated {
		row.Finding = "the game can end on the data channel first. " +
			"The proofs need only the form in row 4.3, so no theorem is harmed."
	}
	v.rows = append(v.rows, row)
	return nil
}
