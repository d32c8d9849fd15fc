package engine

import "github.com/jamhunt/jamhunt/internal/core/slot"

// step plays one slot with every cohort up to date.
func (r *Runner) step() {
	r.work += int64((workPerSteppedChannel+len(r.cohorts))*r.info.Channels) + r.uncachedWork()
	r.senders = [2]int64{}
	r.movers = r.movers[:0]
	for ch := range r.info.Channels {
		switch {
		case r.drawsSenders && r.bias.stepwise:
			r.drawBiased(ch)
		case r.drawsSenders:
			r.drawSenders(ch)
		case !r.jammed.Has(ch):
			r.drawSuccess(ch)
		}
	}
	r.finishSlot()
}

// heard is the feedback that all nodes share in this slot.
func (r *Runner) heard() (heard slot.Signal) {
	for ch := range r.info.Channels {
		if r.senders[ch] == 1 && !r.jammed.Has(ch) {
			heard |= 1 << ch
		} else if r.info.CollisionDetection && (r.senders[ch] > 1 || r.jammed.Has(ch)) {
			heard |= 1 << (slot.NoiseShift + ch)
		}
	}
	return heard
}

// finishSlot lets the winners leave and moves every other node on.
func (r *Runner) finishSlot() {
	heard := r.heard()
	if r.task.Observe != nil {
		r.observe(1, heard)
	}
	r.pass(1)
	if heard == 0 && len(r.movers) == 0 {
		r.moveQuietly()
		if len(r.herds) > 0 {
			r.moveHerdsQuietly()
		}
		return
	}
	staying := len(r.cohorts)
	if heard&slot.AnySuccess != 0 {
		r.noteSuccess(heard)
	}
	r.partMovers(heard)
	for i := range staying {
		c := &r.cohorts[i]
		if c.interferer && heard&slot.AnySuccess != 0 {
			r.dismiss(c)
		}
		if c.count > 0 {
			c.id = r.table.next(c.id, heard)
		}
	}
	r.moveHerds(heard)
	r.regroup()
	r.sumLoad()
}

// dismiss lets a cohort of interference nodes go.
func (r *Runner) dismiss(c *cohort) {
	if r.tag.Follow {
		for _, sends := range c.sends {
			r.tag.noteLeaver(sends, c.tagged)
		}
	}
	r.active -= c.count
	c.count = 0
}

// moveQuietly moves every cohort outside the herds on by a quiet slot, and makes the load theirs.
func (r *Runner) moveQuietly() {
	moved := 0
	if len(r.cohorts) == 0 || r.table.entries[r.cohorts[0].id].quiet != 0 {
		moved = advance(r.cohorts, r.table.entries, &r.load)
	}
	r.forgetChances()
	if moved == len(r.cohorts) {
		return
	}
	for i := moved; i < len(r.cohorts); i++ {
		c := &r.cohorts[i]
		c.id = r.table.next(c.id, 0)
	}
	r.sumCohorts()
}

// advancePlain is the hottest loop. It moves cohorts on until it meets one whose successor is not
// in the table, and returns their number. In the same pass it does the work of sumCohorts for them.
func advancePlain(cohorts []cohort, entries []entry, load *[2]slot.Rate) int {
	var first, second slot.Rate
	for i := range cohorts {
		c := &cohorts[i]
		next := entries[c.id].quiet
		if next == 0 {
			return i
		}
		c.id = next
		first = first.Plus(entries[next].rate[0], float64(c.count))
		second = second.Plus(entries[next].rate[1], float64(c.count))
	}
	load[0], load[1] = first, second
	return len(cohorts)
}

func (r *Runner) noteSuccess(heard slot.Signal) {
	r.work += workPerSuccess
	r.lastSuccess = r.slot - 1
	r.calmSince = r.slot
	r.interferers = 0
	r.askInject, r.askJam = r.slot, r.slot
	if r.firstSuccess == 0 {
		r.firstSuccess = r.played
		r.rivals = r.active
	}
	for ch := range r.info.Channels {
		if heard>>ch&1 != 0 {
			r.movers = append(r.movers, mover{member: r.winner[ch], leaves: true})
		}
	}
}
