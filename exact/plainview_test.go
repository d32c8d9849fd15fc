package exact_test

import "github.com/jamhunt/jamhunt/game"

// plainView answers the i-th coin by the i-th bit of sides.
type plainView struct {
	*plain
	g             plainGame
	sides, tossed int
	weight        float64
}

func eachCoin[T any](p *plain, g plainGame, decide func(game.View) T, visit func(T, float64)) {
	most := 0
	for sides := 0; sides < 1<<most; sides++ {
		v := &plainView{plain: p, g: g, sides: sides, weight: 1}
		decision := decide(v)
		most = max(most, v.tossed)
		if sides>>v.tossed == 0 && v.weight > 0 {
			visit(decision, v.weight)
		}
	}
}

func (v *plainView) Flip(p float64) bool {
	p = min(max(p, 0), 1)
	side := v.sides>>v.tossed&1 == 0
	v.tossed++
	if side {
		v.weight *= p
	} else {
		v.weight *= 1 - p
	}
	return side
}

func (v *plainView) Groups() []game.Group { panic("no test plays a policy in the plain twin") }

func (v *plainView) Get(f game.Feature) float64 {
	g := &v.g
	features := [...]float64{
		game.Active:             float64(g.active()),
		game.Pending:            float64(g.pending),
		game.PendingInterferers: float64(g.pendingInterferers),
		game.Budget:             float64(g.budget),
		game.Slot:               float64(g.slot),
		game.SinceSuccess:       float64(g.slot - g.lastSuccess),
		game.SinceInjection:     float64(g.slot - g.lastInjection),
		game.VictimSends:        float64(g.values[game.FirstSends]),
		game.MostSends:          float64(g.values[game.MaxSends]),
		game.AllSends:           float64(g.values[game.TotalSends]),
	}
	for i, n := range g.nodes {
		if n.interferer {
			features[game.Interferers]++
		}
		if n.victim {
			features[game.Victim] = 1
		}
		for ch := range v.scenario.Protocol.Info().Channels {
			offset := game.Feature(ch)
			features[game.Contention1+offset] += v.send(n, ch)
			features[game.Chance1+offset] += v.alone(i, ch)
			if n.victim {
				features[game.VictimChance1+offset] = v.alone(i, ch)
			}
		}
	}
	return features[f]
}

// alone is the probability that the i-th node is the only sender on a channel.
func (v *plainView) alone(i, ch int) float64 {
	p := v.send(v.g.nodes[i], ch)
	for j, other := range v.g.nodes {
		if j != i {
			p *= 1 - v.send(other, ch)
		}
	}
	return p
}
