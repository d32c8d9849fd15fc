package lowerbound

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

// experiment is a construction as a game that the engines can play.
type experiment struct {
	scenario game.Scenario
	// spec names Eve's strategy.
	spec      string
	objective game.Objective
	// complement asks for one minus the objective's tail.
	complement bool
}

// noSuccessBy is the event that the first t slots hold no success.
func noSuccessBy(t int64) game.Objective {
	return game.Objective{Metric: game.FirstSuccess, Tail: true, Exceeds: float64(t)}
}

// chanceOfNoSuccess asks for the probability that the first t slots hold no success.
func chanceOfNoSuccess(s game.Scenario, spec string, t int64) experiment {
	s.Horizon = t + 1
	return experiment{scenario: s, spec: spec, objective: noSuccessBy(t)}
}

// chanceOfSuccess asks for the probability that they hold one.
func chanceOfSuccess(s game.Scenario, spec string, t int64) experiment {
	e := chanceOfNoSuccess(s, spec, t)
	e.complement = true
	return e
}

// allowance is the most work for one game of a sample, and the effort for all of them.
type allowance struct {
	gameWork int64
	effort   float64
}

var (
	toMeasure = allowance{gameWork: 2e9, effort: 0.007}
	// A sample that only confirms a value must not keep it waiting.
	toConfirm = allowance{gameWork: 2e7, effort: 0.002}
)

// sample runs the simulator for a fraction of a second, or for the runs that were asked for.
func (in *instance) sample(e experiment, allowed allowance) (figure.Figure, error) {
	const fewestRuns, mostRuns = 30, 100_000
	eve, err := strategies.New(e.spec, e.scenario)
	if err != nil {
		return figure.Figure{}, err
	}
	cost, err := engine.Cost(in.ctx, e.scenario, eve, e.objective, allowed.gameWork)
	if err != nil {
		return figure.Figure{}, err
	}
	affordable := int64(min(max(engine.Budget(allowed.effort)/cost, fewestRuns), mostRuns))
	r, err := sim.Run(in.ctx, e.scenario, eve, sim.Options{
		Objective:  e.objective,
		OnlyMetric: true,
		Runs:       cmp.Or(in.options.Search.Runs, affordable),
		Seed:       in.options.Search.Seed,
		Workers:    in.options.Search.Workers,
	})
	if e.complement {
		r.Value = 1 - r.Value
		r.Low, r.High = 1-r.High, 1-r.Low
	}
	if e.scenario.Horizon > 0 {
		r.Unfinished = 0 // the construction ends there
	}
	sample := figure.OfSample(r)
	// The construction sets the horizon, so a warning that the answer follows from it would mislead.
	sample.Warnings = slices.DeleteFunc(sample.Warnings, func(w game.Warning) bool {
		return w.Kind == game.HorizonDecides && e.scenario.Horizon > 0
	})
	return sample, err
}

// byEngines gives a chance of success, or of none, where no formula does: exactly if that is cheap,
// and else from a sample.
func (in *instance) byEngines(e experiment) (figure.Figure, error) {
	const cheapWork = 4e8
	eve, err := strategies.New(e.spec, e.scenario)
	if err != nil {
		return figure.Figure{}, err
	}
	options := exact.Options{Objective: e.objective, MaxWork: cheapWork, OnlyMetric: true}
	r, err := exact.Evaluate(in.ctx, e.scenario, eve, options)
	if errors.Is(err, game.ErrTooLarge) {
		return in.sample(e, toMeasure)
	}
	if err != nil {
		return figure.Figure{}, err
	}
	return e.chanceIn(r), nil
}

// chanceIn reads the experiment's probability from an exact result. A game that was given up counts
// as if its success had come then, so the chance of none can be too low, and that of one too high.
func (e experiment) chanceIn(r exact.Result) figure.Figure {
	chance := r.Value
	if e.complement {
		// One minus the tail would lose a small chance to rounding.
		within := min(int(e.objective.Exceeds)+1, len(r.Distribution))
		chance = sum(r.Distribution[:within])
	}
	cutoff := r.Cutoff
	if r.Pruned > rounding*chance {
		cutoff |= game.CutByPruning
	}
	isCut := r.Truncated || cutoff != 0
	f := figure.OfLogProbability(math.Log(chance), figure.Exact).With(r.Warnings)
	if isCut && e.complement {
		f.Method = figure.UpperBound
		return f
	}
	f.Truncated = isCut
	f.Cutoff = cutoff
	return f
}

// setChanceOfSuccess sets the value to the chance of some success in the slots. They are independent
// unless a node remembers its sends or hears collisions. A scenario with no nodes stands for one
// that is too large for the engines.
func (in *instance) setChanceOfSuccess(slots chances, e experiment) error {
	var err error
	switch {
	case in.info.CollisionDetection && e.scenario.N == 0:
		err = fmt.Errorf("%w: under collision detection only the engines can follow this batch, "+
			"and it has more than 1e15 nodes", game.ErrTooLarge)
	case in.info.CollisionDetection:
		in.Figure, err = in.byEngines(e)
	case in.info.OwnSends:
		in.Figure, err = in.byEnginesOrBound(slots, e)
	default:
		in.Figure = figure.OfLogProbability(slots.some(), figure.Exact)
	}
	return err
}

// byEnginesOrBound falls back on the union bound where the engines say less.
func (in *instance) byEnginesOrBound(slots chances, e experiment) (figure.Figure, error) {
	unionBound := figure.OfLogProbability(slots.sum, figure.UpperBound)
	if e.scenario.N == 0 {
		return unionBound, nil
	}
	chance, err := in.byEngines(e)
	if errors.Is(err, game.ErrTooLarge) {
		return unionBound, nil
	}
	// A sample cannot see a chance that the union bound shows to be tiny.
	_, high := chance.Bounds()
	if err == nil && chance.Method != figure.Exact && slots.sum < math.Log(high) {
		return unionBound, nil
	}
	return chance, err
}
