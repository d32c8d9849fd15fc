package engine

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

const (
	// crowd is the number of cohorts above which herds are cheaper than stepping alone.
	crowd = 256
	// From longGame slots on, old cohorts outrun the table, and a smaller crowd is enough.
	longGame      = 1 << 15
	longGameCrowd = 8
	// openingCrowds raises the crowd before the first success, because herds end the opening's bookmarks.
	openingCrowds = 4
	// gatherEvery is the least number of slots between two searches for cohorts that are old enough.
	gatherEvery = 512
	maxHerds    = 8
	// positionsPerCohort limits how far beyond the slots that were stepped a cohort can join. A block
	// is checked state by state, which a few cohorts that have leapt far would never repay.
	positionsPerCohort = 4096
	// slotsPerScatteredCohort is the slots of herding that cost as much as leaving it does for one cohort.
	slotsPerScatteredCohort = 2
)

// herding takes old cohorts out of the list that stepping and cruising go through, where only
// successes are drawn.
type herding struct {
	herds []*herd
	crowd int
	// tracks are looked for when a game first has a crowd.
	tracks   []*track
	searched bool

	spareHerds []*herd
	strays     []herded
}

// herdedCohorts is the number of cohorts in herds.
func (g *herding) herdedCohorts() (cohorts int) {
	for _, h := range g.herds {
		cohorts += h.size
	}
	return cohorts
}

// scatterCost is the number of slots that another gear must cross to be worth breaking up the herds.
func (g *herding) scatterCost() int64 { return slotsPerScatteredCohort * int64(g.herdedCohorts()) }

func (r *Runner) shouldGather() bool {
	switch {
	case r.slot < r.gatherAt || r.drawsSenders || r.coasting:
		return false
	case len(r.herds) > 0:
		return true
	case r.firstSuccess == 0:
		return len(r.cohorts) > openingCrowds*r.crowd
	}
	return len(r.cohorts) > r.crowd || r.played >= longGame && len(r.cohorts) > longGameCrowd
}

// gather moves the cohorts that are old enough into herds.
func (r *Runner) gather() {
	r.gatherAt = r.slot + gatherEvery
	if !r.searched {
		r.tracks = findTracks(r.scenario.Protocol, r.info.Channels)
		r.searched = true
	}
	if len(r.tracks) == 0 {
		return
	}
	r.opening.recording = false
	r.work += workPerLocatedCohort * int64(len(r.cohorts))
	farthest := maxStride*(r.played-r.unseen) + positionsPerCohort*int64(len(r.cohorts)+r.herdedCohorts())
	r.cohorts = slices.DeleteFunc(r.cohorts, func(c cohort) bool {
		joined := !c.interferer && !c.tagged && r.join(&r.table.states[c.id], c.count, farthest)
		if joined {
			r.discard(&c)
		}
		return joined
	})
	r.dropEmptyHerds()
	r.sumLoad()
}

func (r *Runner) join(state *game.State, count, farthest int64) bool {
	for _, t := range r.tracks {
		if lane, position, ok := t.locate(state); ok && position <= farthest {
			h := r.herdOn(t, lane)
			return h != nil && h.add(herded{offset: position - h.clock, count: count})
		}
	}
	return false
}

// herdOn finds or starts the herd of a lane. It returns nil if there are too many.
func (g *herding) herdOn(t *track, lane int) *herd {
	for _, h := range g.herds {
		if h.track == t && h.lane == lane {
			return h
		}
	}
	if len(g.herds) == maxHerds {
		return nil
	}
	if len(g.spareHerds) == 0 {
		g.spareHerds = append(g.spareHerds, new(herd))
	}
	last := len(g.spareHerds) - 1
	h := g.spareHerds[last]
	g.spareHerds = g.spareHerds[:last]
	h.track = t
	h.lane = lane
	g.herds = append(g.herds, h)
	return h
}

// dropHerd forgets a herd's cohorts, and keeps its memory.
func (g *herding) dropHerd(i int) {
	h := g.herds[i]
	for t := range h.tiers {
		h.tiers[t].bins = h.tiers[t].bins[:0]
		h.forget(t)
	}
	h.clock = 0
	h.size = 0
	h.work = 0
	g.herds = slices.Delete(g.herds, i, i+1)
	g.spareHerds = append(g.spareHerds, h)
}

func (r *Runner) dropEmptyHerds() {
	for i := len(r.herds) - 1; i >= 0; i-- {
		if h := r.herds[i]; h.size == 0 {
			r.work += h.work
			r.dropHerd(i)
		}
	}
}

// release returns nodes from a herd to the list of cohorts.
func (r *Runner) release(state game.State, count int64) {
	r.cohorts = append(r.cohorts, cohort{id: r.table.placeUnshared(&state), count: count})
	r.work += workPerReleasedCohort
}

// scatter breaks up all herds, for what needs each cohort in the list.
func (r *Runner) scatter() {
	if len(r.herds) == 0 {
		return
	}
	for len(r.herds) > 0 {
		h := r.herds[0]
		for c := range h.all() {
			r.release(h.state(c), c.count)
		}
		r.dropHerd(0)
	}
	r.gatherAt = r.slot
	r.sumLoad()
}

// moveHerds moves the herds on by a slot, after the other cohorts. It reports whether that has
// released any into their list.
func (r *Runner) moveHerds(heard slot.Signal) (released bool) {
	before := len(r.cohorts)
	for _, h := range r.herds {
		move := &h.track.lanes[h.lane].moves[heard&slot.AnySuccess]
		if move.leaves {
			r.leaveTrack(h, heard)
			continue
		}
		earlier := h.clock
		h.lane = move.lane
		h.clock += move.stride
		if widthsIn(earlier, 0) != widthsIn(h.clock, 0) {
			r.strays = h.turn(earlier, r.strays[:0])
			for _, c := range r.strays {
				r.release(h.state(c), c.count)
			}
		}
	}
	released = len(r.cohorts) > before
	if released || heard != 0 {
		r.dropEmptyHerds()
	}
	return released
}

func (r *Runner) leaveTrack(h *herd, heard slot.Signal) {
	for c := range h.all() {
		r.release(r.scenario.Protocol.Next(h.state(c), heard.Feedback()), c.count)
	}
	h.size = 0
}

// moveHerdsQuietly completes a quiet slot, once the other cohorts have moved and the load is theirs.
func (r *Runner) moveHerdsQuietly() {
	if r.moveHerds(0) {
		r.settleAhead()
		r.sumCohorts()
	}
	r.addHerdLoads()
}

func (r *Runner) addHerdLoads() {
	for _, h := range r.herds {
		for ch := range r.info.Channels {
			r.load[ch] = r.load[ch].Plus(h.rate(ch), 1)
		}
		r.work += h.work + workPerHerdChannel*int64(r.info.Channels)
		h.work = 0
	}
}

// releaseWinner gives the node at a share of the herds' odds a cohort of its own, at the end of the
// list. It fails if no herd can send on the channel.
func (r *Runner) releaseWinner(ch int, share float64) bool {
	if len(r.herds) == 0 {
		return false
	}
	i, share := choose(len(r.herds), share, func(i int) float64 { return r.herds[i].rate(ch).Odds })
	h := r.herds[i]
	if h.rate(ch).Odds <= 0 {
		return false
	}
	r.release(h.takeWinner(ch, share), 1)
	return true
}

// appendHerded lists the herds' cohorts as Eve sees them.
func (g *herding) appendHerded(groups []game.Group) []game.Group {
	for _, h := range g.herds {
		for c := range h.all() {
			groups = append(groups, game.Group{State: h.state(c), Count: c.count})
		}
	}
	return groups
}
