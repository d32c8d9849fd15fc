package policy

import "github.com/jamhunt/jamhunt/game"

// MissCounter is a game.View that wants to know when a policy is played off its table.
//
// A table leaves out the situations in which Eve does nothing special, so a missing row alone is no
// miss. It is one only where the table is known not to fit the game.
type MissCounter interface {
	// NoteMiss is called, once or more, in a situation that needs a decision and has no row.
	NoteMiss()
}

func (r *Row) noteIfMissed(v game.View) {
	if r != &missedRow {
		return
	}
	if counter, ok := v.(MissCounter); ok {
		counter.NoteMiss()
	}
}
