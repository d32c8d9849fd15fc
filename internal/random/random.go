// Package random draws the few kinds of variate that the simulator needs, without an interface call.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// Source is one stream of random numbers.
type Source struct{ rand.PCG }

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
func (s *Source) Reset(seed, index uint64) {
	high := Derive(seed, index)
	s.Seed(high, Derive(high, seed))
}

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
	for {
		word := s.Uint64()
		layer := word & 255
		x := float64(int64(word>>11)) * 0x1p-53 * layerWidth[layer]
		switch {
		case x < layerWidth[layer+1]:
			return x
		case layer == 0:
			return tailStart - math.Log(1-s.Float())
		case layerFloor[layer]+s.Float()*(layerFloor[layer+1]-layerFloor[layer]) < math.Exp(-x):
			return x
		}
	}
}
