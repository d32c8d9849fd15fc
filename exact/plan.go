package exact

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// plan is what can happen in a slot to nodes that are all in one state, without the probabilities,
// which depend on their count. A lone node has a plan of its own.
type plan struct {
	turns []turn
	// moves holds those of all jams end to end, each jam's from its bound to the next.
	moves  []move
	bounds [5]uint8
}

// move is a next state with the number of nodes that leave.
type move struct{ state, winners int32 }

// turn is one way to a move: a happening on each channel, and who won if both had a success.
type turn struct {
	on   [2]happening
	pair pairing
	move uint8
}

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
	silent, collides := p < 1, p > 0 && several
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
	const noise = 1 << slot.NoiseShift
	return [...]slot.Signal{success: 1, collision: noise, blocked: noise}[h] << ch
}

func newPlan(s *states, state int32, several bool, masks game.Channels) *plan {
	var rooms [2][3]happening
	var turnRoom [20]turn
	var moveRoom [20]move
	p, turns, moves := &plan{}, turnRoom[:0], moveRoom[:0]
	for mask := range masks {
		var on [2][]happening
		for ch := range on {
			if on[ch] = append(rooms[ch][:0], blocked); ch < s.info.Channels && !mask.Has(ch) {
				on[ch] = happenings(rooms[ch][:0], s.all[state].rate[ch].P, several, s.info.CollisionDetection)
			}
		}
		start := len(moves)
		add := func(first, second happening, pair pairing, winners int32) {
			if !several && winners > 0 {
				return // the game is over
			}
			m := move{s.next(state, first.heard(0)|second.heard(1)), winners}
			at := slices.Index(moves[start:], m)
			if at < 0 {
				at, moves = len(moves)-start, append(moves, m)
			}
			turns = append(turns, turn{[2]happening{first, second}, pair, uint8(start + at)})
		}
		for _, first := range on[0] {
			for _, second := range on[1] {
				switch {
				case first == success && second == success:
					add(first, second, sameNode, 1)
					add(first, second, twoNodes, 2)
				case first == success || second == success:
					add(first, second, noPair, 1)
				default:
					add(first, second, noPair, 0)
				}
			}
		}
		p.bounds[mask+1] = uint8(len(moves))
	}
	p.turns, p.moves = slices.Clone(turns), slices.Clone(moves)
	return p
}

// weigh adds up the probability of each move, for a count of nodes with these rates.
func (p *plan) weigh(weights *[32]float64, rate *[2]slot.Rate, count float64) {
	var chances [2][8]float64
	for ch := range chances {
		s, c := slot.SplitOf(rate[ch], count), &chances[ch]
		c[silence], c[success], c[collision], c[failure], c[blocked] = s.None, s.One, s.Several, s.None+s.Several, 1
	}
	shares := [4]float64{noPair: 1, sameNode: 1 / count, twoNodes: (count - 1) / count}
	for _, t := range p.turns {
		weights[t.move&31] += chances[0][t.on[0]&7] * chances[1][t.on[1]&7] * shares[t.pair&3]
	}
}
