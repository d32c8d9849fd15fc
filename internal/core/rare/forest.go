package rare

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// forest guesses a positive value from a portrait, as the mean of a few regression trees with
// random cuts. It judges errors by their ratio, since the values span many orders of magnitude.
type forest struct {
	nodes []treeNode
	roots [trees]int32
	// logScale is taken out of all values, to keep them within range.
	logScale float64
}

type treeNode struct {
	feature int32
	cut     float32
	// low is the index of the child at or below the cut, and the other follows it. It is 0 in a leaf.
	low   int32
	value float64
}

// sample is the mean value of some games that share a portrait.
type sample struct {
	portrait     *engine.Portrait
	value, count float64
}

const (
	trees = 4
	// A leaf has at least that many games, and a cut must gain at least that much in log likelihood.
	leastLeaf, leastGain = 5, 1.5
	deepest              = 14
	// unseenShare is the value of a leaf without a hit, beside one hit of its parent's mean.
	unseenShare = 0.01
)

// growForest takes samples whose values are logarithms, at least one of them finite.
func growForest(samples []sample, coins *random.Source) *forest {
	const leastLog = -600
	f := &forest{logScale: math.Inf(-1)}
	for _, s := range samples {
		f.logScale = max(f.logScale, s.value)
	}
	for i := range samples {
		if s := &samples[i]; math.IsInf(s.value, -1) {
			s.value = 0
		} else {
			s.value = math.Exp(max(s.value-f.logScale, leastLog))
		}
	}
	for tree := range f.roots {
		f.roots[tree] = int32(len(f.nodes))
		f.nodes = append(f.nodes, treeNode{})
		f.grow(f.roots[tree], samples, sumOf(samples).mean(0), 0, coins)
	}
	return f
}

func (f *forest) logValue(p *engine.Portrait) float64 {
	var sum float64
	for _, at := range f.roots {
		node := &f.nodes[at]
		for node.low != 0 {
			next := node.low
			if p[node.feature] > node.cut {
				next++
			}
			node = &f.nodes[next]
		}
		sum += node.value
	}
	return math.Log(sum/trees) + f.logScale
}

// sum adds up samples.
type sum struct{ value, count float64 }

func (s *sum) add(one *sample) {
	s.value += one.value * one.count
	s.count += one.count
}

func sumOf(samples []sample) (s sum) {
	for i := range samples {
		s.add(&samples[i])
	}
	return s
}

func (s sum) mean(parentMean float64) float64 {
	if s.value == 0 {
		return unseenShare * parentMean / s.count
	}
	return s.value / s.count
}

func (f *forest) grow(at int32, samples []sample, mean float64, depth int, coins *random.Source) {
	f.nodes[at].value = mean
	if depth == deepest || len(samples) < 2 {
		return
	}
	best := bestCut(samples, mean, coins)
	if best.gain < leastGain {
		return
	}
	lows := 0
	for i := range samples {
		if samples[i].portrait[best.feature] <= best.at {
			samples[i], samples[lows] = samples[lows], samples[i]
			lows++
		}
	}
	low := int32(len(f.nodes))
	f.nodes = append(f.nodes, treeNode{}, treeNode{})
	f.nodes[at] = treeNode{feature: int32(best.feature), cut: best.at, low: low}
	f.grow(low, samples[:lows], best.low.mean(mean), depth+1, coins)
	f.grow(low+1, samples[lows:], best.high.mean(mean), depth+1, coins)
}

// cut parts samples by one feature.
type cut struct {
	feature   int
	at        float32
	low, high sum
	gain      float64
}

// bestCut tries each feature at the values of two random samples.
func bestCut(samples []sample, mean float64, coins *random.Source) (best cut) {
	const tries = 2
	for feature := range len(engine.Portrait{}) {
		if isConstant(samples, feature) {
			continue
		}
		for range tries {
			c := cut{feature: feature, at: samples[coins.Below(int64(len(samples)))].portrait[feature]}
			for i := range samples {
				if samples[i].portrait[feature] <= c.at {
					c.low.add(&samples[i])
				} else {
					c.high.add(&samples[i])
				}
			}
			if c.low.count < leastLeaf || c.high.count < leastLeaf {
				continue
			}
			c.gain = c.low.count*math.Log(mean/c.low.mean(mean)) + c.high.count*math.Log(mean/c.high.mean(mean))
			if c.gain > best.gain && c.low.value+c.high.value > 0 {
				best = c
			}
		}
	}
	return best
}

func isConstant(samples []sample, feature int) bool {
	for i := range samples {
		if samples[i].portrait[feature] != samples[0].portrait[feature] {
			return false
		}
	}
	return true
}
