// Package rare estimates tails that plain runs would hardly ever hit. docs/rare.md gives the method.
//
// A population of weighted games is played in stages. Between stages the promising games are copied
// and the others thinned out, and within a stage the coins are biased. Each such change is made up
// for in the weights, so a population's total is unbiased whatever guides it. Pilots learn the guide;
// the estimate comes from fresh and independent populations alone.
package rare

import (
	"cmp"
	"context"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// Options steers an estimate.
type Options struct {
	Seed    uint64
	Workers int
	// Work is about the most to spend. 0 means DefaultWork. A game so costly that the smallest
	// populations need more takes more.
	Work float64
	// Precision is the relative standard error beyond which no work is spent. 0 means 1.5%.
	Precision float64
	// Progress, if set, is told the share of the work that is done. Calls never overlap.
	Progress func(done float64)
}

// DefaultWork is about ten seconds on two cores.
const DefaultWork = 7e9

const (
	defaultPrecision = 0.015

	// Each round of pilots has that many populations, and at most a share of the work.
	pilotRounds, pilotsInRound = 4, 4
	pilotShare                 = 0.06
	// extraRounds are for pilots that have not yet reached the threshold.
	extraRounds = 3

	// Sizes of a population, in games.
	smallest, firstPilot, largestPilot = 16, 48, 400
	// fewReplications are used where more would make each too small.
	fewReplications, manyReplications = 16, 32
	roomyPopulation                   = 300

	// FewestGames is about the least number of whole games that an estimate costs.
	FewestGames = smallest * (pilotRounds*pilotsInRound + fewReplications)
)

// estimator is the work on one estimate.
type estimator struct {
	options Options
	event   event
	// crews holds a population for each worker.
	crews []*population
	spent float64
	// round counts the batches of populations, each of which has its own seed.
	round uint64
}

// Estimate estimates the probability of a tail. The game must be playable.
func Estimate(ctx context.Context, s game.Scenario, eve game.Strategy, tail game.Objective, o Options) (Result, error) {
	o.Work = cmp.Or(o.Work, DefaultWork)
	o.Precision = cmp.Or(o.Precision, defaultPrecision)
	event, err := newEvent(s, eve, tail)
	if err != nil {
		return Result{}, err
	}
	e := &estimator{options: o, event: event, crews: make([]*population, parallel.Workers(o.Workers))}
	g, pilots, err := e.learn(ctx)
	if err != nil {
		return Result{}, err
	}
	replications, size := e.sizeAfter(pilots)
	totals, err := e.play(ctx, batch{guide: g, populations: replications, size: size})
	if err != nil {
		return Result{}, err
	}
	result := summarise(totals.each, pilots.each)
	result.Stages = len(event.ends)
	result.Work = e.spent
	return result, nil
}

// learn plays rounds of pilots, each guided by the one before. It returns the last guide and the last round.
func (e *estimator) learn(ctx context.Context) (*guide, played, error) {
	g, cost, err := e.firstGuide(ctx)
	if err != nil {
		return nil, played{}, err
	}
	var last played
	largest, rounds := float64(firstPilot), pilotRounds
	for round := 0; round < rounds; round++ {
		affordable := pilotShare * e.options.Work / pilotsInRound / cost
		pilots := batch{guide: g, populations: pilotsInRound, size: max(min(affordable, largest), smallest), isPilot: true}
		if last, err = e.play(ctx, pilots); err != nil {
			return nil, last, err
		}
		g = fitGuide(e.event, g, last.each, random.Derive(e.options.Seed, e.round))
		cost = last.costOfAGame()
		largest = min(2*largest, largestPilot)
		if !g.isFitted() && rounds < pilotRounds+extraRounds {
			rounds++
		}
	}
	return g, last, nil
}

// firstGuide looks at a few fair games for their cost, and for how far their sends are from the threshold.
func (e *estimator) firstGuide(ctx context.Context) (g *guide, cost float64, err error) {
	const games = 3
	runner := engine.New(e.event.scenario)
	if err := runner.Assign(e.event.task); err != nil {
		return nil, 0, err
	}
	var work, count float64
	for i := range uint64(games) {
		outcome, err := runner.Run(ctx, e.options.Seed, i)
		if err != nil {
			return nil, 0, err
		}
		work += float64(outcome.Work)
		count += float64(outcome.Values[e.event.task.Metric])
	}
	e.spent += work
	return newGuide(e.event, e.event.threshold/max(count/games, 1)), work / games, nil
}

// sizeAfter fits the final populations to the work that is left, or to the precision if that needs less.
func (e *estimator) sizeAfter(pilots played) (replications int, size float64) {
	// Four pilots can agree by luck, so their spread is taken to be at least this.
	const leastVariance = 4
	affordable := max(e.options.Work-e.spent, 0) / pilots.costOfAGame()
	varianceOfAGame := max(relativeVariance(pilots.each)*pilots.size, leastVariance)
	games := min(affordable, varianceOfAGame/(e.options.Precision*e.options.Precision))
	replications = fewReplications
	if games >= manyReplications*roomyPopulation {
		replications = manyReplications
	}
	size = max(math.Floor(games/float64(replications)), smallest)
	if largest := e.event.largestPopulation(); size > largest {
		return int(float64(replications) * size / largest), largest
	}
	return replications, size
}
