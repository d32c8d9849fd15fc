package engine

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// view is all that a strategy can reach of a Runner.
type view Runner

func (v *view) Get(f game.Feature) float64 {
	r := (*Runner)(v)
	if !r.reads.Has(f) {
		r.err = slot.Undeclared(f)
		return 0
	}
	r.work += workPerFeature
	switch f {
	case game.Active:
		return float64(r.active)
	case game.Pending:
		return float64(r.pending)
	case game.Interferers:
		return float64(r.interferers)
	case game.PendingInterferers:
		return float64(r.pendingInterferers)
	case game.Victim:
		if r.victimPresent {
			return 1
		}
		return 0
	case game.Budget:
		return float64(r.budget)
	case game.Slot:
		return float64(r.slot)
	case game.SinceSuccess:
		return float64(r.slot - r.lastSuccess)
	case game.SinceInjection:
		return float64(r.slot - r.lastInjection)
	case game.Contention1, game.Contention2:
		r.catchUp()
		return r.load[f-game.Contention1].P
	case game.Chance1, game.Chance2:
		r.catchUp()
		return r.successChance(int(f - game.Chance1))
	case game.VictimChance1, game.VictimChance2:
		r.catchUp()
		ch := f - game.VictimChance1
		if c := r.victimCohort(); c != nil {
			return r.load[ch].SuccessOf(r.table.entries[c.id].rate[ch])
		}
		return 0
	case game.VictimSends:
		return float64(r.currentVictimSends())
	case game.MostSends:
		return float64(r.mostSends)
	}
	return float64(r.sends)
}

func (v *view) Groups() []game.Group {
	r := (*Runner)(v)
	r.catchUp()
	groups := r.scratch.groups[:0]
	for _, c := range r.cohorts {
		state := r.table.states[c.id]
		showsVictim := c.victim && r.reads&slot.VictimFeatures != 0
		// singled is the number of nodes that Eve can tell apart, and so sees one by one.
		var singled int64
		if r.reads.Has(game.MostSends) {
			singled = c.count
		} else if showsVictim {
			singled = 1
		}
		for i := range singled {
			g := game.Group{State: state, Count: 1, Victim: i == 0 && showsVictim}
			if r.reads.Has(game.MostSends) {
				g.Sends = int64(c.sends[i])
			}
			groups = append(groups, g)
		}
		if singled < c.count {
			groups = append(groups, game.Group{State: state, Count: c.count - singled})
		}
	}
	groups = r.appendHerded(groups, r.reads.Has(game.MostSends))
	r.scratch.groups = groups
	r.work += workPerGroup * int64(len(groups))
	return groups
}

func (v *view) Flip(p float64) bool {
	v.opening.recording = false
	return v.random.Float() < p
}

// NoteMiss implements policy.MissCounter.
func (v *view) NoteMiss() { v.offPolicy = true }

func (r *Runner) successChance(ch int) float64 {
	if r.chance[ch] < 0 {
		r.chance[ch] = r.load[ch].Success()
		r.work += workPerSuccessChance
	}
	return r.chance[ch]
}

// forgetChances must follow every change of the load.
func (r *Runner) forgetChances() { r.chance = [2]float64{-1, -1} }

func (r *Runner) victimCohort() *cohort {
	if r.victimPresent {
		for i := range r.cohorts {
			if r.cohorts[i].victim {
				return &r.cohorts[i]
			}
		}
	}
	return nil
}

func (r *Runner) currentVictimSends() int64 {
	if c := r.victimCohort(); c != nil {
		return int64(c.sends[0])
	}
	return r.victimSends
}
