package engine

import (
	"cmp"
	"slices"

	"github.com/jamhunt/jamhunt/internal/slot"
)

// mover is a node that parts from its cohort: it leaves, or its own sends change its state.
type mover struct {
	member
	sent   signal
	leaves bool
}

// step plays one slot with every cohort up to date.
func (r *Runner) step() {
	r.work += 12 + 2*int64(len(r.cohorts)*r.info.Channels)
	r.senders, r.movers = [2]int64{}, r.movers[:0]
	for ch := range r.info.Channels {
		if r.drawsSenders {
			r.drawSenders(ch)
		} else if !r.jammed[ch] {
			r.drawSuccess(ch)
		}
	}
	r.finishSlot()
}

// drawSuccess decides only whether a channel has a success. It spends one random number for each
// success, not for each slot, so that similar strategies on one seed have similar games.
func (r *Runner) drawSuccess(ch int) {
	r.survival[ch] *= 1 - r.successChance(ch)
	if r.survival[ch] >= r.fate[ch] {
		return
	}
	r.opening.recording = false
	r.survival[ch], r.fate[ch] = 1, 1-r.random.Float()
	// Given a success, each node's share of it is in proportion to its odds.
	share, chosen := (1-r.random.Float())*r.load[ch].Odds, 0
	for i := range r.cohorts {
		c := &r.cohorts[i]
		if odds := r.table.entries[c.id].rate[ch].Odds; odds > 0 {
			chosen = i
			if share -= float64(c.count) * odds; share <= 0 {
				break
			}
		}
	}
	r.senders[ch], r.winner[ch] = 1, member{chosen, r.random.Below(r.cohorts[chosen].count)}
}

// drawSenders finds who sends on a channel. The nodes' hazards lie end to end, and an exponential
// gap leads from each sender to the next.
func (r *Runner) drawSenders(ch int) {
	for i := range r.cohorts {
		c := &r.cohorts[i]
		rate := &r.table.entries[c.id].rate[ch&1]
		if total := rate.Hazard * float64(c.count); r.gap >= total && rate.P < 1 {
			r.gap -= total
			continue
		}
		r.drawWithin(i, ch, rate, 1)
		if !r.countsSends && r.senders[ch] > 1 {
			return
		}
	}
}

// drawWithin draws candidates in one cohort at a rate, and lets each send with probability keep.
func (r *Runner) drawWithin(i, ch int, rate *slot.Rate, keep float64) {
	c := &r.cohorts[i]
	var nodesPerHazard float64
	if rate.P < 1 {
		nodesPerHazard = 1 / rate.Hazard
	}
	var sent, last int64
	for index := int64(0); ; index++ {
		if rate.P < 1 {
			if left := rate.Hazard * float64(c.count-index); r.gap >= left {
				r.gap -= left
				break
			}
			index = min(index+int64(r.gap*nodesPerHazard), c.count-1)
			r.gap = r.random.Exp()
		} else if index == c.count {
			break
		}
		if keep < 1 && r.random.Float() >= keep {
			continue
		}
		sent, last = sent+1, index
		if !r.countsSends {
			if sent == 2 {
				break
			}
			continue
		}
		c.sends[index]++
		r.mostSends = max(r.mostSends, c.sends[index])
		if r.info.OwnSends {
			r.movers = append(r.movers, mover{member: member{i, index}, sent: 1 << ch})
		}
	}
	if sent > 0 {
		r.senders[ch] += sent
		r.sends += sent
		r.winner[ch] = member{i, last}
		r.work += 10 + 6*sent
	}
}

// heard is the feedback that all nodes share in this slot.
func (r *Runner) heard() (heard signal) {
	for ch := range r.info.Channels {
		if r.senders[ch] == 1 && !r.jammed[ch] {
			heard |= 1 << ch
		} else if r.info.CollisionDetection && (r.senders[ch] > 1 || r.jammed[ch]) {
			heard |= 1 << (noiseShift + ch)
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
		return
	}
	staying := len(r.cohorts)
	if heard&3 != 0 {
		r.noteSuccess(heard)
	}
	r.partMovers(heard)
	for i := range staying {
		c := &r.cohorts[i]
		if c.interferer && heard&3 != 0 {
			r.active -= c.count
			c.count = 0
		}
		if c.count > 0 {
			c.id = r.table.next(c.id, heard)
		}
	}
	r.regroup()
	r.sumLoad()
}

func (r *Runner) moveQuietly() {
	entries := r.table.entries
	for i := range r.cohorts {
		c := &r.cohorts[i]
		if next := entries[c.id].quiet; next != 0 {
			c.id = next
		} else {
			c.id = r.table.next(c.id, 0)
			entries = r.table.entries
		}
	}
	r.sumLoad()
}

func (r *Runner) noteSuccess(heard signal) {
	r.work += 60
	r.lastSuccess, r.calmSince, r.interferers = r.slot-1, r.slot, 0
	r.askInject, r.askJam = r.slot, r.slot
	if r.firstSuccess == 0 {
		r.firstSuccess, r.rivals = r.played, r.active
	}
	for ch := range r.info.Channels {
		if heard>>ch&1 != 0 {
			r.movers = append(r.movers, mover{member: r.winner[ch], leaves: true})
		}
	}
}

// partMovers takes the movers out of their cohorts. Those that stay form new cohorts at the end of
// the list, already in their next states.
func (r *Runner) partMovers(heard signal) {
	descending := func(a, b mover) int { return cmp.Or(b.cohort-a.cohort, cmp.Compare(b.index, a.index)) }
	if len(r.movers) > 1 {
		slices.Reverse(r.movers) // one channel's senders come in ascending order
		slices.SortFunc(r.movers, descending)
	}
	parent, homes := -1, [4]int{}
	for i := 0; i < len(r.movers); i++ {
		m := r.movers[i]
		for ; i+1 < len(r.movers) && r.movers[i+1].member == m.member; i++ {
			m.sent, m.leaves = m.sent|r.movers[i+1].sent, m.leaves || r.movers[i+1].leaves
		}
		sends, victim := r.extract(m.member)
		interferer := r.cohorts[m.cohort].interferer
		if m.leaves || interferer && heard&3 != 0 {
			r.active--
			if victim {
				r.victimPresent, r.victimSends = false, sends
			}
			continue
		}
		if m.cohort != parent {
			parent, homes = m.cohort, [4]int{}
		}
		if homes[m.sent] == 0 {
			homes[m.sent] = len(r.cohorts)
			id := r.table.branch(r.cohorts[parent].id, heard|m.sent<<sentShift)
			r.cohorts = append(r.cohorts, cohort{id: id, interferer: interferer, sends: r.scratch.takeCounters()})
			r.work += 40
		}
		home := &r.cohorts[homes[m.sent]]
		home.sends = append(home.sends, sends)
		if victim {
			home.victim = true
			home.sends[0], home.sends[home.count] = sends, home.sends[0]
		}
		home.count++
		r.work += 15
	}
}
