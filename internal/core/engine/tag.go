package engine

import "github.com/jamhunt/jamhunt/game"

// Tag singles one node out of a game that is played in stages. The node is a cohort of its own, and
// Eve cannot tell it from others in its state.
type Tag struct {
	Follow bool
	// Victim tags the victim. Otherwise Index is the node's place among all that are injected.
	Victim bool
	Index  int64
	// Limit is a number of sends. The game counts the nodes that pass it.
	Limit int64
}

// tagging is how the tagged node stands.
type tagging struct {
	Tag
	toCome, gone bool
	// admitted counts the nodes that came before it.
	admitted int64
	// sends is its count once it has gone, and passed the number of nodes that left above the limit.
	sends, passed int64
}

// admitTagging is admit, and parts the tagged node from the other newcomers.
func (r *Runner) admitTagging(state game.State, c cohort) {
	t := &r.tag
	place := t.Index - t.admitted
	isAmongThem := t.toCome && place < c.count && (c.victim || !t.Victim)
	if !isAmongThem {
		if t.toCome && !t.Victim {
			t.admitted += c.count
		}
		r.admit(state, c)
		return
	}
	t.toCome = false
	isVictim := c.victim && place == 0
	r.admit(state, cohort{count: 1, tagged: true, victim: isVictim, interferer: c.interferer})
	if c.count > 1 {
		r.admit(state, cohort{count: c.count - 1, victim: c.victim && !isVictim, interferer: c.interferer})
	}
}

// noteLeaver is told of each node that leaves a game with a tag.
func (t *tagging) noteLeaver(sends uint32, isTagged bool) {
	if int64(sends) > t.Limit {
		t.passed++
	}
	if isTagged {
		t.gone = true
		t.sends = int64(sends)
	}
}

// taggedCohort is nil unless the tagged node is present.
func (r *Runner) taggedCohort() *cohort {
	for i := range r.cohorts {
		if c := &r.cohorts[i]; c.tagged && c.count > 0 {
			return c
		}
	}
	return nil
}

// TaggedSends is the tagged node's count so far, and whether it is final.
func (r *Runner) TaggedSends() (sends int64, final bool) {
	if c := r.taggedCohort(); c != nil {
		return int64(c.sends[0]), false
	}
	return r.tag.sends, r.tag.gone
}

// NodesPastLimit counts those, present or gone, that have sent more than the tag's limit.
func (r *Runner) NodesPastLimit() int64 {
	passed := r.tag.passed
	for i := range r.cohorts {
		for _, sends := range r.cohorts[i].sends {
			if int64(sends) > r.tag.Limit {
				passed++
			}
		}
	}
	return passed
}
