package exact

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
)

// lockstep is the graph of a batch whose nodes all stay in one state, so that a config is a state
// and a count. It stores a range of counts for each state and layer, and works out steps when asked.
type lockstep struct {
	*solver
	layers [][]countRange
	// ranges counts the entries of all layers.
	ranges int
	// patterns holds each state's pattern for one node and for several, where those can occur.
	patterns [][2]*pattern
	// opened holds the open even and odd layer.
	opened [2]places
}

// countRange is a state with the counts from low to high. Not all of them need be possible.
type countRange struct {
	state, low, high int32
	// spent is the least that Eve has paid on any way here.
	spent int32
}

func (r countRange) width() int32 { return r.high - r.low + 1 }

// places finds the configs of an open layer.
type places struct {
	// zero is, by state, the place that a count of 0 would have, and stateAt the state by place.
	zero, stateAt []int32
	// spent is that of each state's range.
	spent []int32
}

// inLockstep reports whether nothing ever tells two nodes apart, and no counter is needed.
func (v *solver) inLockstep() bool {
	alike := v.batch && v.scenario.Interference == 0 && !v.states.info.OwnSends
	uncounted := v.lastsWholeGame() || v.traits.Scope == metric.AllNodes && v.gain == gainNothing
	return alike && uncounted && v.scenario.N < maxNumbered
}

func (l *lockstep) size() (bytes, steady float64, situations int) {
	states := float64(len(l.states.all))
	held := bytesPerCountRange*float64(l.ranges) + bytesPerStatePatterns*states + bytesPerOpenPlace*float64(l.widest)
	// A config has about two changes of decision along its budgets.
	choices := 2 * bytesPerChoice * float64(min(l.scenario.D, 1)*l.listed)
	bytes = held + max(0, choices-float64(l.choiceBytes))
	steady = held + choices + bytesPerState*states
	return bytes, steady, int(l.listed)
}

func (l *lockstep) grow() (width int, steps int64, err error) {
	layer, steps, err := l.nextLayer()
	if err != nil {
		return 0, 0, err
	}
	for _, r := range layer {
		width += int(r.width())
	}
	if width > maxNumbered {
		return 0, 0, errTooManySituations
	}
	l.layers = append(l.layers, layer)
	l.ranges += len(layer)
	l.work += workPerLockstepConfig * float64(width)
	return width, steps, nil
}

// nextLayer lists the ranges that one more slot can lead to, or the batch itself at first.
func (l *lockstep) nextLayer() (layer []countRange, steps int64, err error) {
	if len(l.layers) == 0 {
		n := int32(l.scenario.N)
		return []countRange{{l.states.id(l.scenario.Protocol.Start(), false), n, n, 0}}, 0, nil
	}
	previous := l.layers[len(l.layers)-1]
	l.patterns = lengthened(l.patterns, len(l.states.all))
	index := make(map[int32]int, len(previous))
	for _, r := range previous {
		if err := l.states.all[r.state].err; err != nil {
			return nil, 0, err
		}
		// A lone node and several nodes have different patterns.
		parts := [...]countRange{{r.state, r.low, 1, r.spent}, {r.state, max(2, r.low), r.high, r.spent}}
		for several, part := range parts {
			if part.low > part.high {
				continue
			}
			p := l.pattern(r.state, several)
			for mask := range l.affordable(int64(r.spent)) {
				moves := p.moves[p.bounds[mask]:p.bounds[mask+1]]
				steps += int64(len(moves)) * int64(part.width())
				part.spent = r.spent + int32(mask.Count())
				layer = addMoves(layer, index, part, moves)
			}
		}
		l.work += workPerCountRange
		if err := l.tick(); err != nil {
			return nil, 0, err
		}
	}
	return layer, steps, nil
}

// pattern returns a state's pattern for a lone node (0) or several (1), and makes it on first use.
func (l *lockstep) pattern(state int32, several int) *pattern {
	known := &l.patterns[state][several]
	if *known == nil {
		*known = newPattern(l.states, state, several == 1, l.playable())
	}
	return *known
}

// addMoves widens a layer by where some moves lead from a range. index finds a state in the layer.
func addMoves(layer []countRange, index map[int32]int, from countRange, moves []move) []countRange {
	for _, m := range moves {
		next := countRange{m.state, max(1, from.low-m.winners), from.high - m.winners, from.spent}
		if next.high == 0 {
			continue
		}
		if i, ok := index[m.state]; ok {
			layer[i].low = min(layer[i].low, next.low)
			layer[i].high = max(layer[i].high, next.high)
			layer[i].spent = min(layer[i].spent, next.spent)
		} else {
			index[m.state] = len(layer)
			layer = append(layer, next)
		}
	}
	return layer
}

func (l *lockstep) open(t int64) int {
	o := &l.opened[t&1]
	o.zero = lengthened(o.zero, len(l.states.all))
	o.spent = lengthened(o.spent, len(l.states.all))
	o.stateAt = o.stateAt[:0]
	for _, r := range l.layers[t] {
		o.zero[r.state] = int32(len(o.stateAt)) - r.low
		o.spent[r.state] = r.spent
		for range r.width() {
			o.stateAt = append(o.stateAt, r.state)
		}
	}
	return len(o.stateAt)
}

func (l *lockstep) group(t int64, place int32) group {
	o := &l.opened[t&1]
	return group{state: o.stateAt[place], count: int64(place - o.zero[o.stateAt[place]])}
}

func (l *lockstep) site(t int64, place int32) site {
	return site{reward: l.plainReward(l.group(t, place))}
}

func (l *lockstep) injected(int64, int32) [kinds]int32 { return noInjections }

func (l *lockstep) stocked(t int64) int { return len(l.opened[t&1].stateAt) }

func (l *lockstep) load(t int64, place int32, into *config) {
	into.counters = counters{}
	into.groups = append(into.groups[:0], l.group(t, place))
}

func (l *lockstep) steps(t int64, place int32, low, high game.Channels, into *outcomes) {
	g := l.group(t, place)
	zero := l.opened[(t+1)&1].zero
	steps := into.steps[:0]
	p := l.patterns[g.state][min(g.count-1, 1)]
	var weights [maxMoves]float64
	p.weigh(&weights, &l.states.all[g.state].rate, float64(g.count))
	// A jam that no game here can pay for leads nowhere, so it never beats leaving the slot alone.
	affordable := l.affordable(int64(l.opened[t&1].spent[g.state]))
	for mask := low; mask < high; mask++ {
		end := p.bounds[min(mask+1, affordable)]
		for i := p.bounds[mask]; i < end; i++ {
			m := p.moves[i]
			weight := weights[i%maxMoves]
			if weight > 0 && int64(m.winners) < g.count {
				steps = append(steps, step{weight, zero[m.state] + int32(g.count) - m.winners})
			}
		}
		into.ends[mask] = len(steps)
	}
	into.steps = steps
}
