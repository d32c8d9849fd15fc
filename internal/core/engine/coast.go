package engine

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// alarm is a coasting cohort's plan. Until the ceiling expires its nodes become candidates at the
// ceiling's rate, and a candidate sends with the true rate's share of that (thinning).
type alarm struct {
	// anchor is the slot that the cohort's state belongs to.
	anchor  int64
	expires int64
	ceiling [2]slot.Rate
	// gap is the hazard that lies before the first candidate within the slot of the alarm.
	gap float64
}

func (r *Runner) reach() int64 { return min(r.steady(), r.task.Horizon-r.played) }

// canLeap reports whether nothing that is measured can happen for a while.
func (r *Runner) canLeap() bool {
	return !r.drawsSenders && r.jamCost == int64(r.info.Channels) && r.reach() >= 16
}

func (r *Runner) leap() {
	slots := r.reach()
	r.passUnseen(slots)
	for i := range r.cohorts {
		r.moveOn(&r.cohorts[i], slots)
	}
	r.sumLoad()
}

func (r *Runner) moveOn(c *cohort, slots int64) {
	if slots > 0 && c.count > 0 {
		state := r.coaster.Coast(r.table.states[c.id], slots)
		r.table.release(c.id)
		c.id = r.table.place(&state)
		r.work += 40
	}
}

// shouldCoast weighs the cost of a send when coasting against that of a slot when stepping. The
// wait keeps the cost of changing gears small beside what the last stretch of stepping cost.
func (r *Runner) shouldCoast() bool {
	const wait, sendCost, slotCost = 64, 50, 10
	return r.slot-r.calmSince >= wait && (r.load[0].P+r.load[1].P)*sendCost < float64(slotCost+len(r.cohorts))
}

func (r *Runner) startCoasting() {
	r.coasting, r.opening.recording = true, false
	r.alarms.reset(r.slot)
	for i := range r.cohorts {
		r.setAlarm(i, r.slot)
	}
}

// catchUp returns to stepping, with every cohort in its state of this slot.
func (r *Runner) catchUp() {
	r.calmSince = r.slot
	if r.coasting {
		r.stopCoasting()
		r.regroup()
		r.sumLoad()
	}
}

func (r *Runner) stopCoasting() {
	r.coasting = false
	for i := range r.cohorts {
		r.moveOn(&r.cohorts[i], r.slot-r.alarms.plans[i].anchor)
	}
	r.gap = r.random.Exp()
}

// setAlarm plans a cohort whose state belongs to the given slot.
func (r *Runner) setAlarm(i int, anchor int64) {
	if i == len(r.alarms.plans) {
		r.alarms.plans = append(r.alarms.plans, alarm{})
	}
	r.alarms.plans[i] = alarm{anchor: anchor, expires: anchor}
	r.schedule(i, anchor)
}

// schedule queues a cohort for its next candidate from a slot on, or for the end of its ceiling.
func (r *Runner) schedule(i int, from int64) {
	c, plan := &r.cohorts[i], &r.alarms.plans[i]
	if c.count == 0 {
		return
	}
	if from >= plan.expires {
		r.renew(c, plan, from)
	}
	plan.gap = r.random.Exp()
	due := from
	if plan.ceiling[0].P < 1 && plan.ceiling[1].P < 1 {
		perSlot := (plan.ceiling[0].Hazard + plan.ceiling[1].Hazard) * float64(c.count)
		if wait := plan.gap / perSlot; wait < float64(plan.expires-from) {
			whole := math.Floor(wait)
			due, plan.gap = from+int64(whole), (wait-whole)*perSlot
		} else {
			due = plan.expires
		}
	}
	r.alarms.push(due, i)
	r.work += 50
}

func (r *Runner) renew(c *cohort, plan *alarm, from int64) {
	p, slots := r.coaster.Ceiling(r.coaster.Coast(r.table.states[c.id], from-plan.anchor))
	plan.expires = from + min(max(slots, 1), game.MaxCount)
	for ch := range r.info.Channels {
		if !(p[ch] >= 0 && p[ch] < 1) {
			p[ch] = 1
		}
		plan.ceiling[ch] = slot.RateOf(p[ch])
	}
}

// coast moves to the next slot with an alarm, and plays it.
func (r *Runner) coast() {
	if due := r.alarms.next(r.slot, r.slot+r.reach()); due > r.slot {
		r.passUnseen(due - r.slot)
		return
	}
	r.senders, r.movers = [2]int64{}, r.movers[:0]
	rung := r.alarms.rung[:0]
	for i, ok := r.alarms.pop(r.slot); ok; i, ok = r.alarms.pop(r.slot) {
		if r.slot >= r.alarms.plans[i].expires {
			r.schedule(i, r.slot)
			continue
		}
		r.ring(i)
		rung = append(rung, i)
	}
	r.alarms.rung = rung
	if r.heard() != 0 {
		r.stopCoasting()
		r.finishSlot()
		return
	}
	if r.task.Observe != nil {
		r.observe(1, 0)
	}
	if len(r.movers) > 0 {
		r.splitWhileCoasting()
	}
	r.pass(1)
	for _, i := range rung {
		r.schedule(i, r.slot)
	}
	// Stepping is cheaper again once many alarms ring in one slot, and it clears away emptied cohorts.
	if len(rung)*16 > 64+len(r.cohorts) || int64(len(r.cohorts)) > 64+4*r.active {
		r.catchUp()
	}
}

// ring draws the senders of a cohort that has a candidate in this slot.
func (r *Runner) ring(i int) {
	c, plan := &r.cohorts[i], &r.alarms.plans[i]
	state := r.coaster.Coast(r.table.states[c.id], r.slot-plan.anchor)
	p, err := slot.Send(r.scenario.Protocol, r.info.Channels, &state)
	if err != nil {
		r.err = err
	}
	r.gap = plan.gap
	for ch := range r.info.Channels {
		ceiling := &plan.ceiling[ch]
		switch {
		case p[ch] > ceiling.P*(1+1e-9):
			r.err = fmt.Errorf("protocol %s: Send gives %v in the state %s, above its Ceiling of %v",
				r.info.Name, p[ch], slot.Describe(r.info, state), ceiling.P)
		case ceiling.P == 1:
			exact := slot.RateOf(p[ch])
			r.drawWithin(i, ch, &exact, 1)
		default:
			r.drawWithin(i, ch, ceiling, p[ch]/ceiling.P)
		}
	}
}

// splitWhileCoasting gives the nodes that sent in this quiet slot cohorts and alarms of their own.
func (r *Runner) splitWhileCoasting() {
	for _, m := range r.movers {
		plan := &r.alarms.plans[m.cohort]
		r.moveOn(&r.cohorts[m.cohort], r.slot-plan.anchor)
		plan.anchor = r.slot
	}
	before := len(r.cohorts)
	r.partMovers(0)
	for i := before; i < len(r.cohorts); i++ {
		r.setAlarm(i, r.slot+1)
	}
}

// passUnseen ends slots in which no send that matters can happen.
func (r *Runner) passUnseen(slots int64) {
	if r.task.Observe != nil {
		r.senders = [2]int64{}
		r.observe(slots, 0)
	}
	r.pass(slots)
	r.work += 20
}
