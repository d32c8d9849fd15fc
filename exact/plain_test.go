package exact_test

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// The plain twin lists every coin of every node in every slot. It keeps nodes apart by their
// order of arrival, and shares no code with the engine.

const maxPlainNodes = 4

type plainNode struct {
	state                       game.State
	sends                       int64
	present, victim, interferer bool
}

type plainGame struct {
	nodes                               [maxPlainNodes]plainNode
	came                                int
	pending, pendingInterferers, budget int64
	slot, lastSuccess, lastInjection    int64
	values                              [5]int64
}

type plain struct {
	scenario  game.Scenario
	objective game.Objective
	memo      map[plainGame][2]float64
}

func (p *plain) start() plainGame {
	return plainGame{pending: p.scenario.N, pendingInterferers: p.scenario.Interference, budget: p.scenario.D, slot: 1}
}

func (g *plainGame) active() (count int64) {
	for _, n := range g.nodes {
		if n.present {
			count++
		}
	}
	return count
}

func (p *plain) inject(g plainGame, counts [3]int64) plainGame {
	for kind, count := range counts {
		for range count {
			if kind == 0 {
				g.nodes[g.came] = plainNode{state: p.scenario.Protocol.Start(), present: true, victim: g.pending == p.scenario.N}
				g.pending--
			} else {
				g.nodes[g.came] = plainNode{state: p.scenario.Protocol.(game.Interferable).Interferer(kind == 2), present: true, interferer: true}
				g.pendingInterferers--
			}
			g.came, g.lastInjection = g.came+1, g.slot
		}
	}
	return g
}

// outcomes tosses every coin of a slot, for which the jam has been paid.
func (p *plain) outcomes(g plainGame, jammed [2]bool, visit func(plainGame, float64)) {
	info := p.scenario.Protocol.Info()
	for coins := range 1 << (info.Channels * g.came) {
		probability, next := 1.0, g
		var sent [maxPlainNodes][2]bool
		var heard game.Feedback
		for ch := range info.Channels {
			senders := 0
			for i, n := range g.nodes[:g.came] {
				send := 0.0
				if n.present {
					send = min(1, p.scenario.Protocol.Send(n.state)[ch])
				}
				if sent[i][ch] = coins>>(ch*g.came+i)&1 == 1; sent[i][ch] {
					probability, senders = probability*send, senders+1
					next.count(i)
				} else {
					probability *= 1 - send
				}
			}
			heard.Success[ch] = senders == 1 && !jammed[ch]
			heard.Noise[ch] = info.CollisionDetection && (senders > 1 || jammed[ch])
		}
		if probability > 0 {
			p.finishSlot(&next, heard, sent)
			visit(next, probability)
		}
	}
}

func (g *plainGame) count(i int) {
	g.nodes[i].sends++
	g.values[game.TotalSends]++
	g.values[game.MaxSends] = max(g.values[game.MaxSends], g.nodes[i].sends)
	if g.nodes[i].victim {
		g.values[game.FirstSends]++
	}
}

func (p *plain) finishSlot(g *plainGame, heard game.Feedback, sent [maxPlainNodes][2]bool) {
	g.values[game.ActiveSlots]++
	if g.lastSuccess == 0 {
		g.values[game.FirstSuccess]++
	}
	success := heard.Success[0] || heard.Success[1]
	if success {
		g.lastSuccess = g.slot
	}
	g.slot++
	for i := range g.came {
		n := &g.nodes[i]
		if !n.present || success && n.interferer || sent[i][0] && heard.Success[0] || sent[i][1] && heard.Success[1] {
			*n = plainNode{}
			continue
		}
		if p.scenario.Protocol.Info().OwnSends {
			heard.Sent = sent[i]
		}
		n.state = p.scenario.Protocol.Next(n.state, heard)
	}
}

func (p *plain) payoff(g plainGame) float64 {
	value := float64(g.values[p.objective.Metric])
	if !p.objective.Tail {
		return value
	}
	return map[bool]float64{true: 1}[value > p.objective.Exceeds]
}

// optimum tries every injection and every jam.
func (p *plain) optimum(g plainGame) float64 {
	if g.values[game.ActiveSlots] == p.scenario.Horizon {
		return p.payoff(g)
	}
	g.lastInjection, g.lastSuccess = 0, min(g.lastSuccess, 1)
	if known, ok := p.memo[g]; ok {
		return known[0]
	}
	best := math.Inf(-1)
	for code := range int64(125) {
		counts := [3]int64{code % 5, code / 5 % 5, code / 25}
		if counts[0] > g.pending || counts[1]+counts[2] > g.pendingInterferers || p.scenario.IsBatch() && counts[0] != g.pending {
			continue
		}
		ready := p.inject(g, counts)
		if ready.active() == 0 && ready.pending == 0 {
			best = max(best, p.payoff(g))
		}
		for mask := int64(0); mask < 1<<p.scenario.Protocol.Info().Channels && ready.active() > 0; mask++ {
			if ready.budget = g.budget - mask&1 - mask>>1; ready.budget >= 0 {
				var value float64
				p.outcomes(ready, [2]bool{mask&1 != 0, mask&2 != 0}, func(next plainGame, q float64) { value += q * p.optimum(next) })
				best = max(best, value)
			}
		}
	}
	p.memo[g] = [2]float64{best}
	return best
}

