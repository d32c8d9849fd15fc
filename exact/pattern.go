package exact

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// pattern is what can happen in a slot to nodes that are all in one state, without the probabilities,
// which depend on their count. A lone node has a pattern of its own.
type pattern struct {
	turns []turn
	// moves holds those of all jams end to end, each jam's from its bound to the next.
	moves  []move
	bounds [5]uint8
}

// maxMoves is more than a pattern can have. An index modulo this power of 2 needs no bounds check.
const maxMoves = 32

// move is a next state with the number of nodes that leave.
type move struct{ state, winners int32 }

// turn is one way to a move: a happening on each channel, and who won if both had a success.
type turn struct {
	on   [2]happening
	pair pairing
	move uint8
}

// happening is what nodes do on one channel.
type happening uint8

const (
	silence happening = iota
	success
	collision
	// failure is silence or a collision, for nodes that cannot tell them apart.
	failure
	// blocked is a channel that is jammed, or that the protocol does not have.
	blocked
)

// pairing says who won if both channels had a success.
type pairing uint8

const (
	noPair pairing = iota
	sameNode
	twoNodes
)

// happenings lists what nodes that send with probability p can do on a channel, however unlikely it is.
func happenings(room []happening, p float64, several, detects bool) []happening {
	if p > 0 && (p < 1 || !several) {
		room = append(room, success)
	}
	silent := p < 1
	collides := p > 0 && several
	if !detects && (silent || collides) {
		return append(room, failure)
	}
	if silent {
		room = append(room, silence)
	}
	if collides {
		room = append(room, collision)
	}
	return room
}

func (h happening) heard(ch int) slot.Signal {
	switch h {
	case success:
		return heardSuccess << ch
	case collision, blocked:
		return heardNoise << ch
	}
	return heardNothing
}

// draft is a pattern that is being made. It has fixed room, so that only the result is allocated.
type draft struct {
	turns                [maxMoves]turn
	moves                [maxMoves]move
	turnCount, moveCount int
	// start is the first move of the jam being listed.
	start int
}

func newPattern(s *states, state int32, several bool, masks game.Channels) *pattern {
	var d draft
	var rooms [2][3]happening
	p := &pattern{}
	for mask := range masks {
		var on [2][]happening
		for ch := range on {
			if ch < s.info.Channels && !mask.Has(ch) {
				on[ch] = happenings(rooms[ch][:0], s.all[state].rate[ch].P, several, s.info.CollisionDetection)
			} else {
				on[ch] = append(rooms[ch][:0], blocked)
			}
		}
		d.start = d.moveCount
		for _, first := range on[0] {
			for _, second := range on[1] {
				// A lone node's success ends the game.
				if several || first != success && second != success {
					d.addTurns(first, second, s.next(state, first.heard(0)|second.heard(1)))
				}
			}
		}
		p.bounds[mask+1] = uint8(d.moveCount)
	}
	p.turns = slices.Clone(d.turns[:d.turnCount])
	p.moves = slices.Clone(d.moves[:d.moveCount])
	return p
}

// addTurns adds the turns in which two happenings lead to a state.
func (d *draft) addTurns(first, second happening, next int32) {
	on := [2]happening{first, second}
	switch {
	case first == success && second == success:
		d.add(on, sameNode, move{next, 1})
		d.add(on, twoNodes, move{next, 2})
	case first == success || second == success:
		d.add(on, noPair, move{next, 1})
	default:
		d.add(on, noPair, move{next, 0})
	}
}

func (d *draft) add(on [2]happening, pair pairing, m move) {
	at := d.start
	for at < d.moveCount && d.moves[at] != m {
		at++
	}
	if at == d.moveCount {
		d.moves[at] = m
		d.moveCount++
	}
	d.turns[d.turnCount] = turn{on, pair, uint8(at)}
	d.turnCount++
}

// weigh adds up the probability of each move, for a count of nodes with these rates.
func (p *pattern) weigh(weights *[maxMoves]float64, rate *[2]slot.Rate, count float64) {
	// The tables are padded to powers of 2, so that masks replace the bounds checks.
	var chances [2][8]float64
	for ch := range chances {
		s := slot.SplitOf(rate[ch], count)
		c := &chances[ch]
		c[silence] = s.None
		c[success] = s.One
		c[collision] = s.Several
		c[failure] = s.None + s.Several
		c[blocked] = 1
	}
	shares := [4]float64{noPair: 1, sameNode: 1 / count, twoNodes: (count - 1) / count}
	for _, t := range p.turns {
		weights[t.move%maxMoves] += chances[0][t.on[0]&7] * chances[1][t.on[1]&7] * shares[t.pair&3]
	}
}
