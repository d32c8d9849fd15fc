package lowerbound

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

// sample runs the simulator for a fraction of a second, or for the runs that were asked for.
// With complement it gives one minus a tail.
func (in *instance) sample(s game.Scenario, spec string, o game.Objective, complement bool) (figure.Figure, error) {
	eve, err := strategies.New(spec, s)
	if err != nil {
		return figure.Figure{}, err
	}
	// A sample that only confirms a value must not keep it waiting.
	limit, effort := int64(2e9), 0.007
	if in.IsMeasured() && in.Method != figure.Sampled {
		limit, effort = 2e7, 0.002
	}
	cost, err := engine.Cost(in.ctx, s, eve, o, limit)
	if err != nil {
		return figure.Figure{}, err
	}
	search := in.options.Search
	runs := cmp.Or(search.Runs, int64(min(max(engine.Budget(effort)/cost, 30), 100_000)))
	r, err := sim.Run(in.ctx, s, eve, sim.Options{Objective: o, OnlyMetric: true, Runs: runs, Seed: search.Seed, Workers: search.Workers})
	if complement {
		r.Value, r.Low, r.High = 1-r.Value, 1-r.High, 1-r.Low
	}
	if s.Horizon > 0 {
		r.Unfinished = 0 // the construction ends there
	}
	return figure.OfSample(r), err
}

// noSuccessBy is the event that the first t slots hold no success.
func noSuccessBy(t int64) game.Objective {
	return game.Objective{Metric: game.FirstSuccess, Tail: true, Exceeds: float64(t)}
}

// byEngines sets the value to the chance of some success in the first t slots, or of none, where
// no formula gives it: exactly if that is cheap, and else from a sample.
func (in *instance) byEngines(s game.Scenario, spec string, t int64, some bool) error {
	eve, err := strategies.New(spec, s)
	if err != nil {
		return err
	}
	s.Horizon = t + 1
	r, err := exact.Evaluate(in.ctx, s, eve, exact.Options{Objective: noSuccessBy(t), MaxWork: 4e8, OnlyMetric: true})
	if errors.Is(err, game.ErrTooLarge) {
		in.Figure, err = in.sample(s, spec, noSuccessBy(t), some)
		return err
	}
	if err != nil {
		return err
	}
	if some {
		r.Value = 0
		for _, p := range r.Distribution[:min(int(t)+1, len(r.Distribution))] {
			r.Value += p
		}
	}
	in.Figure = figure.OfLogProbability(math.Log(r.Value), figure.Exact)
	return nil
}

// logAdd is ln(e^a + e^b).
func logAdd(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	if math.IsInf(b, -1) || b < a-40 {
		return a
	}
	return a + math.Log1p(math.Exp(b-a))
}

// chances gathers slots, by the logarithms of their chances of a success and of their contentions.
type chances struct {
	// sum is the logarithm of the sum of the chances, and bound that of lemma 2.1's bounds on them.
	sum, bound float64
	// hazard is minus the logarithm of the probability of no success, if the slots are independent.
	hazard float64
}

func newChances() chances { return chances{sum: math.Inf(-1), bound: math.Inf(-1)} }

func (c *chances) add(logChance, logContention float64) {
	c.sum, c.bound = logAdd(c.sum, logChance), logAdd(c.bound, logContention+1-math.Exp(logContention))
	if logChance > -700 {
		c.hazard += slot.Hazard(min(1, math.Exp(logChance)))
	}
}

// some is the logarithm of the probability of a success in any of the independent slots.
func (c *chances) some() float64 {
	if c.sum < -600 {
		return c.sum
	}
	return math.Log(-math.Expm1(-c.hazard))
}

// setSome sets the value to the chance of some success in t slots. The slots are independent unless
// a node remembers its sends or hears collisions.
func (in *instance) setSome(c chances, s game.Scenario, spec string, t int64) (err error) {
	if !in.info.OwnSends && !in.info.CollisionDetection {
		in.Figure = figure.OfLogProbability(c.some(), figure.Exact)
		return nil
	}
	if err = game.ErrTooLarge; s.N > 0 {
		err = in.byEngines(s, spec, t, true)
	}
	// A sample cannot see a chance that the union bound shows to be tiny.
	if in.info.OwnSends && !in.info.CollisionDetection && (errors.Is(err, game.ErrTooLarge) || err == nil && in.Method == figure.Sampled && c.sum < in.logValue()) {
		in.Figure = figure.OfLogProbability(c.sum, figure.UpperBound)
		return nil
	}
	if s.N == 0 {
		return fmt.Errorf("%w: under collision detection only the engines can follow this batch, and it has more than 1e15 nodes", err)
	}
	return err
}
