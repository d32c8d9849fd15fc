package sim_test

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// The plain simulator is docs/model.md written out: a coin for each node, channel and slot, and Eve
// asked in every slot. It shares only its generator with the engine. To be a fair baseline for the benchmarks
// it tabulates each state's probabilities and quiet successor, and draws one fast number a coin.

type plainState struct {
	p         [2]float64
	threshold [2]uint64 // a coin of 53 bits below this sends
	quiet     *plainState
	state     game.State
	next      map[game.Feedback]*plainState
}

type plainNode struct {
	at                 *plainState
	sends              int64
	sent               [2]bool
	victim, interferer bool
}

type plain struct {
	scenario game.Scenario
	info     game.Info
	eve      game.Strategy
	states   map[game.State]*plainState
	coins    random.Source

	nodes                       []plainNode
	values                      [5]int64
	slot, budget                int64
	pending, pendingInterferers int64
	lastSuccess, lastInjection  int64
	// The sums over nodes are computed when Eve first asks for them, once for each set of nodes.
	summed                     bool
	contention, chance, victim [2]float64
}

func newPlain(s game.Scenario, eve game.Strategy, seed uint64) *plain {
	return &plain{scenario: s, info: s.Protocol.Info(), eve: eve, states: map[game.State]*plainState{}, coins: random.Source(seed)}
}

func (g *plain) lookUp(state game.State) *plainState {
	if g.states[state] == nil {
		at := &plainState{state: state}
		for ch := range g.info.Channels {
			at.p[ch] = min(1, g.scenario.Protocol.Send(state)[ch])
			at.threshold[ch] = uint64(at.p[ch] * (1 << 53))
		}
		g.states[state] = at
	}
	return g.states[state]
}

func (g *plain) after(at *plainState, f game.Feedback) *plainState {
	if f == (game.Feedback{}) {
		at.quiet = g.lookUp(g.scenario.Protocol.Next(at.state, f))
		return at.quiet
	}
	if at.next == nil {
		at.next = map[game.Feedback]*plainState{}
	}
	if at.next[f] == nil {
		at.next[f] = g.lookUp(g.scenario.Protocol.Next(at.state, f))
	}
	return at.next[f]
}

// play returns the five metrics of one game, and whether the horizon cut it off.
func (g *plain) play() (values [5]int64, unfinished bool) {
	s := g.scenario
	g.nodes, g.values, g.lastSuccess, g.lastInjection = g.nodes[:0], [5]int64{}, 0, 0
	g.budget, g.pending, g.pendingInterferers = s.D, s.N, s.Interference
	for g.slot = 1; ; g.slot++ {
		g.summed = false
		idle := g.inject()
		if len(g.nodes) == 0 && !idle {
			return g.values, false
		}
		if s.Horizon > 0 && g.values[game.ActiveSlots] == s.Horizon {
			return g.values, true
		}
		var jammed [2]bool
		if g.budget > 0 {
			wish := g.eve.Jam(g).Channels
			for ch := range g.info.Channels {
				if wish.Has(ch) && g.budget > 0 {
					jammed[ch] = true
					g.budget--
				}
			}
		}
		if len(g.nodes) > 0 {
			g.playSlot(jammed)
		}
	}
}

func (g *plain) inject() (idle bool) {
	if g.pending+g.pendingInterferers == 0 {
		return false
	}
	in := g.eve.Inject(g)
	if g.scenario.IsBatch() {
		in.Nodes = g.pending
	}
	add := func(state game.State, interferer bool) {
		victim := !interferer && g.pending == g.scenario.N
		g.nodes = append(g.nodes, plainNode{at: g.lookUp(state), victim: victim, interferer: interferer})
		g.lastInjection, g.summed = g.slot, false
	}
	for i := int64(0); i < in.Interferers+in.LateInterferers && g.pendingInterferers > 0; i++ {
		add(g.scenario.Protocol.(game.Interferable).Interferer(i >= in.Interferers), true)
		g.pendingInterferers--
	}
	for i := int64(0); (i < in.Nodes || len(g.nodes) == 0 && !in.Idle) && g.pending > 0; i++ {
		add(g.scenario.Protocol.Start(), false)
		g.pending--
	}
	return in.Idle
}

