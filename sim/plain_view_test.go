package sim_test

import "github.com/jamhunt/jamhunt/game"

// What Eve sees of the plain simulator: it implements game.View.

func (g *plain) sum() {
	if g.summed {
		return
	}
	g.summed = true
	for ch := range g.info.Channels {
		// The chances that none of the nodes so far sends, that exactly one does, and that only the victim does.
		silence := 1.0
		var one, victim, contention float64
		for i := range g.nodes {
			p := g.nodes[i].at.p[ch&1]
			victim *= 1 - p
			if g.nodes[i].victim {
				victim = silence * p
			}
			contention += p
			one = one*(1-p) + silence*p
			silence *= 1 - p
		}
		g.contention[ch] = contention
		g.chance[ch] = one
		g.victim[ch] = victim
	}
}

func (g *plain) count(is func(plainNode) bool) (count float64) {
	for _, n := range g.nodes {
		if is(n) {
			count++
		}
	}
	return count
}

func (g *plain) Get(f game.Feature) float64 {
	switch f {
	case game.Active:
		return float64(len(g.nodes))
	case game.Pending:
		return float64(g.pending)
	case game.Interferers:
		return g.count(func(n plainNode) bool { return n.interferer })
	case game.PendingInterferers:
		return float64(g.pendingInterferers)
	case game.Victim:
		return g.count(func(n plainNode) bool { return n.victim })
	case game.Budget:
		return float64(g.budget)
	case game.Slot:
		return float64(g.slot)
	case game.SinceSuccess:
		return float64(g.slot - g.lastSuccess)
	case game.SinceInjection:
		return float64(g.slot - g.lastInjection)
	case game.Contention1, game.Contention2:
		g.sum()
		return g.contention[f-game.Contention1]
	case game.Chance1, game.Chance2:
		g.sum()
		return g.chance[f-game.Chance1]
	case game.VictimChance1, game.VictimChance2:
		g.sum()
		return g.victim[f-game.VictimChance1]
	case game.VictimSends:
		return float64(g.values[game.FirstSends])
	case game.MostSends:
		return float64(g.values[game.MaxSends])
	case game.AllSends:
		return float64(g.values[game.TotalSends])
	}
	panic("the plain simulator lacks the feature " + f.String())
}

func (g *plain) Groups() []game.Group { panic("no test plays a policy in the plain simulator") }

func (g *plain) Flip(p float64) bool { return float64(toss(&g.coins)) < p*coinSides }
