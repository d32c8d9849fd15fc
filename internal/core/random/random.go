// Package random draws the few kinds of variate that the simulator needs, without an interface call.
package random

import (
	"math"
	"math/bits"
)

// Source is one stream of random numbers, from Wang Yi's wyrand. The simulator spends most of its
// time here, and the standard library's PCG takes about three times as long.
type Source uint64

const stride = 0xa0761d6478bd642f

func scramble(s Source) uint64 {
	high, low := bits.Mul64(uint64(s), uint64(s)^0xe7037ed1a0b428db)
	return high ^ low
}

// Uint64 is uniform on all 64 bits.
func (s *Source) Uint64() uint64 {
	*s += stride
	return scramble(*s)
}

// Derive mixes a seed with a label into the seed of an unrelated stream (the SplitMix64 finaliser).
func Derive(seed, label uint64) uint64 {
	mix := func(x uint64) uint64 {
		x += 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		return x ^ x>>31
	}
	return mix(mix(seed) + label)
}

// Reset moves to the start of the stream that belongs to a seed and an index.
func (s *Source) Reset(seed, index uint64) { *s = Source(Derive(seed, index)) }

// Float is uniform on [0, 1).
func (s *Source) Float() float64 { return float64(int64(s.Uint64()>>11)) * 0x1p-53 }

// Below is uniform on the whole numbers from 0 to n-1.
func (s *Source) Below(n int64) int64 {
	for {
		high, low := bits.Mul64(s.Uint64(), uint64(n))
		if low >= uint64(n) || low >= -uint64(n)%uint64(n) {
			return int64(high)
		}
	}
}

// The ziggurat of Marsaglia and Tsang: 256 layers of equal area under exp(-x).
const tailStart = 7.69711747013104972

var layerWidth, layerFloor = func() (width, floor [257]float64) {
	area := (tailStart + 1) * math.Exp(-tailStart)
	width[0], width[1] = tailStart+1, tailStart
	floor[1] = math.Exp(-tailStart)
	for i := 2; i < 256; i++ {
		floor[i] = floor[i-1] + area/width[i-1]
		width[i] = -math.Log(floor[i])
	}
	floor[256] = 1
	return width, floor
}()

// Exp is exponential with mean 1. The standard library's has only 32 bits, which is too coarse for
// a hazard of 1e-9 a slot.
func (s *Source) Exp() float64 {
	x, layer := propose(s.Uint64())
	if x < layerWidth[layer+1] {
		return x
	}
	return s.settle(x, layer)
}

func propose(word uint64) (x float64, layer uint64) {
	layer = word & 255
	return float64(int64(word>>11)) * 0x1p-53 * layerWidth[layer], layer
}

// settle decides a proposal that sticks out over the layer above it.
func (s *Source) settle(x float64, layer uint64) float64 {
	if layer == 0 {
		return tailStart - math.Log(1-s.Float())
	}
	// The curve is floor·exp(d) with d below 1, and its series settles nearly every case.
	floor, d := layerFloor[layer], layerWidth[layer]-x
	y := floor + s.Float()*(layerFloor[layer+1]-floor)
	if y < floor*(1+d+d*d/2) || y < floor*(1+d+d*d) && y < math.Exp(-x) {
		return x
	}
	return s.Exp()
}

// Scatter picks each index in [from, to) with probability 1-exp(-hazard), in ascending order, until
// picks is full. gap is an exponential variate that is still unused; the result is one too.
func (s *Source) Scatter(picks []int64, from, to int64, hazard, gap float64) (picked int, unused float64) {
	perHazard := 1 / hazard
	for {
		var layer uint64
		if picked, from, gap, layer = s.scatterPlainly(picks, picked, from, to, perHazard, gap); layer == noLayer {
			break
		}
		gap = s.settle(gap, layer)
	}
	if picked < len(picks) {
		gap = max(0, gap-hazard*float64(to-from))
	}
	return picked, gap
}

const noLayer = 256

// scatterPlainly is the loop of Scatter. It returns when a gap needs settling, because a call
// inside it would cost every turn its registers.
func (s *Source) scatterPlainly(picks []int64, picked int, from, to int64, perHazard, gap float64) (int, int64, float64, uint64) {
	state, layer := *s, uint64(noLayer)
	for ; uint(picked) < uint(len(picks)); layer = noLayer {
		skipped := gap * perHazard
		if !(skipped < float64(to-from)) {
			break
		}
		from += 1 + int64(skipped)
		picks[picked] = from - 1
		picked++
		state += stride
		if gap, layer = propose(scramble(state)); gap >= layerWidth[layer&255+1] {
			break
		}
	}
	*s = state
	return picked, from, gap, layer
}
