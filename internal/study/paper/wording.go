package paper

import (
	"fmt"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
	"github.com/jamhunt/jamhunt/internal/study/figure"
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
	lemma := agreement(p, "3.3",
		"its synchronisation: nodes agree on the channels, if a waiting node waits again (rows 1.2 test the costs)")
	step := agreement(asWritten{p}, "3.3 proof step",
		"that step, if a newcomer starts two slots after its first success whatever it hears in between")
	step.Says = "in the lemma's proof: any success leaves the nodes with one view of which slots are channel 1"
	if step.Verdict == bounds.Violated {
		step.Finding = "lemma 3.3 stands. What fails as worded is a step of its proof: a newcomer that hears " +
			"successes in two slots in a row loses the others' view of the channels. " +
			"If it waits again, as in jamhunt's dynamic, no history searched breaks the step."
	}
	lemma.Control = &Control{
		Tested:   "a newcomer that does not wait again",
		Rejected: step.Verdict == bounds.Violated,
		Evidence: "see the next row",
	}
	v.add(lemma)
	v.add(step)
	return v.ctx.Err()
}

// agreement tests the statement that a protocol's nodes agree on the channels.
func agreement(p game.Protocol, id, tested string) Statement {
	witness, situations := disagreement(p)
	evidence := "a history after which they disagree: " + witness
	if witness == "" {
		evidence = fmt.Sprintf("all %d situations within %d slots, with up to %d nodes at once and %d arrivals a slot",
			situations, agreementSlots, agreementNodes, agreementArrivals)
	}
	return Statement{ID: id, Tested: tested, Verdict: verdictOf(witness == ""), Evidence: "with c = 1, " + evidence}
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
	chance := figure.Figure{Value: never, Method: figure.Exact, Truncated: r.Truncated}
	allowed := 1 / float64(s.N+s.D)
	row := Statement{
		ID:       "4.3 as written",
		Tested:   "the literal reading, in which that success must come even if no node is left",
		Verdict:  verdictOf(never <= allowed),
		Evidence: "with one node and no jam, none ever comes with probability " + chance.String(),
	}
	if row.Verdict == bounds.Violated {
		row.Finding = "lemma 4.3 leaves out the case that every node has gone by the data channel first. " +
			"As a bound on the wait while nodes remain it stands (row 4.3), and the paper uses it only so."
	}
	v.add(row)
	return nil
}
