package engine

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

var errTooManySends = fmt.Errorf("%w: a node sent 2^32 times; set a horizon", game.ErrTooLarge)

// drawSuccess decides only whether a channel has a success. It spends one random number for each
// success, not for each slot, so that similar strategies on one seed have similar games.
func (r *Runner) drawSuccess(ch int) {
	r.survival[ch] *= 1 - r.successChance(ch)
	if r.survival[ch] >= r.fate[ch] {
		return
	}
	r.opening.recording = false
	r.survival[ch] = 1
	r.fate[ch] = 1 - r.random.Float()
	// Given a success, each node's share of it is in proportion to its odds.
	share := (1 - r.random.Float()) * r.load[ch].Odds
	chosen := 0
	for i := range r.cohorts {
		c := &r.cohorts[i]
		if odds := r.table.entries[c.id].rate[ch].Odds; odds > 0 {
			chosen = i
			share -= float64(c.count) * odds
			if share <= 0 {
				break
			}
		}
	}
	if share > 0 && r.releaseWinner(ch, share) {
		chosen = len(r.cohorts) - 1
	}
	r.senders[ch] = 1
	r.winner[ch] = member{chosen, r.random.Below(r.cohorts[chosen].count)}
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
	if len(r.herds) > 0 {
		r.drawHerdSenders(ch)
	}
}

// drawWithin draws candidates in one cohort at a rate, and lets each send with probability keep.
func (r *Runner) drawWithin(i, ch int, rate *slot.Rate, keep float64) {
	c := &r.cohorts[i]
	// Drawing a batch before counting it lets the cache misses of a large cohort overlap.
	room := r.scratch.picks[:]
	if !r.countsSends {
		room = room[:2] // two senders already make a collision
	}
	var from int64
	picked := len(room)
	for picked == len(room) && (r.countsSends || r.senders[ch] < 2) {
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
		r.work += workPerDraw + workPerCandidate*int64(picked)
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
	sends := r.cohorts[i].sends
	most := r.mostSends
	var short int64 // negative once a counter has passed the record
	for _, index := range senders {
		count := sends[index] + 1
		sends[index] = count
		short |= most - int64(count)
	}
	r.sends += int64(len(senders))
	r.mostSends -= short >> 63
	if r.mostSends == math.MaxUint32 {
		r.err = errTooManySends
	}
	if r.info.OwnSends {
		for _, index := range senders {
			r.movers = append(r.movers, mover{member: member{i, index}, sent: 1 << ch})
		}
	}
}
