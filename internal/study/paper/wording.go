package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/strategies"
)

// The statements whose wording matters.

// The modes of dynamic, in the second variable of its state.
const (
	modeSync = iota
	modeWait
	modeFirst
)

// asWritten is dynamic as the proof of lemma 3.3 words it: a node that has heard its first success
// in slot T starts in slot T+2, whatever it hears in between.
type asWritten struct{ game.Protocol }

func (p asWritten) Next(s game.State, f game.Feedback) game.State {
	next := p.Protocol.Next(s, f)
	if s[1] == modeWait && s[0] == 1 {
		next[1] = modeFirst
	}
	return next
}

// disagreement looks through every history of arrivals and successes, up to a number of slots, for
// the shortest after which two nodes differ about the channels. Each success takes a node that can
// send, and needs all others able to keep silent.
func disagreement(p game.Protocol, slots int) (witness string, histories int) {
	type play struct {
		nodes []game.State
		story string
	}
	frontier, seen := []play{{}}, map[string]bool{}
	for t := 1; t <= slots; t++ {
		var following []play
		for _, before := range frontier {
			for arrivals := 0; arrivals <= 2 && len(before.nodes)+arrivals <= 4; arrivals++ {
				nodes := append(slices.Clone(before.nodes), slices.Repeat([]game.State{p.Start()}, arrivals)...)
				for winner := -1; winner < len(nodes); winner++ {
					after, possible, agree := playSlot(p, nodes, winner)
					key := fmt.Sprint(after)
					if !possible || seen[key] && agree {
						continue
					}
					story := before.story + event(t, arrivals, winner >= 0)
					if seen[key] = true; !agree {
						return strings.TrimPrefix(story, "; "), len(seen)
					}
					following = append(following, play{after, story})
				}
			}
		}
		frontier = following
	}
	return "", len(seen)
}

func event(t, arrivals int, success bool) (text string) {
	if arrivals > 0 {
		text = fmt.Sprintf("; %d arriving in slot %d", arrivals, t)
	}
	if success {
		text += fmt.Sprintf("; a success in slot %d", t)
	}
	return text
}

// playSlot moves the nodes on. Eve's jam makes a slot without a winner always possible.
func playSlot(p game.Protocol, nodes []game.State, winner int) (after []game.State, possible, agree bool) {
	onChannelOne := map[bool]bool{}
	for i, s := range nodes {
		if send := p.Send(s)[0]; i == winner && send == 0 || winner >= 0 && i != winner && send == 1 {
			return nil, false, true
		}
		if next := p.Next(s, game.Feedback{Success: [2]bool{winner >= 0}}); i != winner {
			if after = append(after, next); next[1] != modeSync {
				onChannelOne[next[1] == modeFirst] = true
			}
		}
	}
	return after, true, len(onChannelOne) < 2
}

func (v *verifier) synchronisation() error {
	const slots = 13
	// With c = 2 a young node sends for certain, so the shortest history would be longer.
	p, err := protocols.New("dynamic", protocols.Params{"c": 1})
	if err != nil {
		return err
	}
	for _, variant := range []struct {
		id, says string
		protocol game.Protocol
	}{
		{"3.3", "after a success all nodes agree on the channels, if a waiting node waits again", p},
		{"3.3 as written", "the same, if a newcomer always starts two slots after its first success", asWritten{p}},
	} {
		witness, histories := disagreement(variant.protocol, slots)
		row := Statement{
			ID: variant.id, Says: variant.says, Verdict: verdictOf(witness == ""),
			Evidence: fmt.Sprintf("all %d situations of up to 4 nodes within %d slots", histories, slots),
		}
		if _, literal := variant.protocol.(asWritten); witness != "" {
			if row.Evidence = "a history after which they do not: " + witness; literal {
				row.Finding = "a newcomer that hears successes in two slots in a row falls out of step. jamhunt's dynamic waits again, which mends it."
			}
		}
		v.rows = append(v.rows, row)
	}
	return v.ctx.Err()
}

// firstControlSuccess tests lemma 4.3 without the exception for a game that has ended.
func (v *verifier) firstControlSuccess() error {
	s, err := scenario("static-2ch", size{1, 1})
	if err != nil {
		return err
	}
	// The control channel is silent in slot 1, so a game that ends there has no control success.
	r, err := exact.Evaluate(v.ctx, s, &strategies.Rules{}, exact.Options{})
	if err != nil {
		return err
	}
	never := r.Distribution[1] * (1 - s.Protocol.Send(s.Protocol.Start())[1])
	row := Statement{
		ID: "4.3 as written", Says: "a control success comes within O(n + d) slots, w.h.p.", Verdict: verdictOf(never <= 0.5),
		Evidence: fmt.Sprintf("with one node and no jam, none ever comes with probability %s (exact)", number.Short(never, 4)),
	}
	if row.Verdict == bounds.Violated {
		row.Finding = "the game can end on the data channel first. The proofs need only the form in row 4.3, so no theorem is harmed."
	}
	v.rows = append(v.rows, row)
	return nil
}
