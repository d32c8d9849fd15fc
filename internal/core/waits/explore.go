package waits

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// position is a node's state, with what can still happen around it.
type position struct {
	state game.State
	// others is the number of other nodes that have yet to succeed, and company of those known to be present.
	others, company int64
	jams            int64
	// weight is a rough probability of getting here, with the others taken to send as this node does.
	weight float64
	age    int64
	// lockstep says that all the others are in the same state, so that they send only when this node may.
	lockstep     bool
	heardSuccess bool
}

func (p *prober) start() position {
	s := p.scenario
	node := Node{State: p.protocol.Start(), Pending: s.N - 1 + s.Interference, Budget: s.D, Uniform: true}
	if p.batch {
		node.Present = s.N - 1
		node.Pending = s.Interference
	}
	return p.positionOf(node)
}

func (p *prober) positionOf(n Node) position {
	at := position{state: n.State, others: n.Present + n.Pending, company: n.Present, weight: n.Probability}
	at.lockstep = n.Uniform && n.Pending == 0
	if p.mayJam {
		at.jams = n.Budget
	}
	return at
}

// event is what happens on one channel in a slot that the node survives.
type event int

const (
	quiet event = iota
	otherSucceeds
	ownSendFails
	noise
)

// move holds an event for each channel.
type move [2]event

// moves lists the moves that the protocol can tell apart, the quiet one first.
func (p *prober) moves() []move {
	events := []event{quiet, otherSucceeds}
	if p.info.OwnSends {
		events = append(events, ownSendFails)
	}
	if p.info.CollisionDetection {
		events = append(events, noise)
	}
	var all []move
	for _, second := range events {
		for _, first := range events {
			if second == quiet || p.info.Channels == 2 {
				all = append(all, move{first, second})
			}
		}
	}
	return all
}

// play makes a move, with the nearest possible event in place of an impossible one. It fails if the
// node is sure to leave.
func (p *prober) play(at *position, m move) bool {
	// A few more halvings of such a chance would end in a 0 that only rounding made.
	const vanishing = 1e-100
	chances, usable := p.chances(&at.state)
	if !usable || !chances.silent() && chances.highest() < vanishing {
		return false
	}
	var heard game.Feedback
	for ch := range p.info.Channels {
		happens, survives := at.undergo(m[ch], chances[ch])
		if !survives {
			return false
		}
		heard.Success[ch] = happens == otherSucceeds
		heard.Sent[ch] = happens == ownSendFails && p.info.OwnSends
		heard.Noise[ch] = happens >= ownSendFails && p.info.CollisionDetection
		if p.info.OwnSends && happens >= ownSendFails && chances[ch] > 0 && chances[ch] < 1 {
			at.lockstep = false
		}
	}
	at.state = p.protocol.Next(at.state, heard)
	at.age++
	return true
}

// undergo pays for an event on a channel on which the node sends with some chance.
func (at *position) undergo(wanted event, chance float64) (happens event, survives bool) {
	senders := at.others
	if at.lockstep && chance == 0 {
		senders = 0
	}
	sends := chance == 1 || chance > 0 && wanted == ownSendFails
	anotherSends := 1.0
	if chance > 0 {
		anotherSends = min(1, float64(senders)*chance)
	}
	switch {
	case sends && at.spoil(senders >= 1, anotherSends):
		at.weight *= chance
		return ownSendFails, true
	case chance == 1:
		return quiet, false
	case wanted == otherSucceeds && senders >= 1:
		at.weight *= anotherSends * (1 - chance)
		at.others--
		at.company = max(at.company-1, 0)
		at.heardSuccess = true
		return otherSucceeds, true
	case wanted == noise && at.spoil(senders >= 2, anotherSends*anotherSends):
		at.weight *= 1 - chance
		return noise, true
	}
	at.weight *= 1 - chance
	return quiet, true
}

// spoil makes noise by a collision or else by a jam, and reports whether either was possible.
func (at *position) spoil(canCollide bool, collision float64) bool {
	if canCollide {
		at.weight *= collision
		return true
	}
	if at.jams == 0 {
		return false
	}
	at.jams--
	return true
}

// explorer collects the positions from which a wait may begin.
type explorer struct {
	*prober
	allMoves []move
	found    []position
	seen     map[landmark]bool
}

// landmark is what tells positions apart for the search. Large counts are all alike.
type landmark struct {
	state                 game.State
	others, company, jams int8
	heardSuccess          bool
}

