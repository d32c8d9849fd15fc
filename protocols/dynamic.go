package protocols

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
)

// dynamic is the one-channel protocol of section 3.3.
type dynamic struct {
	identity
	q curve
}

func newDynamic(name string, p Params) game.Protocol {
	info := game.Info{Name: name, Channels: 1, Variables: []string{"x", "mode"}}
	return &dynamic{identity{info, p}, curveOf(p)}
}

func (*dynamic) Start() game.State { return game.State{1, nodestate.ModeSync} }

func (d *dynamic) Send(s game.State) [2]float64 {
	x := s[nodestate.Age]
	switch s[nodestate.Mode] {
	case nodestate.ModeSync:
		return [2]float64{d.q.at(math.Ceil(x / 2))}
	case nodestate.ModeFirst:
		return [2]float64{1 / x}
	case nodestate.ModeSecond:
		return [2]float64{d.q.at(x)}
	}
	return [2]float64{}
}

func (d *dynamic) Next(s game.State, f game.Feedback) game.State {
	if !f.Success[0] {
		return d.Coast(s, 1)
	}
	x := s[nodestate.Age]
	switch s[nodestate.Mode] {
	case nodestate.ModeSync:
		return game.State{1, nodestate.ModeWait}
	case nodestate.ModeFirst:
		return game.State{x, nodestate.ModeSecond}
	case nodestate.ModeSecond:
		return game.State{x + 1, nodestate.ModeWait}
	}
	// Waiting again keeps a newcomer in step with the others when two successes come in a row.
	return s
}

func (*dynamic) Coast(s game.State, slots int64) game.State {
	if s[nodestate.Mode] == nodestate.ModeSync || slots == 0 {
		return game.State{s[nodestate.Age] + float64(slots), s[nodestate.Mode]}
	}
	// Quiet slots alternate between the channels, and the age counts their pairs.
	sinceFirst := slots + int64(s[nodestate.Mode]) - nodestate.ModeFirst
	return game.State{s[nodestate.Age] + float64(sinceFirst>>1), float64(nodestate.ModeFirst + sinceFirst&1)}
}

func (d *dynamic) Ceiling(s game.State) ([2]float64, int64) {
	x := s[nodestate.Age]
	if s[nodestate.Mode] == nodestate.ModeSync {
		return [2]float64{d.q.from(math.Ceil(x / 2))}, span(x)
	}
	return [2]float64{max(1/x, d.q.from(x))}, span(2 * x)
}
