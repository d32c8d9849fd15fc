package rare

import (
	"cmp"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// guide steers the populations. A poor one costs precision, and never biases them.
type guide struct {
	stages []stageGuide
	hunch  hunch
}

// hunch is what steers the stages that no pilot has exceeded from.
type hunch struct {
	// tilt is 0 for a time. length is the active slots beyond which games are thinned out.
	tilt, length float64
}

type stageGuide struct {
	// end is the number of active slots after the stage.
	end int64
	// value is nil until a pilot has exceeded from this stage on.
	value *value
	// tilt is the bias of the stage's coins, and size its number of games beside a typical stage's.
	tilt, size float64
	// quiet says that the games which exceed often have no success in the stage, unlike the usual ones.
	quiet bool
	// noise is the stage's stageFit.noise in the last pilots.
	noise float64
}

const leastTilt, mostTilt = 0.2, 30

func newGuide(ends []int64, h hunch) *guide {
	g := &guide{hunch: h}
	for _, end := range ends {
		g.stages = append(g.stages, stageGuide{end: end, tilt: h.tilt, size: min(h.length/float64(end), 1), quiet: true})
	}
	return g
}

func (g *guide) ends() (ends []int64) {
	for _, stage := range g.stages {
		ends = append(ends, stage.end)
	}
	return ends
}

// refined halves the stages that were much noisier than most: something rare happens within them,
// which selection can reach only in smaller steps.
func (g *guide) refined() *guide {
	const leastNoise, aboveMedian, mostStages, leastSize = 20, 8, 200, 0.3
	var noises []float64
	for _, stage := range g.stages {
		if stage.noise > 0 {
			noises = append(noises, stage.noise)
		}
	}
	if len(noises) == 0 || len(g.stages) >= mostStages {
		return g
	}
	slices.Sort(noises)
	limit := max(leastNoise, aboveMedian*noises[len(noises)/2])
	finer := &guide{hunch: g.hunch}
	var start int64
	for _, stage := range g.stages {
		if stage.noise > limit && stage.size > leastSize && stage.end-start > 1 {
			first := stage
			first.end = (start + stage.end) / 2
			finer.stages = append(finer.stages, first)
		}
		finer.stages = append(finer.stages, stage)
		start = stage.end
	}
	return finer
}

func (g *guide) withTilt(tilt float64) *guide {
	changed := &guide{stages: slices.Clone(g.stages), hunch: g.hunch}
	for i := range changed.stages {
		changed.stages[i].tilt = tilt
	}
	return changed
}

func (g *guide) isFitted() bool { return g.stages[0].value != nil }

// promise is the logarithm of the guess that a game will exceed, up to a constant.
func (s *stageGuide) promise(p *engine.Portrait) float64 {
	switch {
	case s.value != nil:
		return s.value.log(p)
	case s.tilt > 0:
		return math.Log(s.tilt) * float64(p[engine.PortraitSends])
	}
	return 0
}

// stageFit is what fitting a stage found beside its value.
type stageFit struct {
	// outstanding is the weight that exceeded in this stage or later.
	outstanding float64
	// These are means over the games that will exceed: their tilt, their tilted sends times that tilt,
	// and the expected number of those sends.
	tilt, sends, mean float64
	favoursQuiet      bool
	// exceeded holds the weights that exceeded in the stage.
	exceeded []float64
	// cost is the work of one copy, and noise the mean square of its worth over the mean worth's square.
	cost, noise float64
}

// refit makes the next guide from what some pilots saw. It works backward from the last stage: a
// game is worth what its children scored, or are guessed to be worth.
func (g *guide) refit(pilots []total, seed uint64) *guide {
	const bolder = 1.4
	if meanOf(pilots) == 0 {
		return newGuide(g.ends(), hunch{min(bolder*g.hunch.tilt, mostTilt), 2 * g.hunch.length})
	}
	next := newGuide(g.ends(), g.hunch)
	fits := make([]stageFit, len(g.stages))
	var coins random.Source
	coins.Reset(seed, 0)
	var later *value
	for stage := range slices.Backward(g.stages) {
		later, fits[stage] = fitStage(lessonsOf(pilots, stage), later, &coins)
		next.stages[stage].value = later
		next.stages[stage].noise = fits[stage].noise
		next.stages[stage].quiet = fits[stage].favoursQuiet
	}
	if !next.isFitted() {
		return g
	}
	next.setSizes(fits)
	if g.hunch.tilt > 0 {
		next.setTilts(fits)
	}
	return next
}

func fitStage(seen lesson, later *value, coins *random.Source) (*value, stageFit) {
	var fit stageFit
	gains := make([]float64, len(seen.games))
	worths := make([]float64, len(seen.children))
	for i := range seen.children {
		child := &seen.children[i]
		worths[i] = child.weight * child.score
		if child.goesOn && later != nil {
			worths[i] = math.Exp(math.Log(child.weight) + later.log(&child.portrait))
		}
		if child.score > 0 {
			fit.exceeded = append(fit.exceeded, worths[i])
		}
		gains[child.parent] += worths[i]
		fit.outstanding += worths[i]
	}
	if !(fit.outstanding > 0) || math.IsInf(fit.outstanding, 1) {
		return nil, stageFit{}
	}
	var copies float64
	for i := range seen.games {
		copies += float64(seen.games[i].copies)
	}
	for i := range seen.children {
		child, share := &seen.children[i], worths[i]/fit.outstanding
		fit.sends += child.tiltedSends * child.tilt * share
		fit.tilt += child.tilt * share
		fit.mean += child.tiltedMean * share
		fit.noise += copies * share * share / float64(child.copies)
	}
	fit.cost = seen.work / copies
	fit.favoursQuiet = favoursQuiet(seen, worths, gains)
	return fitValue(seen.games, gains, coins), fit
}

// favoursQuiet compares the share of the worth that comes from stages without a success with their
// probability, in the games that the worth comes from.
func favoursQuiet(seen lesson, worths, gains []float64) bool {
	const leastShare, leastExcess = 0.05, 1.5
	var all, quiet, expected float64
	for i := range seen.children {
		child := &seen.children[i]
		all += worths[i]
		if !child.hadSuccess {
			quiet += worths[i]
			expected += gains[child.parent] * min(child.weight/seen.games[child.parent].weightOfCopies, 1)
		}
	}
	return quiet > leastShare*all && quiet > leastExcess*expected
}

// setSizes gives more games to the stages that are cheap or noisy, and fewer once most of the weight is in.
func (g *guide) setSizes(fits []stageFit) {
	const mostSize, reach = 6, 2
	leastShare := leastShareAfter(fits)
	wishes := make([]float64, len(fits))
	var costs, wishedCosts float64
	for stage, fit := range fits {
		if fit.outstanding == 0 {
			continue
		}
		var noise float64
		near := fits[max(stage-reach, 0):min(stage+reach+1, len(fits))]
		for _, other := range near {
			noise += math.Sqrt(max(other.noise, 1)) / float64(len(near))
		}
		share := max(math.Sqrt(fit.outstanding/fits[0].outstanding), leastShare)
		wishes[stage] = share * noise / math.Sqrt(fit.cost)
		costs += share * fit.cost
		wishedCosts += wishes[stage] * fit.cost
	}
	for stage, wish := range wishes {
		if wish > 0 {
			g.stages[stage].size = min(wish*costs/wishedCosts, mostSize)
		} else {
			g.stages[stage].size *= leastShare
		}
	}
}

// leastShareAfter is the size of the stages by which the pilots had found nearly all. While a few
// games carry what they found, the later stages may yet turn out to matter.
func leastShareAfter(fits []stageFit) float64 {
	const least, fewGames = 0.03, 3
	var exceeded []float64
	for _, fit := range fits {
		exceeded = append(exceeded, fit.exceeded...)
	}
	_, effective := sumAndEffective(exceeded)
	return min(max(fewGames/effective, least), 1)
}

// setTilts moves each tilt to where the coins send as often as the games that exceed did. A stage
// with few sends leans on its neighbours.
func (g *guide) setTilts(fits []stageFit) {
	const reach, priorSends = 2, 0.5
	for stage := range fits {
		wanted, mean := priorSends*cmp.Or(fits[stage].tilt, 1), priorSends
		for near := max(stage-reach, 0); near <= min(stage+reach, len(fits)-1); near++ {
			wanted += fits[near].sends
			mean += fits[near].mean
		}
		g.stages[stage].tilt = min(max(wanted/mean, leastTilt), mostTilt)
	}
}
