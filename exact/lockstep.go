package exact

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/slot"
)

// lockstep is the graph of a batch whose nodes all stay in one state, so that a config is a state
// and a count. It stores a range of counts for each state and layer, and works out steps when asked.
type lockstep struct {
	*solver
	layers [][]rung
	rungs  int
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
	bytes = 24*float64(l.rungs) + 16*float64(len(l.states.all)) + 8*float64(l.widest)
	// A config has about two changes of decision along its budgets.
	choices := 16 * float64(min(l.scenario.D, 1)*l.listed)
	return bytes + max(0, choices-float64(l.choiceBytes)), bytes + choices + bytesPerState*float64(len(l.states.all)), int(l.listed)
}

// turn is one outcome of a slot, for all nodes of a config.
type turn struct {
	p       float64
	heard   slot.Signal
	winners int32
}

// turns appends the outcomes of a slot that have a probability, given what count nodes do on each channel.
func (l *lockstep) turns(all []turn, splits *[2]slot.Split, count float64, jammed game.Channels) []turn {
	var room [2][3]turn
	firsts, seconds := l.channelTurns(&room[0], &splits[0], 0, jammed), l.channelTurns(&room[1], &splits[1], 1, jammed)
	for i := range firsts {
		for j := range seconds {
			a, b := &firsts[i], &seconds[j]
			p, heard, winners := a.p*b.p, a.heard|b.heard, a.winners+b.winners
			if winners == 2 && p > 0 {
				// The two winners are the same node once in count times.
				all, p = append(all, turn{p / count, heard, 1}), p*((count-1)/count)
			}
			if p > 0 {
				all = append(all, turn{p, heard, winners})
			}
		}
	}
	return all
}

func (l *lockstep) channelTurns(room *[3]turn, s *slot.Split, ch int, jammed game.Channels) []turn {
	noise := 1 << (slot.NoiseShift + ch) & l.states.signals.Mask
	switch {
	case ch == l.states.info.Channels || jammed.Has(ch):
		room[0] = turn{1, noise, 0}
		return room[:1]
	case noise == 0:
		room[0], room[1] = turn{s.None + s.Several, 0, 0}, turn{s.One, 1 << ch, 1}
		return room[:2]
	}
	*room = [3]turn{{s.None, 0, 0}, {s.One, 1 << ch, 1}, {s.Several, noise, 0}}
	return room[:]
}

// possible is a split with 1 for whatever can happen, however unlikely, to one node or to several.
func possible(p float64, several bool) (s slot.Split) {
	if p < 1 {
		s.None = 1
	}
	if p > 0 && (p < 1 || !several) {
		s.One = 1
	}
	if p > 0 && several {
		s.Several = 1
	}
	return s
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
	l.work += 150 * float64(width)
	return width, steps, nil
}

// after lists the rungs that one more slot can lead to.
func (l *lockstep) after(previous []rung) (layer []rung, steps int64, err error) {
	index, turns := make(map[int32]int, len(previous)), []turn(nil)
	for _, r := range previous {
		if err := l.states.all[r.state].err; err != nil {
			return nil, 0, err
		}
		// A lone node has other outcomes than two or more.
		for _, part := range [...]rung{{r.state, r.low, 1}, {r.state, max(2, r.low), r.high}} {
			rate, several := l.states.all[r.state].rate, part.low > 1
			splits := [2]slot.Split{possible(rate[0].P, several), possible(rate[1].P, several)}
			turns = turns[:0]
			for mask := game.Channels(0); mask < l.playable() && part.low <= part.high; mask++ {
				turns = l.turns(turns, &splits, float64(part.low), mask)
			}
			steps += int64(len(turns)) * int64(part.high-part.low+1)
			for _, turn := range turns {
				if part.high == turn.winners {
					continue
				}
				next := rung{l.states.next(r.state, turn.heard), max(1, part.low-turn.winners), part.high - turn.winners}
				if i, listed := index[next.state]; listed {
					layer[i].low, layer[i].high = min(layer[i].low, next.low), max(layer[i].high, next.high)
				} else {
					index[next.state], layer = len(layer), append(layer, next)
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
	return site{reward: l.plainReward(l.group(t, place)), injected: noInjections}
}

func (l *lockstep) load(t int64, place int32, into *config) {
	into.counters, into.groups = counters{}, append(into.groups[:0], l.group(t, place))
}

func (l *lockstep) steps(t int64, place int32, low, high game.Channels, into *outcomes) {
	g, zero, steps := l.group(t, place), l.opened[(t+1)&1].zero, into.steps[:0]
	rate, count := &l.states.all[g.state].rate, float64(g.count)
	splits := [2]slot.Split{slot.SplitOf(rate[0], count), slot.SplitOf(rate[1], count)}
	var room [10]turn
	for mask := low; mask < high; mask++ {
		start := len(steps)
	turns:
		for _, turn := range l.turns(room[:0], &splits, count, mask) {
			left := int32(g.count) - turn.winners
			if left == 0 {
				continue
			}
			to := zero[l.states.next(g.state, turn.heard)] + left
			for i := start; i < len(steps); i++ {
				if steps[i].to == to {
					steps[i].p += turn.p
					continue turns
				}
			}
			steps = append(steps, step{turn.p, to})
		}
		into.ends[mask] = len(steps)
	}
	into.steps = steps
}
