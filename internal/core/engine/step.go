package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// mover is a node that parts from its cohort: it leaves, or its own sends change its state.
type mover struct {
	member
	sent   slot.Signal
	leaves bool
}

// step plays one slot with every cohort up to date.
func (r *Runner) step() {
	r.work += int64((12+len(r.cohorts))*r.info.Channels) + r.uncachedWork()
	r.senders, r.movers = [2]int64{}, r.movers[:0]
	for ch := range r.info.Channels {
		if r.drawsSenders {
			r.drawSenders(ch)
		} else if !r.jammed.Has(ch) {
			r.drawSuccess(ch)
		}
	}
	r.finishSlot()
}

// uncachedWork is the further cost of a slot once the game has probably outrun the table. It asks
// the game and not the table, because work must repeat whatever the table holds.
func (r *Runner) uncachedWork() int64 {
	if r.played < int64(roomFor(len(r.cohorts))) {
		return 0
	}
	return 12 * int64(len(r.cohorts))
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
	// Drawing a batch before counting it lets the cache misses of a large cohort overlap.
	room := r.scratch.picks[:]
	if !r.countsSends {
		room = room[:2]
	}
	for from, picked := int64(0), len(room); picked == len(room) && (r.countsSends || r.senders[ch] < 2); {
		if rate.P < 1 {
			picked, r.gap = r.random.Scatter(room, from, c.count, rate.Hazard, r.gap)
		} else {
			picked = int(min(int64(len(room)), c.count-from))
			for k := range picked {
				room[k] = from + int64(k)
			}
		}
		if picked == 0 {
			return
		}
		from = room[picked-1] + 1
		r.work += 15 + 4*int64(picked)
		senders := room[:picked]
		if keep < 1 {
			senders = r.thin(senders, keep)
		}
		if len(senders) > 0 {
			r.countSenders(i, ch, senders)
		}
	}
}

func (r *Runner) thin(candidates []int64, keep float64) []int64 {
	kept := candidates[:0]
	for _, index := range candidates {
		if r.random.Float() < keep {
			kept = append(kept, index)
		}
	}
	return kept
}

func (r *Runner) countSenders(i, ch int, senders []int64) {
	r.senders[ch] += int64(len(senders))
	r.winner[ch] = member{i, senders[0]}
	if !r.countsSends {
		return
	}
	// No counter is above the record, so one send each raises that by at most 1. Collecting signs
	// finds out without a branch, which would wait for the cache misses.
	sends, most, short := r.cohorts[i].sends, r.mostSends, int64(0)
	for _, index := range senders {
		count := sends[index] + 1
		sends[index], short = count, short|(most-int64(count))
	}
	r.sends += int64(len(senders))
	if r.mostSends -= short >> 63; r.mostSends == math.MaxUint32 {
		r.err = fmt.Errorf("%w: a node sent 2^32 times; set a horizon", game.ErrTooLarge)
	}
	if r.info.OwnSends {
		for _, index := range senders {
			r.movers = append(r.movers, mover{member: member{i, index}, sent: 1 << ch})
		}
	}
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

// moveQuietly moves every cohort on by a quiet slot.
func (r *Runner) moveQuietly() {
	moved := 0
	if r.table.entries[r.cohorts[0].id].quiet != 0 {
		moved = advance(r.cohorts, r.table.entries, &r.load)
	}
	r.chance = [2]float64{-1, -1}
	if moved == len(r.cohorts) {
		return
	}
	for i := moved; i < len(r.cohorts); i++ {
		c := &r.cohorts[i]
		c.id = r.table.next(c.id, 0)
	}
	r.sumLoad()
}

// advancePlain is the hottest loop. It moves cohorts on until it meets one whose successor is not
// in the table, and returns their number. In the same pass it does the work of sumLoad for them.
func advancePlain(cohorts []cohort, entries []entry, load *[2]slot.Rate) int {
	var first, second slot.Rate
	for i := range cohorts {
		c := &cohorts[i]
		next := entries[c.id].quiet
		if next == 0 {
			return i
		}
		c.id = next
		first, second = first.Plus(entries[next].rate[0], float64(c.count)), second.Plus(entries[next].rate[1], float64(c.count))
	}
	load[0], load[1] = first, second
	return len(cohorts)
}

func (r *Runner) noteSuccess(heard slot.Signal) {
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
func (r *Runner) partMovers(heard slot.Signal) {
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
		if m.leaves || interferer && heard&slot.AnySuccess != 0 {
			r.active--
			if victim {
				r.victimPresent, r.victimSends = false, int64(sends)
			}
			continue
		}
		if m.cohort != parent {
			parent, homes = m.cohort, [4]int{}
		}
		if homes[m.sent] == 0 {
			homes[m.sent] = len(r.cohorts)
			id := r.table.branch(r.cohorts[parent].id, heard|m.sent<<slot.SentShift)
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
