package bounds

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

const (
	// rungLevel is the probability with which a rung's constant is exceeded. The claim's own level
	// would take far more runs than n + d, and its constant is at least this one.
	rungLevel = 0.1
	// harmlessCutOff is the share of games that may be cut off without a longer horizon being tried.
	harmlessCutOff = rungLevel / 10
	// horizonFactor is how much longer each horizon is than the one before.
	horizonFactor = 16

	// measuringEffort is the share of a rung's effort that each sample gets.
	measuringEffort = 0.3
	fewestRungRuns  = 150
	mostRungRuns    = 20_000
	// mostOverspending is the factor by which a longer horizon may take a sample beyond its effort.
	mostOverspending = 10
)

// Rung is one size of a ladder.
type Rung struct {
	N, D int64
	// Growth fills in the rest. Constant is the 90% quantile under Strategy, divided by the shape.
	Constant Constant
	Strategy game.Strategy
	Runs     int64
	// hidesGrowth says that games beyond the quantile were cut off, or had a heavy tail.
	hidesGrowth bool
}

// resize gives a scenario the rung's size.
func (r Rung) resize(s game.Scenario) game.Scenario {
	s.N = r.N
	s.D = r.D
	if s.Interference > 0 {
		s.Interference = r.N
	}
	return s
}

// gauge measures the constants of strategies at one size.
type gauge struct {
	scenario game.Scenario
	metric   game.Metric
	// shape is the shape's value at this size.
	shape   float64
	options search.Options
}

// rung measures a hunt's winner.
func (g gauge) rung(ctx context.Context, winner game.Strategy) (Rung, error) {
	best := Rung{N: g.scenario.N, D: g.scenario.D}
	if err := g.raise(ctx, &best, winner); err != nil {
		return best, err
	}
	if !math.IsInf(best.Constant.High, 1) || g.scenario.D == 0 {
		return best, nil
	}
	// A strategy that keeps deciding is slow to follow far. The plain prefix may show more.
	prefix := &strategies.Rules{Jams: []strategies.JamRule{{}}}
	err := g.raise(ctx, &best, prefix)
	return best, err
}

// raise samples a strategy, and puts it in the rung if it gives the higher constant. While games are
// cut off, it lengthens the horizon for as long as that is affordable.
func (g gauge) raise(ctx context.Context, best *Rung, eve game.Strategy) error {
	mayLengthen := g.scenario.Horizon == 0
	var maxCost int64 // the first sample is taken whatever it costs
	for {
		sampled, affordable, err := g.sample(ctx, eve, maxCost)
		if err != nil || !affordable {
			return err
		}
		constant := sampledConstant(sampled, g.metric, rungLevel, g.shape)
		if best.Strategy == nil || best.Strategy == eve || constant.Value > best.Constant.Value {
			best.Constant = constant
			best.Strategy = eve
			best.Runs = sampled.Runs
			best.hidesGrowth = sampled.Undecided > 0 || sampled.Truncated || sampled.HeavyTail
		}
		if !mayLengthen || sampled.Unfinished < harmlessCutOff || sampled.Horizon > game.MaxCount/horizonFactor {
			return nil
		}
		g.scenario.Horizon = horizonFactor * sampled.Horizon
		maxCost = int64(mostOverspending*g.work()/fewestRungRuns) + 1
	}
}

// work is what one sample should cost.
func (g gauge) work() float64 { return measuringEffort * engine.Budget(g.options.Effort) }

// sample plays a strategy, unless a typical game costs more than maxCost. A maxCost of 0 allows any.
func (g gauge) sample(ctx context.Context, eve game.Strategy, maxCost int64) (_ sim.Result, affordable bool, _ error) {
	mean := game.Objective{Metric: g.metric}
	cost, err := engine.Cost(ctx, g.scenario, eve, mean, maxCost)
	if maxCost > 0 && (errors.Is(err, game.ErrTooLarge) || cost > float64(maxCost)) {
		return sim.Result{}, false, nil
	}
	if err != nil {
		return sim.Result{}, false, err
	}
	fittedRuns := int64(min(max(g.work()/cost, fewestRungRuns), mostRungRuns))
	sampled, err := sim.Run(ctx, g.scenario, eve, sim.Options{
		Objective:  mean,
		OnlyMetric: true,
		Runs:       cmp.Or(g.options.Runs, fittedRuns),
		Seed:       growthStream.seed(g.options.Seed, uint64(g.scenario.N+g.scenario.D)),
		Workers:    g.options.Workers,
	})
	return sampled, true, err
}
