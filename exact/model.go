package exact

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// gain is what the edges of a model count.
type gain int

const (
	gainNothing gain = iota
	gainVictimSends
	gainAllSends
	gainMostSends
	gainWinners
	// gainCrossing is 1 when a count of sends passes the limit.
	gainCrossing
)

// tracking says what a model keeps in its configs.
type tracking struct {
	victim, victimSends, nodeSends, allSends bool
}

// question is what a model is built to answer.
type question struct {
	tracking
	gain   gain
	metric game.Metric
	// limit is the threshold of gainCrossing.
	limit float64
	// keepsDecided tells decided games apart, so that they can be followed to their end.
	keepsDecided bool
}

// edge is one outcome of a slot.
type edge struct {
	to int32
	// tag is twice the gain, plus 1 if the slot had a success.
	tag int32
	p   float64
}

func (e edge) gain() int     { return int(e.tag >> 1) }
func (e edge) success() bool { return e.tag&1 != 0 }

// model is the graph of configs that both directions of dynamic programming walk. It does not
// depend on the budget or the slot's number, so each config is worked out once.
type model struct {
	scenario game.Scenario
	question
	states  *states
	configs configs
	masks   game.Channels

	// spans locates the edges of each config and mask: slab<<48 | start<<24 | length, or 0 while unknown.
	spans     []uint64
	slabs     [][]edge
	slabBytes int64
	expander  expander
	scratch   config
	// work counts steps, weighted to be roughly nanoseconds.
	work float64
	// guard says whether to go on. It is due again once the work has reached guardAt.
	guard   func() error
	guardAt float64
}

// over is the id of the config of a game that is decided and not followed further.
const over = 0

func newModel(s game.Scenario, q question) *model {
	m := &model{scenario: s, question: q, states: newStates(s.Protocol), configs: newConfigs()}
	m.masks = 1 << m.states.info.Channels
	m.expander.model, m.expander.loaded = m, -1
	m.configs.id(&config{counters: counters{decided: true}})
	return m
}

func (m *model) bytes() int64 {
	// An array that is growing exists twice for a moment.
	growing := m.configs.bytes() + int64(8*cap(m.spans)+bytesPerState*len(m.states.all))
	return growing*3/2 + m.slabBytes + int64(16*cap(m.expander.edges))
}

// tick asks the guard every few milliseconds of work. Counting anything else would miss the cases
// in which each of those things is large.
func (m *model) tick() error {
	if m.work < m.guardAt {
		return nil
	}
	m.guardAt = m.work + 1e6
	return m.guard()
}

func (m *model) start() int32 {
	return m.configs.id(&config{counters: counters{pending: m.scenario.N, pendingInterferers: m.scenario.Interference}})
}

// inject returns the config after an injection that the rules allow.
func (m *model) inject(id int32, in game.Injection) int32 {
	c := &m.scratch
	m.configs.load(id, c)
	if in.Nodes > 0 {
		newcomers := group{state: m.states.id(m.scenario.Protocol.Start(), false), count: in.Nodes}
		if m.victim && !c.decided && c.pending == m.scenario.N {
			c.add(group{state: newcomers.state, victim: true, count: 1})
			newcomers.count--
		}
		c.add(newcomers)
		c.pending -= in.Nodes
	}
	for late, count := range [...]int64{in.Interferers, in.LateInterferers} {
		if count > 0 {
			c.add(group{state: m.states.id(m.scenario.Protocol.(game.Interferable).Interferer(late == 1), true), count: count})
			c.pendingInterferers -= count
		}
	}
	m.work += 150
	return m.configs.id(c)
}

// known returns edges that moves has worked out before. Unlike moves, it is safe for concurrent use.
func (m *model) known(id int32, mask game.Channels) []edge {
	span := m.spans[int(id)*int(m.masks)+int(mask)]
	start := span >> 24 & (1<<24 - 1)
	return m.slabs[span>>48][start : start+span&(1<<24-1)]
}

// moves returns the outcomes of a slot in which some node is active.
func (m *model) moves(id int32, mask game.Channels) ([]edge, error) {
	cell := int(id)*int(m.masks) + int(mask)
	if cell >= len(m.spans) {
		m.spans = lengthened(m.spans, m.configs.count()*int(m.masks))
	}
	if m.spans[cell] == 0 {
		edges, err := m.expander.expand(id, mask)
		if err != nil {
			return nil, err
		}
		if m.spans[cell], err = m.store(edges); err != nil {
			return nil, err
		}
	}
	return m.known(id, mask), nil
}

func (m *model) store(edges []edge) (uint64, error) {
	last := len(m.slabs) - 1
	if last < 0 || len(m.slabs[last])+len(edges) > cap(m.slabs[last]) {
		if len(m.slabs) > math.MaxUint16 || len(edges) >= 1<<24 || m.configs.count() > math.MaxInt32/2 {
			return 0, errTooManySituations
		}
		size := max(len(edges), 256<<min(len(m.slabs), 10))
		m.slabs, m.slabBytes, last = append(m.slabs, make([]edge, 0, size)), m.slabBytes+16*int64(size), last+1
	}
	span := uint64(last)<<48 | uint64(len(m.slabs[last]))<<24 | uint64(len(edges))
	m.slabs[last] = append(m.slabs[last], edges...)
	return span, nil
}

// conclude turns the raw result of a slot into a config, and says what it gained.
func (m *model) conclude(before, after *config, t tally) (int32, int32) {
	if before.decided {
		return m.configs.id(after), 0
	}
	if m.victimSends {
		after.victimSends += t.victimSends
	}
	if m.allSends {
		after.allSends += t.sends
	}
	gains := [...]int64{
		gainVictimSends: t.victimSends, gainAllSends: t.sends, gainWinners: t.winners,
		gainMostSends: after.mostSends - before.mostSends, gainCrossing: 0,
	}
	if m.gain == gainCrossing && float64(max(after.victimSends, after.mostSends, after.allSends)) > m.limit {
		gains[gainCrossing] = 1
	}
	decided := gains[gainCrossing] == 1 || m.metric == game.FirstSuccess && t.winners > 0 ||
		m.metric == game.FirstSends && after.pending < m.scenario.N && after.victim() == nil
	switch {
	case decided && !m.keepsDecided:
		return over, int32(gains[m.gain])
	case decided:
		plain := config{counters: counters{pending: after.pending, decided: true}}
		for _, g := range after.groups {
			plain.add(group{state: g.state, count: g.count})
		}
		after = &plain
	case len(after.groups) == 0 && after.pending+after.pendingInterferers == 0:
		return over, int32(gains[m.gain])
	}
	return m.configs.id(after), int32(gains[m.gain])
}
