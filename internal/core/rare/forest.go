package rare

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// forest corrects a guess by a factor: the mean of a few regression trees with random cuts. A leaf
// holds what its games turned out to be worth, over what the guess made of them.
type forest struct {
	nodes []treeNode
	roots [trees]int32
}

type treeNode struct {
	feature int32
	cut     float32
	// low is the index of the child at or below the cut, and the other follows it. It is 0 in a leaf.
	low    int32
	factor float64
}

// features are a portrait, and then the logarithm of the guess.
type features [len(engine.Portrait{}) + 1]float32

func featuresOf(p *engine.Portrait, logGuess float64) (f features) {
	copy(f[:], p[:])
	f[len(p)] = float32(logGuess)
	return f
}

// evidence is about one game, or sums up several. Its unit is about the worth of one game that was played on.
type evidence struct{ found, guessed float64 }

// example is one game.
type example struct {
	features features
	evidence
}

const (
	trees   = 4
	deepest = 12
	// priorEvidence is added to both sides of a factor, and a cut must gain leastGain in log likelihood.
	priorEvidence, leastGain = 0.5, 3
)

func (e *evidence) add(other evidence) {
	e.found += other.found
	e.guessed += other.guessed
}

// factor stays near 1 where there is too little of either to tell.
func (e evidence) factor() float64 { return (e.found + priorEvidence) / (e.guessed + priorEvidence) }

// fit is the log likelihood of the evidence under its own factor, as for counts of rare events.
func (e evidence) fit() float64 { return (e.found + priorEvidence) * math.Log(e.factor()) }

func growForest(all []example, coins *random.Source) *forest {
	f := &forest{}
	var sum evidence
	for i := range all {
		sum.add(all[i].evidence)
	}
	for tree := range f.roots {
		f.roots[tree] = int32(len(f.nodes))
		f.nodes = append(f.nodes, treeNode{})
		f.grow(f.roots[tree], all, sum, 0, coins)
	}
	return f
}

func (f *forest) logFactor(x *features) float64 {
	var sum float64
	for _, at := range f.roots {
		node := &f.nodes[at]
		for node.low != 0 {
			next := node.low
			if x[node.feature] > node.cut {
				next++
			}
			node = &f.nodes[next]
		}
		sum += node.factor
	}
	return math.Log(sum / trees)
}

func (f *forest) grow(at int32, some []example, sum evidence, depth int, coins *random.Source) {
	f.nodes[at].factor = sum.factor()
	if depth == deepest || len(some) < 2 || sum.found+sum.guessed < leastGain {
		return
	}
	best := bestCut(some, coins)
	if best.fit-sum.fit() < leastGain {
		return
	}
	lows := 0
	for i := range some {
		if some[i].features[best.feature] <= best.at {
			some[i], some[lows] = some[lows], some[i]
			lows++
		}
	}
	low := int32(len(f.nodes))
	f.nodes = append(f.nodes, treeNode{}, treeNode{})
	f.nodes[at] = treeNode{feature: int32(best.feature), cut: best.at, low: low}
	f.grow(low, some[:lows], best.low, depth+1, coins)
	f.grow(low+1, some[lows:], best.high, depth+1, coins)
}

// cut parts games by one feature.
type cut struct {
	feature   int
	at        float32
	low, high evidence
	fit       float64
}

// bestCut tries each feature at the values of a few random games.
func bestCut(some []example, coins *random.Source) cut {
	const tries = 3
	best := cut{fit: math.Inf(-1)}
	for feature := range len(features{}) {
		if isConstant(some, feature) {
			continue
		}
		for range tries {
			c := cut{feature: feature, at: some[coins.Below(int64(len(some)))].features[feature]}
			for i := range some {
				if some[i].features[feature] <= c.at {
					c.low.add(some[i].evidence)
				} else {
					c.high.add(some[i].evidence)
				}
			}
			c.fit = c.low.fit() + c.high.fit()
			if c.fit > best.fit {
				best = c
			}
		}
	}
	return best
}

func isConstant(some []example, feature int) bool {
	for i := range some {
		if some[i].features[feature] != some[0].features[feature] {
			return false
		}
	}
	return true
}
