package exact

import (
	"errors"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// view shows a situation to a strategy, and plays out every side of its coins.
type view struct {
	model *model
	reads slot.Reads
	situation
	played int64

	loaded int32
	config config
	active int64
	load   [2]slot.Rate
	chance [2]float64
	groups []game.Group

	// sides is the outcome of each coin on the path being followed, and weight the path's probability.
	sides  []bool
	tossed int
	weight float64
	err    error
}

func (v *view) show(s situation) {
	if v.situation = s; v.loaded == s.config {
		return
	}
	v.loaded, v.load, v.chance, v.groups = s.config, [2]slot.Rate{}, [2]float64{-1, -1}, v.groups[:0]
	v.model.configs.load(s.config, &v.config)
	v.active = v.config.active()
	for _, g := range v.config.groups {
		for ch, rate := range v.model.states.all[g.state].rate {
			v.load[ch] = v.load[ch].Plus(rate, float64(g.count))
		}
	}
}

func (v *view) slot() int64 { return v.played + v.idle + 1 }

func (v *view) Get(f game.Feature) float64 {
	if !v.reads.Has(f) {
		v.err = slot.Undeclared(f)
		return 0
	}
	c := &v.config
	switch f {
	case game.Interferers:
		var count int64
		for _, g := range c.groups {
			if v.model.states.all[g.state].interferer {
				count += g.count
			}
		}
		return float64(count)
	case game.Contention1, game.Contention2:
		return v.load[f-game.Contention1].P
	case game.Chance1, game.Chance2:
		ch := f - game.Chance1
		if v.chance[ch] < 0 {
			v.chance[ch] = v.load[ch].Success()
		}
		return v.chance[ch]
	case game.Victim, game.VictimChance1, game.VictimChance2:
		victim := c.victim()
		if victim == nil {
			return 0
		} else if f == game.Victim {
			return 1
		}
		ch := f - game.VictimChance1
		return v.load[ch].SuccessOf(v.model.states.all[victim.state].rate[ch])
	}
	return float64([...]int64{
		game.Active: v.active, game.Pending: c.pending, game.PendingInterferers: c.pendingInterferers, game.Budget: v.budget,
		game.Slot: v.slot(), game.SinceSuccess: v.slot() - v.lastSuccess, game.SinceInjection: v.slot() - v.lastInjection,
		game.VictimSends: c.victimSends, game.MostSends: c.mostSends, game.AllSends: c.allSends,
	}[f])
}

func (v *view) Groups() []game.Group {
	v.groups = v.groups[:0]
	for _, g := range v.config.groups {
		shown := game.Group{State: v.model.states.all[g.state].state, Count: g.count, Victim: g.victim && v.reads&slot.VictimFeatures != 0}
		if v.reads.Has(game.MostSends) {
			shown.Sends = int64(g.sends)
		}
		v.groups = append(v.groups, shown)
	}
	return v.groups
}

func (v *view) Flip(p float64) bool {
	const maxCoins = 16
	if !(p > 0 && p < 1) {
		return p >= 1
	}
	if v.tossed == maxCoins {
		v.err = errors.New("the strategy tosses more than 16 coins for one decision")
		return true
	}
	if v.tossed == len(v.sides) {
		v.sides = append(v.sides, true)
	}
	side := v.sides[v.tossed]
	if v.tossed++; !side {
		p = 1 - p
	}
	v.weight *= p
	return side
}

// weighted is a decision with its probability.
type weighted[T any] struct {
	decision T
	p        float64
}

// decisions appends what decide answers on each path of coins.
func decisions[T any](v *view, all []weighted[T], decide func(game.View) T) []weighted[T] {
	for v.sides = v.sides[:0]; ; v.sides[len(v.sides)-1] = false {
		v.tossed, v.weight = 0, 1
		decision := decide(v)
		all = append(all, weighted[T]{decision, v.weight})
		for len(v.sides) > 0 && !v.sides[len(v.sides)-1] {
			v.sides = v.sides[:len(v.sides)-1]
		}
		if len(v.sides) == 0 {
			return all
		}
	}
}