// under returns the objective and the probability of being cut off under a strategy.
func (p *plain) under(g plainGame, eve game.Strategy) (result [2]float64) {
	if known, ok := p.memo[g]; ok {
		return known
	}
	add := func(r [2]float64, q float64) { result[0], result[1] = result[0]+q*r[0], result[1]+q*r[1] }
	eachCoin(p, g, eve.Inject, func(in game.Injection, q float64) {
		counts := [3]int64{min(in.Nodes, g.pending), min(in.Interferers, g.pendingInterferers)}
		counts[2] = min(in.LateInterferers, g.pendingInterferers-counts[1])
		if p.scenario.IsBatch() {
			counts[0] = g.pending
		} else if g.active() == 0 && !in.Idle && counts == [3]int64{} {
			counts[0] = min(1, g.pending)
		}
		ready := p.inject(g, counts)
		if ready.active() == 0 && (!in.Idle || g.pending+g.pendingInterferers == 0) {
			add([2]float64{p.payoff(g), 0}, q)
			return
		}
		if g.values[game.ActiveSlots] == p.scenario.Horizon {
			add([2]float64{p.payoff(g), 1}, q)
			return
		}
		eachCoin(p, ready, eve.Jam, func(jam game.Jamming, r float64) {
			paid, jammed := ready, [2]bool{}
			for ch := range p.scenario.Protocol.Info().Channels {
				if jammed[ch] = jam.Channels.Has(ch) && paid.budget > 0; jammed[ch] {
					paid.budget--
				}
			}
			if paid.active() == 0 {
				paid.slot++
				add(p.under(paid, eve), q*r)
				return
			}
			p.outcomes(paid, jammed, func(next plainGame, s float64) { add(p.under(next, eve), q*r*s) })
		})
	})
	p.memo[g] = result
	return result
}

// plainView answers the i-th coin by the i-th bit of sides.
type plainView struct {
	*plain
	g             plainGame
	sides, tossed int
	weight        float64
}

func eachCoin[T any](p *plain, g plainGame, decide func(game.View) T, visit func(T, float64)) {
	for sides, most := 0, 0; sides < 1<<most; sides++ {
		v := &plainView{plain: p, g: g, sides: sides, weight: 1}
		decision := decide(v)
		if most = max(most, v.tossed); sides>>v.tossed == 0 && v.weight > 0 {
			visit(decision, v.weight)
		}
	}
}

func (v *plainView) Flip(p float64) bool {
	p = min(max(p, 0), 1)
	side := v.sides>>v.tossed&1 == 0
	v.tossed++
	v.weight *= map[bool]float64{true: p, false: 1 - p}[side]
	return side
}

func (v *plainView) Groups() []game.Group { panic("no test plays a policy in the plain twin") }

func (v *plainView) Get(f game.Feature) float64 {
	g := &v.g
	features := [...]float64{
		game.Active: float64(g.active()), game.Pending: float64(g.pending), game.PendingInterferers: float64(g.pendingInterferers),
		game.Budget: float64(g.budget), game.Slot: float64(g.slot),
		game.SinceSuccess: float64(g.slot - g.lastSuccess), game.SinceInjection: float64(g.slot - g.lastInjection),
		game.VictimSends: float64(g.values[game.FirstSends]), game.MostSends: float64(g.values[game.MaxSends]), game.AllSends: float64(g.values[game.TotalSends]),
	}
	for i, n := range g.nodes {
		if !n.present {
			continue
		}
		if n.interferer {
			features[game.Interferers]++
		}
		for ch := range game.Feature(v.scenario.Protocol.Info().Channels) {
			alone := min(1, v.scenario.Protocol.Send(n.state)[ch])
			features[game.Contention1+ch] += alone
			for j, other := range g.nodes {
				if j != i && other.present {
					alone *= 1 - min(1, v.scenario.Protocol.Send(other.state)[ch])
				}
			}
			if features[game.Chance1+ch] += alone; n.victim {
				features[game.Victim], features[game.VictimChance1+ch] = 1, alone
			}
		}
	}
	return features[f]
}
