package rare

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// guide steers the populations. A poor one costs precision, and never biases them.
type guide struct{ stages []stageGuide }

type stageGuide struct {
	// value guesses the probability that a game will exceed, apart from the factor of its sends so
	// far. It is nil until a pilot has exceeded from this stage on.
	value *forest
	// logPerSend is how much one more send adds to the logarithm of that probability.
	logPerSend float64
	// tilt is the bias of the stage's coins, and size its number of games beside a typical stage's.
	tilt, size float64
}

const leastTilt, mostTilt = 0.2, 30

// newGuide knows only by what factor the threshold lies above the sends of a usual game.
func newGuide(e event, excess float64) *guide {
	first := stageGuide{size: 1}
	if e.traits.CountsSends() {
		first.tilt = min(max(excess, 1), mostTilt)
		first.logPerSend = math.Log(first.tilt)
	}
	return &guide{stages: slices.Repeat([]stageGuide{first}, len(e.ends))}
}

func (g *guide) isFitted() bool { return g.stages[0].value != nil }

// promise is the logarithm of the guess that a game will exceed.
func (s *stageGuide) promise(p *engine.Portrait) float64 {
	promise := s.logPerSend * float64(p[engine.PortraitSends])
	if s.value != nil {
		promise += s.value.logValue(p)
	}
	return promise
}

// stageFit is what fitting a stage found beside its value.
type stageFit struct {
	// outstanding is the probability of exceeding in this stage or later.
	outstanding float64
	// sends and mean are the tilted sends and their expected number, among the games that will exceed.
	sends, mean float64
	// cost is the work of one copy.
	cost float64
}

// fitGuide works backward from the last stage: a game's value is what its children scored, or are worth.
func fitGuide(e event, old *guide, pilots []total, seed uint64) *guide {
	g := &guide{stages: slices.Clone(old.stages)}
	fits := make([]stageFit, len(g.stages))
	var coins random.Source
	coins.Reset(seed, 0)
	var later *stageGuide
	for stage := range slices.Backward(g.stages) {
		fits[stage] = g.stages[stage].fit(lessonsOf(pilots, stage), later, &coins)
		later = &g.stages[stage]
	}
	if g.isFitted() {
		g.setSizes(fits)
		g.setTilts(fits)
	} else if e.traits.CountsSends() {
		const boost = 1.4
		return newGuide(e, boost*old.stages[0].tilt)
	}
	return g
}

func (s *stageGuide) fit(seen lesson, later *stageGuide, coins *random.Source) (fit stageFit) {
	gains := make([]float64, len(seen.parents))
	worths := make([]float64, len(seen.children))
	for i, child := range seen.children {
		worths[i] = child.weight * child.score
		if child.goesOn && later != nil && later.value != nil {
			worths[i] = math.Exp(math.Log(child.weight) + min(later.promise(&child.portrait), 0))
		}
		gains[child.parent] += worths[i]
		fit.outstanding += worths[i]
	}
	s.value = nil
	if fit.outstanding == 0 {
		return fit
	}
	for i, child := range seen.children {
		fit.sends += child.tiltedSends * worths[i] / fit.outstanding
		fit.mean += child.tiltedMean * worths[i] / fit.outstanding
	}
	samples := make([]sample, len(seen.parents))
	var copies float64
	for i := range seen.parents {
		parent := &seen.parents[i]
		logValue := math.Log(gains[i]) - math.Log(parent.weight) - s.logPerSend*float64(parent.portrait[engine.PortraitSends])
		samples[i] = sample{portrait: &parent.portrait, value: logValue, count: float64(parent.copies)}
		copies += float64(parent.copies)
	}
	s.value = growForest(samples, coins)
	fit.cost = seen.work / copies
	return fit
}

// setSizes gives more games to the stages where they are cheap, and fewer once most of the probability is in.
func (g *guide) setSizes(fits []stageFit) {
	const leastSize, mostSize, leastShare = 0.02, 4, 1e-6
	var costs, stages float64
	for _, fit := range fits {
		if fit.outstanding > 0 {
			costs += fit.cost
			stages++
		}
	}
	// outstanding is taken from the end, since an earlier stage's own guess may be lower by chance.
	var outstanding float64
	shares := make([]float64, len(fits))
	for stage, fit := range slices.Backward(fits) {
		outstanding = max(outstanding, fit.outstanding)
		shares[stage] = max(min(outstanding/fits[0].outstanding, 1), leastShare)
	}
	for stage, fit := range fits {
		cheapness := 1.0
		if fit.cost > 0 {
			cheapness = min(math.Sqrt(costs/stages/fit.cost), mostSize)
		}
		g.stages[stage].size = max(cheapness*math.Sqrt(shares[stage]), leastSize)
	}
}

// setTilts moves each tilt to where the coins send as often as the games that exceed did. A stage
// with few sends leans on its neighbours.
func (g *guide) setTilts(fits []stageFit) {
	const reach, priorSends = 2, 0.5
	if g.stages[0].tilt == 0 {
		return
	}
	tilts := make([]float64, len(fits))
	for stage := range fits {
		wanted, mean := priorSends*g.stages[stage].tilt, priorSends
		for near := max(stage-reach, 0); near <= min(stage+reach, len(fits)-1); near++ {
			wanted += fits[near].sends * g.stages[near].tilt
			mean += fits[near].mean
		}
		tilts[stage] = min(max(wanted/mean, leastTilt), mostTilt)
	}
	for stage := range fits {
		g.stages[stage].tilt = tilts[stage]
	}
}
