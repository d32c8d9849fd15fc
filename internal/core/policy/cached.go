package policy

import "github.com/jamhunt/jamhunt/game"

// cached is a policy that looks each row up once, for an engine that meets it with many budgets.
type cached struct {
	*Policy
	identify func() (id, slot int64)
	slot     int64
	known    map[int64]*Row
}

// Cached returns the policy for one goroutine. identify gives a number for the current situation
// that is unique within its slot, and the slot.
func (p *Policy) Cached(identify func() (id, slot int64)) game.Strategy {
	return &cached{Policy: p, identify: identify, known: map[int64]*Row{}}
}

func (c *cached) row(v game.View) *Row {
	id, now := c.identify()
	if now != c.slot {
		c.slot = now
		clear(c.known)
	}
	row, ok := c.known[id]
	if !ok {
		row = c.Policy.row(v)
		c.known[id] = row
	}
	return row
}

func (c *cached) Inject(v game.View) game.Injection { return c.row(v).inject(v) }
func (c *cached) Jam(v game.View) game.Jamming      { return c.row(v).jam(v) }
