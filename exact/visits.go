package exact

import (
	"cmp"
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

// The probabilities that matter to Solution.Visits.
const (
	// leastVisit is that of a visit that is kept.
	leastVisit = 1e-9
	// Less than these cannot show in such a visit.
	leastInjected = 1e-12
	leastPlayed   = 1e-24
)

// visit is the entry of the slot being played for a number of active nodes.
func (f *follower) visit(t, active int64) *Visit {
	i, known := f.visitOf[active]
	if !known {
		i = len(f.visits)
		f.visitOf[active] = i
		f.visits = append(f.visits, Visit{Slot: t + 1, Active: active})
	}
	return &f.visits[i]
}

// noteInjection credits one node to the visit in which the chain of injections ends.
func (f *follower) noteInjection(t int64, place int32, run span) {
	masses := f.vector(t, place)
	for b := run.low; b < run.high; b++ {
		if masses[b] > leastInjected {
			counts := f.chain(t, place, b)
			f.visit(t, f.active+counts[0]+counts[1]+counts[2]).Injected += masses[b]
		}
	}
}

// noteSlot credits a slot that is played with probability p.
func (f *follower) noteSlot(t int64, mask game.Channels, p float64) {
	visit := f.visit(t, f.active)
	visit.Probability += p
	for ch := range visit.Jammed {
		visit.Jammed[ch] += p * float64(mask>>ch&1)
	}
	if f.batch && t == 0 {
		visit.Injected += p * float64(f.scenario.N)
	}
}

// flushVisits moves the visits of the slot that was played to the solution.
func (f *follower) flushVisits(solution *Solution) {
	f.visits = slices.DeleteFunc(f.visits, func(v Visit) bool { return v.Probability <= leastVisit })
	slices.SortFunc(f.visits, func(a, b Visit) int { return cmp.Compare(a.Active, b.Active) })
	solution.Visits = append(roomy(solution.Visits, len(f.visits)), f.visits...)
	f.visits = f.visits[:0]
	clear(f.visitOf)
}
