package bounds

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

// SlopeThreshold parts flagged growth from flat. A sound protocol that nears its constant from below
// stays under 0.1 on the default ladders; a missing factor of log n would add about 0.2 there.
const SlopeThreshold = 0.15

const (
	// rungLevel is the probability with which a rung's constant is exceeded. The claim's own level
	// would take far more runs than n + d, and its constant is at least this one.
	rungLevel = 0.1
	// largeRungs is the number of rungs, from the top, that the slope is fitted to.
	largeRungs = 3
	// sure is the number of standard errors for a one-sided error rate of 0.001.
	sure = 3.09
)

// Ladder is a sequence of sizes. Its slope is taken against n, or against d where n is fixed.
type Ladder struct {
	Name  string
	Rungs []Rung
	// Growth fills in the rest.
	Trend Trend
	// Slope is that of the constant's logarithm on the large rungs. It lies between SlopeLow and
	// SlopeHigh, which may be infinite, unless the games misled with probability 0.002.
	Slope, SlopeLow, SlopeHigh float64
}

// Rung is one size of a ladder.
type Rung struct {
	N, D int64
	// Growth fills in the rest. Constant is the 90% quantile under Strategy, divided by the shape.
	Constant Constant
	Strategy game.Strategy
	Runs     int64
}

// Trend is the outcome of a growth test.
type Trend int

const (
	// Undecided is anything but the following.
	Undecided Trend = iota
	// Flat says that the slope is surely below SlopeThreshold, under the strategies that were found.
	Flat
	// Flagged says that the slope is surely above it.
	Flagged
)

func (t Trend) String() string {
	return [...]string{"undecided", "flat", "flagged"}[min(max(t, Undecided), Flagged)]
}

// Ladders returns the four standard ladders up to a number of nodes, which should be at least 32:
// d = 0, d = n, d = n², and n = 16 with d growing.
func Ladders(top int64) []Ladder {
	ladders := []Ladder{{Name: "d=0"}, {Name: "d=n"}, {Name: "d=n^2"}, {Name: "n=16"}}
	for shift := 4; shift >= 0; shift-- {
		n := top >> shift
		for i, r := range []Rung{{N: n}, {N: n, D: n}, {N: n / 2, D: n * n / 4}, {N: 16, D: 64 * top >> (2 * shift)}} {
			ladders[i].Rungs = append(ladders[i].Rungs, r)
		}
	}
	return ladders
}

// Growth hunts along a ladder, and judges whether the claim's constant grows. It ignores the
// claim's size and constant. Each rung gets the options' effort, and starts from the rung before.
func Growth(ctx context.Context, c Claim, ladder Ladder, o search.Options) (Ladder, error) {
	if len(ladder.Rungs) < largeRungs {
		return ladder, fmt.Errorf("ladder %s has %d rungs, and a slope needs %d", ladder.Name, len(ladder.Rungs), largeRungs)
	}
	progress, rungs, heavy := o.Progress, ladder.Rungs, false
	o.Objective, o.Method, o.Progress, c.Constant, ladder.Rungs = game.Objective{Metric: c.Metric}, search.Search, nil, 1, nil
	for i, rung := range rungs {
		if c.Scenario.N, c.Scenario.D = rung.N, rung.D; c.Scenario.Interference > 0 {
			c.Scenario.Interference = rung.N
		}
		unit, _, err := c.Event()
		if err != nil {
			return ladder, err
		}
		found, err := search.Hunt(ctx, c.Scenario, o)
		if err != nil {
			return ladder, err
		}
		o.From = append(o.From, search.Start{Strategy: found.Strategy, Scenario: c.Scenario, Objective: o.Objective})
		// A strategy that keeps deciding is slow to follow far. The plain prefix may show more.
		for _, eve := range []game.Strategy{found.Strategy, &strategies.Rules{Jams: []strategies.JamRule{{}}}} {
			if rung.Strategy == nil || math.IsInf(rung.Constant.High, 1) {
				if err := rung.measure(ctx, c.Scenario, eve, unit, o); err != nil {
					return ladder, err
				}
			}
		}
		ladder.Rungs, heavy = append(ladder.Rungs, rung), heavy || found.Sample.HeavyTail
		if progress != nil {
			progress(float64(i+1) / float64(len(rungs)))
		}
	}
	ladder.fit()
	if ladder.Trend == Flat && heavy {
		ladder.Trend = Undecided // the growth may lie beyond the quantile
	}
	return ladder, nil
}

// measure samples a strategy, and takes it if it gives the higher constant. While games are cut
// off, it lengthens the horizon for as long as that is affordable.
func (r *Rung) measure(ctx context.Context, s game.Scenario, eve game.Strategy, unit game.Objective, o search.Options) error {
	const fewestRuns = 150
	objective, ownHorizon, budget := game.Objective{Metric: unit.Metric}, s.Horizon == 0, 0.3*engine.Budget(o.Effort)
	for limit := int64(0); ; limit = int64(10*budget/fewestRuns) + 1 {
		cost, err := engine.Cost(ctx, s, eve, objective, limit)
		if limit > 0 && (errors.Is(err, game.ErrTooLarge) || cost > float64(limit)) {
			return nil
		} else if err != nil {
			return err
		}
		options := sim.Options{Objective: objective, OnlyMetric: true, Workers: o.Workers, Seed: random.Derive(o.Seed, growthStream+1000*uint64(r.N+r.D))}
		options.Runs = cmp.Or(o.Runs, int64(min(max(budget/cost, fewestRuns), 20_000)))
		sample, err := sim.Run(ctx, s, eve, options)
		if err != nil {
			return err
		}
		if constant := sampledConstant(sample, unit.Metric, rungLevel, unit.Exceeds); r.Strategy == nil || constant.Value > r.Constant.Value || r.Strategy == eve {
			r.Constant, r.Strategy, r.Runs = constant, eve, sample.Runs
		}
		if !ownHorizon || sample.Unfinished < rungLevel/10 || sample.Horizon > game.MaxCount/16 {
			return nil
		}
		s.Horizon = 16 * sample.Horizon
	}
}

// fit takes the least-squares slope on the large rungs, and carries their errors over to it.
func (l *Ladder) fit() {
	rungs := l.Rungs[len(l.Rungs)-largeRungs:]
	var sizes [largeRungs]float64
	var spread stats.Moments
	for i, r := range rungs {
		if sizes[i] = math.Log(float64(r.N)); rungs[0].N == rungs[largeRungs-1].N {
			sizes[i] = math.Log(float64(max(1, r.D)))
		}
		spread.Add(sizes[i], 1)
	}
	var down, up float64
	for i, r := range rungs {
		weight, c := (sizes[i]-spread.Mean)/spread.Squares, r.Constant
		if !(c.Value > 0) || math.IsNaN(weight) {
			l.Slope, l.SlopeLow, l.SlopeHigh = 0, math.Inf(-1), math.Inf(1)
			return
		}
		if math.Abs(weight) < 1e-9 {
			continue
		}
		lower, higher := weight*math.Log(c.Value/c.Low)/1.96, weight*math.Log(c.High/c.Value)/1.96
		if weight < 0 {
			lower, higher = higher, lower
		}
		l.Slope, down, up = l.Slope+weight*math.Log(c.Value), math.Hypot(down, lower), math.Hypot(up, higher)
	}
	switch l.SlopeLow, l.SlopeHigh = l.Slope-sure*down, l.Slope+sure*up; {
	case l.SlopeLow > SlopeThreshold:
		l.Trend = Flagged
	case l.SlopeHigh < SlopeThreshold:
		l.Trend = Flat
	}
}
