package exact

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// nodeState is a state of the protocol with what is known about it.
type nodeState struct {
	state      game.State
	rate       [2]slot.Rate
	interferer bool
	// age is one at which a node can be in this state, for messages, or 0 if none is known.
	age int32
	// err is raised only if a game really has to play this state.
	err error
}

// states numbers a protocol's states as they are met.
type states struct {
	protocol game.Protocol
	info     game.Info
	signals  slot.Signals
	all      []nodeState
	ids      map[game.State]int32
	// after holds id+1 of each state's successor under each signal, or 0 while unknown.
	after []int32
}

func newStates(p game.Protocol) *states {
	info := p.Info()
	return &states{protocol: p, info: info, signals: slot.SignalsOf(info), ids: map[game.State]int32{}}
}

func (s *states) id(state game.State, interferer bool) int32 {
	if state == s.protocol.Start() {
		return s.idAt(1, state, interferer)
	}
	return s.idAt(0, state, interferer)
}

func (s *states) idAt(age int32, state game.State, interferer bool) int32 {
	if id, known := s.ids[state]; known {
		return id
	}
	p, err := slot.Send(s.protocol, s.info.Channels, &state)
	if err != nil && age > 0 {
		err = slot.AtAge(int64(age), err)
	}
	id := int32(len(s.all))
	s.ids[state] = id
	rate := [2]slot.Rate{slot.RateOf(p[0]), slot.RateOf(p[1])}
	s.all = append(s.all, nodeState{state, rate, interferer, age, err})
	s.after = append(s.after, make([]int32, s.signals.Count)...)
	return id
}

func (s *states) next(id int32, heard slot.Signal) int32 {
	at := int(id)*s.signals.Count + s.signals.Column(heard)
	if s.after[at] == 0 {
		state := s.protocol.Next(s.all[id].state, (heard & s.signals.Mask).Feedback())
		age := s.all[id].age
		if age > 0 {
			age++
		}
		to := s.idAt(age, state, s.all[id].interferer)
		s.after[at] = to + 1
	}
	return s.after[at] - 1
}
