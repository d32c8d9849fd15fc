package protocols

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// The modes of dynamic. Its state is the age (a in sync, x afterwards) and the mode.
const (
	modeSync = iota
	modeWait
	modeFirst
	modeSecond
)

// dynamic is the one-channel protocol of section 3.3.
type dynamic struct {
	identity
	q curve
}

func newDynamic(name string, p Params) game.Protocol {
	return &dynamic{identity{game.Info{Name: name, Channels: 1, Variables: []string{"x", "mode"}}, p}, curveOf(p)}
}

func (*dynamic) Start() game.State { return game.State{1, modeSync} }

func (d *dynamic) Send(s game.State) [2]float64 {
	switch x := s[0]; s[1] {
	case modeSync:
		return [2]float64{d.q.at(math.Ceil(x / 2))}
	case modeFirst:
		return [2]float64{1 / x}
	case modeSecond:
		return [2]float64{d.q.at(x)}
	}
	return [2]float64{}
}

func (d *dynamic) Next(s game.State, f game.Feedback) game.State {
	if !f.Success[0] {
		return d.Coast(s, 1)
	}
	switch x := s[0]; s[1] {
	case modeSync:
		return game.State{1, modeWait}
	case modeFirst:
		return game.State{x, modeSecond}
	case modeSecond:
		return game.State{x + 1, modeWait}
	}
	// Waiting again keeps a newcomer in step with the others when two successes come in a row.
	return s
}

func (*dynamic) Coast(s game.State, slots int64) game.State {
	if s[1] == modeSync || slots == 0 {
		return game.State{s[0] + float64(slots), s[1]}
	}
	sinceFirst := slots + int64(s[1]) - modeFirst
	return game.State{s[0] + float64(sinceFirst>>1), float64(modeFirst + sinceFirst&1)}
}

func (d *dynamic) Ceiling(s game.State) ([2]float64, int64) {
	x := s[0]
	if s[1] == modeSync {
		return [2]float64{d.q.from(math.Ceil(x / 2))}, span(x)
	}
	return [2]float64{max(1/x, d.q.from(x))}, span(2 * x)
}
