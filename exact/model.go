package exact

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// edge is one outcome of a slot.
type edge struct {
	to int32
	// tag is twice the gain, plus 1 if the slot had a success.
	tag int32
	p   float64
}

func newEdge(to, gain int32, winners int64) edge {
	return edge{to: to, tag: gain<<1 | int32(min(winners, 1)), p: 1}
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
	// masks is the number of ways to jam.
	masks game.Channels

	// locations finds the edges of each config and mask in the slabs. It holds 0 while they are unknown.
	locations []location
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

// noConfig stands where no config is loaded.
const noConfig = -1

// location packs the number of a slab, a start in it, and a length.
type location uint64

const (
	lengthBits = 24
	maxLength  = 1<<lengthBits - 1
)

func locate(slab, start, length int) location {
	return location(slab)<<(2*lengthBits) | location(start)<<lengthBits | location(length)
}

func newModel(s game.Scenario, q question) *model {
	m := &model{scenario: s, question: q, states: newStates(s.Protocol), configs: newConfigs()}
	m.masks = 1 << m.states.info.Channels
	m.expander.model = m
	m.expander.loaded = noConfig
	m.configs.id(&config{counters: counters{decided: true}}) // over
	return m
}

func (m *model) bytes() int64 {
	// An array that is growing exists twice for a moment.
	growing := m.configs.bytes() + int64(bytesPerLocation*cap(m.locations)+bytesPerState*len(m.states.all))
	return growing*3/2 + m.slabBytes + int64(bytesPerEdge*cap(m.expander.edges))
}

// tick asks the guard every few milliseconds of work. Counting anything else would miss the cases
// in which each of those things is large.
func (m *model) tick() error {
	if m.work < m.guardAt {
		return nil
	}
	const workBetweenGuards = 1e6
	m.guardAt = m.work + workBetweenGuards
	return m.guard()
}

func (m *model) start() int32 {
	all := counters{pending: m.scenario.N, pendingInterferers: m.scenario.Interference}
	return m.configs.id(&config{counters: all})
}

// inject returns the config after an injection that the rules allow.
func (m *model) inject(id int32, in game.Injection) int32 {
	c := &m.scratch
	m.configs.load(id, c)
	if in.Nodes > 0 {
		newcomers := group{state: m.states.id(m.scenario.Protocol.Start(), false), count: in.Nodes}
		if m.victim && !c.decided && c.pending == m.scenario.N {
			victims := group{state: newcomers.state, victim: true, count: 1}
			if m.pair {
				victims.count = min(2, in.Nodes)
			}
			c.add(victims)
			newcomers.count -= victims.count
		}
		c.add(newcomers)
		c.pending -= in.Nodes
	}
	for late, count := range [...]int64{in.Interferers, in.LateInterferers} {
		if count > 0 {
			state := m.scenario.Protocol.(game.Interferable).Interferer(late == 1)
			c.add(group{state: m.states.id(state, true), count: count})
			c.pendingInterferers -= count
		}
	}
	m.work += workPerInjection
	return m.configs.id(c)
}

// known returns edges that moves has worked out before. Unlike moves, it is safe for concurrent use.
func (m *model) known(id int32, mask game.Channels) []edge {
	where := m.locations[int(id)*int(m.masks)+int(mask)]
	start := where >> lengthBits & maxLength
	return m.slabs[where>>(2*lengthBits)][start : start+where&maxLength]
}

// moves returns the outcomes of a slot in which some node is active.
func (m *model) moves(id int32, mask game.Channels) ([]edge, error) {
	at := int(id)*int(m.masks) + int(mask)
	if at >= len(m.locations) {
		m.locations = lengthened(m.locations, m.configs.count()*int(m.masks))
	}
	if m.locations[at] == 0 {
		edges, err := m.expander.expand(id, mask)
		if err != nil {
			return nil, err
		}
		m.locations[at], err = m.store(edges)
		if err != nil {
			return nil, err
		}
	}
	return m.known(id, mask), nil
}

// store copies edges into the last slab, or into a new one. Slabs never move.
func (m *model) store(edges []edge) (location, error) {
	const firstSlab, mostDoublings = 256, 10
	last := len(m.slabs) - 1
	if last < 0 || len(m.slabs[last])+len(edges) > cap(m.slabs[last]) {
		if len(m.slabs) > math.MaxUint16 || len(edges) > maxLength || m.configs.count() > maxNumbered {
			return 0, errTooManySituations
		}
		size := max(len(edges), firstSlab<<min(len(m.slabs), mostDoublings))
		m.slabs = append(m.slabs, make([]edge, 0, size))
		m.slabBytes += bytesPerEdge * int64(size)
		last++
	}
	where := locate(last, len(m.slabs[last]), len(edges))
	m.slabs[last] = append(m.slabs[last], edges...)
	return where, nil
}
