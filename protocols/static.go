package protocols

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
)

// Short names for the variables of static-2ch and static.
const (
	level    = nodestate.Level
	clock    = nodestate.Clock
	switchAt = nodestate.SwitchAt
	control  = nodestate.Control
)

func staticInfo(name string, channels int, variables ...string) game.Info {
	return game.Info{Name: name, Channels: channels, BatchOnly: true, Variables: variables, TimeShape: "n + d"}
}

// staticTwo is the two-channel protocol of section 4.1.
type staticTwo struct {
	identity
	q curve
}

func newStaticTwo(name string, p Params) game.Protocol {
	return &staticTwo{identity{staticInfo(name, 2, "l", "t", "switch"), p}, curveOf(p)}
}

func (*staticTwo) Start() game.State { return game.State{level: 1, clock: 1, switchAt: math.Inf(1)} }

func (p *staticTwo) Send(s game.State) [2]float64 {
	return [2]float64{dataRate(&s), p.q.at(s[level])}
}

func dataRate(s *game.State) float64 {
	if s[clock] == nodestate.PhaseTwo {
		return 0
	}
	return 1 / s[level]
}

func (p *staticTwo) Next(s game.State, f game.Feedback) game.State {
	if !f.Success[1] || s[clock] == nodestate.PhaseTwo {
		return p.Coast(s, 1)
	}
	l := max(s[level]/2, 1)
	t := s[clock] + 1
	due := min(s[switchAt], switchTime(l, t))
	if due <= t {
		return game.State{level: 1}
	}
	return game.State{level: l, clock: t, switchAt: due}
}

// switchTime is the first whole t from the given one on with m ≤ t/log t.
func switchTime(m, t float64) float64 {
	for m > t/math.Log2(t) {
		// No t below m·log(t) can pass, as the logarithm only grows.
		t = max(t+1, math.Floor(m*math.Log2(t))-1)
	}
	return t
}

func (*staticTwo) Coast(s game.State, slots int64) game.State {
	k := float64(slots)
	t := s[clock] + k
	switch {
	case s[clock] == nodestate.PhaseTwo:
		return game.State{level: s[level] + k}
	case t >= s[switchAt]:
		return game.State{level: 1 + t - s[switchAt]}
	default:
		return game.State{level: s[level] + k, clock: t, switchAt: s[switchAt]}
	}
}

func (p *staticTwo) Ceiling(s game.State) ([2]float64, int64) {
	slots := span(s[level])
	untilSwitch := s[switchAt] - s[clock]
	if s[clock] > nodestate.PhaseTwo && untilSwitch < float64(slots) {
		slots = int64(untilSwitch)
	}
	return [2]float64{dataRate(&s), p.q.from(s[level])}, slots
}

// static plays each slot of staticTwo as a data slot and then a control slot.
type static struct {
	identity
	two staticTwo
}

func newStatic(name string, p Params) game.Protocol {
	info := staticInfo(name, 1, "l", "t", "switch", "control")
	return &static{identity{info, p}, staticTwo{q: curveOf(p)}}
}

func (p *static) Start() game.State { return p.two.Start() }

func (p *static) Send(s game.State) [2]float64 {
	if s[control] == 0 {
		return [2]float64{dataRate(&s)}
	}
	return [2]float64{p.two.q.at(s[level])}
}

func (p *static) Next(s game.State, f game.Feedback) game.State {
	if s[control] == 0 {
		s[control] = 1
		return s
	}
	return p.two.Next(s, game.Feedback{Success: [2]bool{1: f.Success[0]}})
}

func (p *static) Coast(s game.State, slots int64) game.State {
	halves := slots + int64(s[control])
	s = p.two.Coast(s, halves>>1)
	s[control] = float64(halves & 1)
	return s
}

func (p *static) Ceiling(s game.State) ([2]float64, int64) {
	both, pairs := p.two.Ceiling(s)
	return [2]float64{max(both[0], both[1])}, 2*pairs - int64(s[control])
}
