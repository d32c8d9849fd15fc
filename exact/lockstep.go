package exact

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// lockstep is the graph of a batch whose nodes all stay in one state, so that a config is a state
// and a count. It stores a range of counts for each state and layer, and works out steps when asked.
type lockstep struct {
	*solver
	layers [][]rung
	rungs  int
	// plans holds each state's plan for one node and for several, where those can occur.
	plans [][2]*plan
	// opened holds the open even and odd layer.
	opened [2]ladder
}

// rung is a state with the counts from low to high. Not all of them need be possible.
type rung struct{ state, low, high int32 }

// ladder finds the configs of an open layer.
type ladder struct {
	// zero is, by state, the place that a count of 0 would have, and stateAt the state by place.
	zero, stateAt []int32
}

// inLockstep reports whether nothing ever tells two nodes apart, and no counter is needed.
func (v *solver) inLockstep() bool {
	return v.batch && v.scenario.Interference == 0 && !v.states.info.OwnSends && v.scenario.N < math.MaxInt32/2 &&
		(v.metric == game.ActiveSlots || v.metric == game.TotalSends && v.gain == gainNothing)
}

func (l *lockstep) size() (bytes, steady float64, situations int) {
	bytes = 24*float64(l.rungs) + 400*float64(len(l.states.all)) + 8*float64(l.widest)
	// A config has about two changes of decision along its budgets.
	choices := 16 * float64(min(l.scenario.D, 1)*l.listed)
	return bytes + max(0, choices-float64(l.choiceBytes)), bytes + choices + bytesPerState*float64(len(l.states.all)), int(l.listed)
}

func (l *lockstep) grow() (width int, steps int64, err error) {
	var layer []rung
	if len(l.layers) == 0 {
		layer = []rung{{l.states.id(l.scenario.Protocol.Start(), false), int32(l.scenario.N), int32(l.scenario.N)}}
	} else if layer, steps, err = l.after(l.layers[len(l.layers)-1]); err != nil {
		return 0, 0, err
	}
	for _, r := range layer {
		width += int(r.high - r.low + 1)
	}
	if width > math.MaxInt32/2 {
		return 0, 0, errTooManySituations
	}
	l.layers, l.rungs = append(l.layers, layer), l.rungs+len(layer)
	l.work += 100 * float64(width)
	return width, steps, nil
}

// after lists the rungs that one more slot can lead to.
func (l *lockstep) after(previous []rung) (layer []rung, steps int64, err error) {
	l.plans = lengthened(l.plans, len(l.states.all))
	index := make(map[int32]int, len(previous))
	for _, r := range previous {
		if err := l.states.all[r.state].err; err != nil {
			return nil, 0, err
		}
		for several, part := range [...]rung{{r.state, r.low, 1}, {r.state, max(2, r.low), r.high}} {
			if part.low > part.high {
				continue
			}
			p := &l.plans[r.state][several]
			if *p == nil {
				*p = newPlan(l.states, r.state, several == 1, l.playable())
			}
			steps += int64(len((*p).moves)) * int64(part.high-part.low+1)
			for _, m := range (*p).moves {
				next := rung{m.state, max(1, part.low-m.winners), part.high - m.winners}
				if next.high == 0 {
					continue
				}
				if i, listed := index[m.state]; listed {
					layer[i].low, layer[i].high = min(layer[i].low, next.low), max(layer[i].high, next.high)
				} else {
					index[m.state], layer = len(layer), append(layer, next)
				}
			}
		}
		l.work += 500
		if err := l.tick(); err != nil {
			return nil, 0, err
		}
	}
	return layer, steps, nil
}

func (l *lockstep) open(t int64) int {
	o := &l.opened[t&1]
	o.zero, o.stateAt = lengthened(o.zero, len(l.states.all)), o.stateAt[:0]
	for _, r := range l.layers[t] {
		o.zero[r.state] = int32(len(o.stateAt)) - r.low
		for range r.high - r.low + 1 {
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

func (l *lockstep) injected(int64, int32) [3]int32 { return noInjections }

func (l *lockstep) stocked(t int64) int { return len(l.opened[t&1].stateAt) }

func (l *lockstep) load(t int64, place int32, into *config) {
	into.counters, into.groups = counters{}, append(into.groups[:0], l.group(t, place))
}

func (l *lockstep) steps(t int64, place int32, low, high game.Channels, into *outcomes) {
	g, zero, steps := l.group(t, place), l.opened[(t+1)&1].zero, into.steps[:0]
	p := l.plans[g.state][min(g.count-1, 1)]
	var weights [32]float64
	p.weigh(&weights, &l.states.all[g.state].rate, float64(g.count))
	for mask := low; mask < high; mask++ {
		for i := p.bounds[mask]; i < p.bounds[mask+1]; i++ {
			if m := p.moves[i]; weights[i&31] > 0 && int64(m.winners) < g.count {
				steps = append(steps, step{weights[i&31], zero[m.state] + int32(g.count) - m.winners})
			}
		}
		into.ends[mask] = len(steps)
	}
	into.steps = steps
}
