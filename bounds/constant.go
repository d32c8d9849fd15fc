package bounds

import (
	"context"
	"errors"
	"math"
	"sort"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// Constant is a quantile of a metric, divided by a shape.
type Constant struct {
	Value float64
	// Low and High bound the 95% interval. High is +Inf where the sample cannot bound it.
	Low, High float64
	Exact     bool
}

// SmallestConstant is the smallest constant under which the strategy that a hunt found keeps to the
// claim. A worse strategy would need a larger one. The claim's own constant is ignored.
func SmallestConstant(ctx context.Context, c Claim, found search.Result) (Constant, error) {
	c.Constant = 1
	unit, allowed, err := c.Event()
	if err != nil {
		return Constant{}, err
	}
	r, sample := found.Exact, found.Sample
	if found.Solution != nil {
		const cheap = 3e8
		objective := game.Objective{Metric: c.Metric}
		evaluated, err := exact.Evaluate(ctx, c.Scenario, found.Strategy, exact.Options{Objective: objective, Prune: 1e-12 * allowed, MaxWork: cheap})
		if r = &evaluated; errors.Is(err, game.ErrTooLarge) {
			r = nil
			sample, err = sim.Run(ctx, c.Scenario, found.Strategy, sim.Options{Objective: objective, Seed: random.Derive(1, constantStream)})
		}
		if err != nil {
			return Constant{}, err
		}
	}
	if r == nil {
		return sampledConstant(sample, c.Metric, allowed, unit.Exceeds), nil
	}
	// quantile is the least value that is exceeded with at most a probability.
	quantile := func(p float64) float64 {
		return float64(sort.Search(len(r.Distribution), func(k int) bool { return r.Distribution.Above(float64(k)) <= p*rounding })) / unit.Exceeds
	}
	constant := Constant{Value: quantile(allowed), Low: quantile(allowed), High: math.Inf(1), Exact: true}
	if unknown := r.Open + r.Pruned; unknown <= allowed {
		constant.High = quantile(allowed - unknown)
	}
	return constant, nil
}

// sampledConstant estimates the value that is exceeded with probability p, from order statistics.
func sampledConstant(r sim.Result, m game.Metric, p, shape float64) Constant {
	sample := r.Metrics[m]
	if r.Runs == 0 {
		return Constant{High: math.Inf(1)}
	}
	cutOff := int64(math.Round(r.Unfinished * float64(r.Runs)))
	// least is the lowest value in the sample whose count of larger ones passes a test.
	least := func(passes func(above int64) bool) float64 {
		i := sort.Search(len(sample.Values), func(i int) bool { return passes(sample.Above(float64(sample.Values[i]))) })
		if i == len(sample.Values) {
			return math.Inf(1)
		}
		return float64(sample.Values[i]) / shape
	}
	return Constant{
		Value: least(func(above int64) bool { return float64(above) <= p*float64(r.Runs) }),
		Low:   least(func(above int64) bool { return stats.LowerLimit(above, r.Runs, 0.025) <= p }),
		High:  least(func(above int64) bool { return stats.UpperLimit(min(above+cutOff, r.Runs), r.Runs, 0.025) <= p }),
	}
}
