package exact_test

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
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
	values                              [metric.Count]int64
}

type plain struct {
	scenario  game.Scenario
	objective game.Objective
	memo      map[plainGame]plainResult
}

// plainResult is the objective's value, and the probability of being cut off.
type plainResult struct{ value, unfinished float64 }

func (r *plainResult) add(other plainResult, probability float64) {
	r.value += probability * other.value
	r.unfinished += probability * other.unfinished
}

func newPlain(s game.Scenario, o game.Objective) *plain {
	return &plain{s, o, map[plainGame]plainResult{}}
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
			node := &g.nodes[g.came]
			node.present = true
			if kind == 0 {
				node.state = p.scenario.Protocol.Start()
				node.victim = g.pending == p.scenario.N
				g.pending--
			} else {
				node.state = p.scenario.Protocol.(game.Interferable).Interferer(kind == 2)
				node.interferer = true
				g.pendingInterferers--
			}
			g.came++
			g.lastInjection = g.slot
		}
	}
	return g
}

// send is the probability that a node sends on a channel.
func (p *plain) send(n plainNode, ch int) float64 {
	if !n.present {
		return 0
	}
	return min(1, p.scenario.Protocol.Send(n.state)[ch])
}

// outcomes tosses every coin of a slot, for which the jam has been paid.
func (p *plain) outcomes(g plainGame, jammed [2]bool, visit func(plainGame, float64)) {
	info := p.scenario.Protocol.Info()
	for coins := range 1 << (info.Channels * g.came) {
		probability := 1.0
		next := g
		var sent [maxPlainNodes][2]bool
		var heard game.Feedback
		for ch := range info.Channels {
			senders := 0
			for i, n := range g.nodes[:g.came] {
				send := p.send(n, ch)
				sent[i][ch] = coins>>(ch*g.came+i)&1 == 1
				if sent[i][ch] {
					probability *= send
					senders++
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
		won := sent[i][0] && heard.Success[0] || sent[i][1] && heard.Success[1]
		if !n.present || won || success && n.interferer {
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
	if value > p.objective.Exceeds {
		return 1
	}
	return 0
}

// optimum tries every injection and every jam.
func (p *plain) optimum(g plainGame) float64 {
	if g.values[game.ActiveSlots] == p.scenario.Horizon {
		return p.payoff(g)
	}
	// The clocks do not matter to the optimum, so more games share an entry without them.
	g.lastInjection = 0
	g.lastSuccess = min(g.lastSuccess, 1)
	if known, ok := p.memo[g]; ok {
		return known.value
	}
	best := math.Inf(-1)
	for _, counts := range p.injections(g) {
		ready := p.inject(g, counts)
		if ready.active() > 0 {
			best = max(best, p.bestJam(ready))
		} else if ready.pending == 0 {
			best = max(best, p.payoff(g))
		}
	}
	p.memo[g] = plainResult{value: best}
	return best
}

// injections lists the counts of normal, interference and late interference nodes that Eve may inject.
func (p *plain) injections(g plainGame) (all [][3]int64) {
	for nodes := range g.pending + 1 {
		if p.scenario.IsBatch() && nodes != g.pending {
			continue
		}
		for early := range g.pendingInterferers + 1 {
			for late := range g.pendingInterferers - early + 1 {
				all = append(all, [3]int64{nodes, early, late})
			}
		}
	}
	return all
}

func (p *plain) bestJam(g plainGame) float64 {
	best := math.Inf(-1)
	for jam := range game.Channels(1 << p.scenario.Protocol.Info().Channels) {
		if int64(jam.Count()) > g.budget {
			continue
		}
		paid, jammed := p.pay(g, jam)
		var value float64
		p.outcomes(paid, jammed, func(next plainGame, q float64) { value += q * p.optimum(next) })
		best = max(best, value)
	}
	return best
}

// pay jams as many of the channels as the budget allows, the first one first.
func (p *plain) pay(g plainGame, jam game.Channels) (paid plainGame, jammed [2]bool) {
	for ch := range p.scenario.Protocol.Info().Channels {
		if jam.Has(ch) && g.budget > 0 {
			jammed[ch] = true
			g.budget--
		}
	}
	return g, jammed
}

// allow turns what a strategy asks to inject into what the rules give.
func (p *plain) allow(g plainGame, in game.Injection) [3]int64 {
	counts := [3]int64{min(in.Nodes, g.pending), min(in.Interferers, g.pendingInterferers)}
	counts[2] = min(in.LateInterferers, g.pendingInterferers-counts[1])
	if p.scenario.IsBatch() {
		counts[0] = g.pending
	} else if g.active() == 0 && !in.Idle && counts == [3]int64{} {
		counts[0] = min(1, g.pending)
	}
	return counts
}

// under is the result of a strategy, from before Eve's injection on.
func (p *plain) under(g plainGame, eve game.Strategy) (result plainResult) {
	if known, ok := p.memo[g]; ok {
		return known
	}
	eachCoin(p, g, eve.Inject, func(in game.Injection, q float64) {
		ready := p.inject(g, p.allow(g, in))
		switch {
		case ready.active() == 0 && (!in.Idle || g.pending+g.pendingInterferers == 0):
			result.add(plainResult{value: p.payoff(g)}, q)
		case g.values[game.ActiveSlots] == p.scenario.Horizon:
			result.add(plainResult{value: p.payoff(g), unfinished: 1}, q)
		default:
			result.add(p.playSlot(ready, eve), q)
		}
	})
	p.memo[g] = result
	return result
}

// playSlot is the result of a strategy, from before Eve's jam on.
func (p *plain) playSlot(g plainGame, eve game.Strategy) (result plainResult) {
	eachCoin(p, g, eve.Jam, func(jam game.Jamming, q float64) {
		paid, jammed := p.pay(g, jam.Channels)
		if paid.active() == 0 {
			paid.slot++
			result.add(p.under(paid, eve), q)
			return
		}
		p.outcomes(paid, jammed, func(next plainGame, r float64) { result.add(p.under(next, eve), q*r) })
	})
	return result
}
