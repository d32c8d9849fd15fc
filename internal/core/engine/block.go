package engine

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Tier t cuts a track into widths of 2^(baseShift+t) positions. Its block number j is the widths j
// and j+1, so that nodes which start in the first stay in the block while they move on by a width.
// A tier is used from block firstBlock on, where a rate like 1/x is flat enough for a curve.
const (
	baseShift  = 6
	firstBlock = 8
)

func widthOf(tier int) int64 { return 1 << (baseShift + tier) }

// widthsIn divides by a tier's width, and rounds down.
func widthsIn(positions int64, tier int) int64 { return positions >> (baseShift + tier) }

// within says where in its width a position lies, from -1/2 to 1/2.
func within(position int64, tier int) float64 {
	width := widthOf(tier)
	return float64(position&(width-1))/float64(width) - 0.5
}

type blockKey struct {
	tier   int
	number int64
}

// block holds the rates of a stretch of a track, by lane and channel.
type block struct {
	// curves run from -1 to 1, and stay below the ceilings there.
	curves   [maxLanes][2]curve
	ceilings [maxLanes][2]slot.Rate
}

// block returns nil unless every state in it moves as its lane does, and has the rates of its curves.
func (t *track) block(tier int, number int64) *block {
	key := blockKey{tier, number}
	b, known := t.blocks[key]
	if !known {
		b = t.checkedBlock((number+1)*widthOf(tier), widthOf(tier))
		t.blocks[key] = b
	}
	return b
}

func (t *track) checkedBlock(middle, width int64) *block {
	b := new(block)
	for lane := range t.lanes {
		b.curves[lane] = t.fit(lane, middle, width)
		for ch := range t.channels {
			ceiling := b.curves[lane][ch].ceiling()
			if !(ceiling < 1) {
				return nil
			}
			b.ceilings[lane][ch] = slot.RateOf(ceiling)
		}
		for distance := -width; distance < width; distance++ {
			if !t.conforms(lane, middle+distance, &b.curves[lane], float64(distance)/float64(width)) {
				return nil
			}
		}
	}
	return b
}

// fit interpolates a lane's rates at the positions that are nearest to Chebyshev's points.
func (t *track) fit(lane int, middle, width int64) (curves [2]curve) {
	var xs [terms]float64
	var rates [2]curve
	for i := range xs {
		distance := math.Floor(float64(width) * math.Cos(math.Pi*(float64(i)+0.5)/terms))
		xs[i] = distance / float64(width)
		state := t.lanes[lane].state(middle + int64(distance))
		p, _ := slot.Send(t.protocol, t.channels, &state) // conforms meets the same error
		rates[0][i] = slot.RateOf(p[0])
		rates[1][i] = slot.RateOf(p[1])
	}
	for ch := range t.channels {
		curves[ch] = curveThrough(xs, rates[ch])
	}
	return curves
}

// conforms checks one state. A faulty one is left to stepping, which reports it if a node gets there.
func (t *track) conforms(lane int, position int64, curves *[2]curve, x float64) bool {
	l := &t.lanes[lane]
	state := l.state(position)
	p, err := slot.Send(t.protocol, t.channels, &state)
	if err != nil {
		return false
	}
	for ch := range t.channels {
		c := &curves[ch]
		partlySilent := p[ch] > 0 && c[0].P == 0
		if p[ch] == 1 || partlySilent || !matches(c.at(x), slot.RateOf(p[ch])) {
			return false
		}
	}
	for heard := range t.signals() {
		move := l.moves[heard]
		if !move.leaves && t.protocol.Next(state, heard.Feedback()) != t.lanes[move.lane].state(position+move.stride) {
			return false
		}
	}
	return true
}