func (g *plain) playSlot(jammed [2]bool) {
	g.values[game.ActiveSlots]++
	if g.lastSuccess == 0 {
		g.values[game.FirstSuccess]++
	}
	var heard game.Feedback
	for ch := range g.info.Channels {
		senders := g.tossCoins(ch)
		heard.Success[ch] = senders == 1 && !jammed[ch]
		heard.Noise[ch] = g.info.CollisionDetection && (senders > 1 || jammed[ch])
	}
	if heard.Success[0] || heard.Success[1] {
		g.lastSuccess = g.slot
		g.nodes = slices.DeleteFunc(g.nodes, func(n plainNode) bool {
			return n.interferer || n.sent[0] && heard.Success[0] || n.sent[1] && heard.Success[1]
		})
	}
	quiet := heard == game.Feedback{} && !g.info.OwnSends
	var from, to *plainState
	for i := range g.nodes {
		n := &g.nodes[i]
		if quiet && n.at.quiet != nil {
			n.at = n.at.quiet
			continue
		}
		if g.info.OwnSends && heard.Sent != n.sent {
			heard.Sent, from = n.sent, nil
		}
		if n.at != from {
			from, to = n.at, g.after(n.at, heard)
		}
		n.at = to
	}
}

func (g *plain) tossCoins(ch int) (senders int64) {
	coins, nodes := g.coins, g.nodes
	for i := range nodes {
		n := &nodes[i]
		if n.sent[ch&1] = coins.Uint64()>>11 < n.at.threshold[ch&1]; n.sent[ch&1] {
			senders++
			n.sends++
			g.values[game.MaxSends] = max(g.values[game.MaxSends], n.sends)
			if n.victim {
				g.values[game.FirstSends]++
			}
		}
	}
	g.coins = coins
	g.values[game.TotalSends] += senders
	return senders
}

func (g *plain) sum() {
	if g.summed {
		return
	}
	g.summed = true
	for ch := range g.info.Channels {
		contention, silence, one, victim := 0.0, 1.0, 0.0, 0.0
		for i := range g.nodes {
			p := g.nodes[i].at.p[ch&1]
			victim *= 1 - p
			if g.nodes[i].victim {
				victim = silence * p
			}
			contention, one, silence = contention+p, one*(1-p)+silence*p, silence*(1-p)
		}
		g.contention[ch], g.chance[ch], g.victim[ch] = contention, one, victim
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
	case game.Interferers:
		return g.count(func(n plainNode) bool { return n.interferer })
	case game.Victim:
		return g.count(func(n plainNode) bool { return n.victim })
	case game.Contention1, game.Contention2, game.Chance1, game.Chance2, game.VictimChance1, game.VictimChance2:
		g.sum()
		return [...]float64{g.contention[0], g.contention[1], g.chance[0], g.chance[1], g.victim[0], g.victim[1]}[f-game.Contention1]
	}
	return float64([...]int64{
		game.Active: int64(len(g.nodes)), game.Pending: g.pending, game.PendingInterferers: g.pendingInterferers,
		game.Budget: g.budget, game.Slot: g.slot, game.SinceSuccess: g.slot - g.lastSuccess, game.SinceInjection: g.slot - g.lastInjection,
		game.VictimSends: g.values[game.FirstSends], game.MostSends: g.values[game.MaxSends], game.AllSends: g.values[game.TotalSends],
	}[f])
}

func (g *plain) Groups() []game.Group { panic("no test plays a policy in the plain simulator") }

func (g *plain) Flip(p float64) bool { return float64(g.coins.Uint64()>>11) < p*(1<<53) }
