package sim_test

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// The plain simulator is docs/model.md written out: a coin for each node, channel and slot, and Eve
// asked in every slot. It shares only its generator with the engine. To be a fair baseline for the
// benchmarks it tabulates each state's probabilities and quiet successor, and draws one fast number a coin.

// metricValues is indexed by game.Metric.
type metricValues [metric.Count]int64

// A coin is a random number of coinBits bits.
const (
	coinBits  = 53
	coinSides = 1 << coinBits
)

func toss(coins *random.Source) uint64 { return coins.Uint64() >> (64 - coinBits) }

type plainState struct {
	p         [2]float64
	threshold [2]uint64 // a coin below this sends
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
	values                      metricValues
	slot, budget                int64
	pending, pendingInterferers int64
	lastSuccess, lastInjection  int64
	// The sums over nodes are computed when Eve first asks for them, once for each set of nodes.
	summed                     bool
	contention, chance, victim [2]float64
}

func newPlain(s game.Scenario, eve game.Strategy, seed uint64) *plain {
	return &plain{
		scenario: s,
		info:     s.Protocol.Info(),
		eve:      eve,
		states:   map[game.State]*plainState{},
		coins:    random.Source(seed),
	}
}

func (g *plain) lookUp(state game.State) *plainState {
	if g.states[state] == nil {
		at := &plainState{state: state}
		for ch := range g.info.Channels {
			at.p[ch] = min(1, g.scenario.Protocol.Send(state)[ch])
			at.threshold[ch] = uint64(at.p[ch] * coinSides)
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

// play returns the metrics of one game, and whether the horizon cut it off.
func (g *plain) play() (values metricValues, unfinished bool) {
	s := g.scenario
	g.reset()
	for {
		g.slot++
		g.summed = false
		idle := g.inject()
		if len(g.nodes) == 0 && !idle {
			return g.values, false
		}
		if s.Horizon > 0 && g.values[game.ActiveSlots] == s.Horizon {
			return g.values, true
		}
		jammed := g.jam()
		if len(g.nodes) > 0 {
			g.playSlot(jammed)
		}
	}
}

func (g *plain) reset() {
	g.nodes = g.nodes[:0]
	g.values = metricValues{}
	g.slot = 0
	g.lastSuccess = 0
	g.lastInjection = 0
	g.budget = g.scenario.D
	g.pending = g.scenario.N
	g.pendingInterferers = g.scenario.Interference
}

func (g *plain) jam() (jammed [2]bool) {
	if g.budget == 0 {
		return jammed
	}
	wish := g.eve.Jam(g).Channels
	for ch := range g.info.Channels {
		if wish.Has(ch) && g.budget > 0 {
			jammed[ch] = true
			g.budget--
		}
	}
	return jammed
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
		g.lastInjection = g.slot
		g.summed = false
	}
	for i := int64(0); i < in.Interferers+in.LateInterferers && g.pendingInterferers > 0; i++ {
		add(g.scenario.Protocol.(game.Interferable).Interferer(i >= in.Interferers), true)
		g.pendingInterferers--
	}
	if len(g.nodes) == 0 && !in.Idle {
		in.Nodes = max(in.Nodes, 1)
	}
	for range min(in.Nodes, g.pending) {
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
	g.advance(heard)
}

// advance moves each node that stays to its next state. Neighbours mostly make the same move, so it
// remembers the last one.
func (g *plain) advance(heard game.Feedback) {
	quiet := heard == game.Feedback{} && !g.info.OwnSends
	var from, to *plainState
	for i := range g.nodes {
		n := &g.nodes[i]
		if quiet && n.at.quiet != nil {
			n.at = n.at.quiet
			continue
		}
		if g.info.OwnSends && heard.Sent != n.sent {
			heard.Sent = n.sent
			from = nil
		}
		if n.at != from {
			from = n.at
			to = g.after(from, heard)
		}
		n.at = to
	}
}

func (g *plain) tossCoins(ch int) (senders int64) {
	// Local copies, and an index that is surely 0 or 1, keep this loop tight.
	coins := g.coins
	nodes := g.nodes
	for i := range nodes {
		n := &nodes[i]
		n.sent[ch&1] = toss(&coins) < n.at.threshold[ch&1]
		if n.sent[ch&1] {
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