// explore tries all short histories, long repeats of each move after several delays, and random mixtures.
func (p *prober) explore(starts []position) []position {
	e := &explorer{prober: p, allMoves: p.moves(), seen: map[landmark]bool{}}
	e.tryShortHistories(starts)
	for _, at := range richest(starts) {
		e.tryEachSlot(at)
		e.repeatMoves(at)
		e.mixMoves(at)
	}
	for _, at := range e.found {
		e.outlastCompany(at)
	}
	return e.found
}

// richest picks the starts that get a close look: the first, and those to which the most can happen.
func richest(starts []position) []position {
	if len(starts) == 0 {
		return nil
	}
	crowded := slices.MaxFunc(starts, func(a, b position) int { return cmp.Compare(a.others, b.others) })
	jammed := slices.MaxFunc(starts, func(a, b position) int { return cmp.Compare(a.jams, b.jams) })
	return slices.Compact([]position{crowded, starts[0], jammed})
}

func (e *explorer) add(at position) {
	const many = 4
	few := func(count int64) int8 { return int8(min(count, many)) }
	mark := landmark{at.state, few(at.others), few(at.company), few(at.jams), at.heardSuccess}
	if !e.seen[mark] {
		e.seen[mark] = true
		e.found = append(e.found, at)
	}
}

func (e *explorer) tryShortHistories(starts []position) {
	const histories = 96
	for _, at := range starts {
		e.add(at)
	}
	for i := 0; i < len(e.found) && len(e.found) < len(starts)+histories; i++ {
		for _, m := range e.allMoves {
			at := e.found[i]
			if e.play(&at, m) {
				e.add(at)
			}
		}
	}
}

// tryEachSlot makes each move once, after every short quiet stretch.
func (e *explorer) tryEachSlot(at position) {
	const slots = 64
	for range slots {
		calm := at
		survives := e.play(&calm, move{})
		for _, m := range e.allMoves[1:] {
			moved := at
			if e.play(&moved, m) && moved.state != calm.state {
				e.add(moved)
			}
		}
		if !survives {
			return
		}
		at = calm
	}
}

// repeatMoves plays each move over and over, from the start and after quiet stretches.
func (e *explorer) repeatMoves(at position) {
	const longRepeat, shortRepeat, longestDelay, delayGrowth = 1100, 16, 4096, 4
	repeats := longRepeat
	for delay := 1; ; delay *= delayGrowth {
		for _, m := range e.allMoves[1:] {
			e.tour(at, repeats, func() move { return m })
		}
		if delay > longestDelay {
			return
		}
		var survives bool
		at, survives = e.tour(at, delay, func() move { return move{} })
		if !survives {
			return
		}
		repeats = shortRepeat
	}
}

// mixMoves plays random moves, with quiet slots ever more often among them. The seed is fixed.
func (e *explorer) mixMoves(at position) {
	const tours, length = 6, 128
	random := rand.New(rand.NewPCG(1, 1))
	for sparseness := range tours {
		e.tour(at, length, func() move {
			if random.IntN(1<<sparseness) > 0 {
				return move{}
			}
			return e.allMoves[random.IntN(len(e.allMoves))]
		})
	}
}

// tour plays some slots. It keeps the positions at growing distances, the last, and the first few
// in which the node falls silent or becomes sure to send.
func (e *explorer) tour(at position, slots int, choose func() move) (end position, survives bool) {
	const spacing = 8
	turnsLeft := 4
	keepAt := 1
	wasExtreme := false
	for played := 1; played <= slots; played++ {
		before := at
		if !e.play(&at, choose()) {
			e.add(before)
			return at, false
		}
		chances, _ := e.chances(&at.state)
		isExtreme := chances.silent() || chances.highest() == 1
		switch {
		case played == keepAt:
			keepAt *= spacing
			e.add(at)
		case isExtreme && !wasExtreme && turnsLeft > 0:
			turnsLeft--
			e.add(at)
		}
		wasExtreme = isExtreme
	}
	e.add(at)
	return at, true
}

// outlastCompany lets the others succeed, which leaves the node alone. A few stand for a large crowd.
func (e *explorer) outlastCompany(at position) {
	const crowd, patience = 4, 12
	if at.company == 0 {
		return
	}
	excess := max(at.company-crowd, 0)
	at.company -= excess
	at.others -= excess
	for i := 0; i < patience && at.company > 0; i++ {
		var m move
		m[i%e.info.Channels] = otherSucceeds
		if !e.play(&at, m) {
			return
		}
	}
	if at.company == 0 {
		e.add(at)
	}
}

// hazard is -ln of the probability that a lone node stays for another slot.
func (c chances) hazard() float64 { return slot.Hazard(c[0]) + slot.Hazard(c[1]) }
