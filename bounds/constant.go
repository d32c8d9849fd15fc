package bounds

import (
	"context"
	"errors"
	"math"
	"sort"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

const (
	// constantWork is the most work that an exact constant may take, before games are sampled instead.
	constantWork = 3e8
	// constantPruning is the share of the allowed probability below which a situation is dropped.
	constantPruning = 1e-12
)

// Constant is a quantile of a metric, divided by a shape.
type Constant struct {
	Value float64
	// Low and High bound the 95% interval. High is +Inf where the sample cannot bound it.
	Low, High float64
	// Exact says that they were computed and not sampled.
	Exact bool
	// Truncated says that Value is only a lower bound, because games were cut off that could raise it.
	Truncated bool
	// Weighted says that they come from weighted estimates of the tail, so that High is not guaranteed.
	Weighted bool
}

// SmallestConstant is the smallest constant under which the strategy that a hunt found keeps to the
// claim. A worse strategy would need a larger one. The claim's own constant is ignored. It is
// EstimateConstant without weighted games.
func SmallestConstant(ctx context.Context, c Claim, found search.Result) (Constant, error) {
	return EstimateConstant(ctx, c, found, search.Options{Tail: sim.TailPlain})
}

// EstimateConstant is SmallestConstant for a hunt with the given options. Where plain runs are too few
// to bound the constant, it turns to weighted games: under sim.TailRare always, and under sim.TailAuto if
// neither Runs nor Time is set and a fifth of the effort is enough.
func EstimateConstant(ctx context.Context, c Claim, found search.Result, o search.Options) (Constant, error) {
	shape, allowed, err := c.shapeAndLevel()
	switch {
	case err != nil:
		return Constant{}, err
	case found.Solution != nil:
		return measureConstant(ctx, c, found.Strategy, allowed, shape, o)
	case found.Exact != nil:
		constant := exactConstant(*found.Exact, allowed, shape)
		if !constant.Truncated {
			return constant, nil
		}
		// A tail's games were followed only as far as its threshold.
		return measureConstant(ctx, c, found.Strategy, allowed, shape, o)
	}
	return weighConstant(ctx, c, found.Strategy, found.Sample, o)
}

// measureConstant serves a strategy whose distribution the hunt did not measure, such as a solver's policy.
func measureConstant(ctx context.Context, c Claim, eve game.Strategy, level, shape float64, o search.Options) (Constant, error) {
	mean := game.Objective{Metric: c.Metric}
	options := exact.Options{Objective: mean, Prune: constantPruning * level, MaxWork: constantWork}
	evaluated, err := exact.Evaluate(ctx, c.Scenario, eve, options)
	if err == nil {
		return exactConstant(evaluated, level, shape), nil
	}
	if !errors.Is(err, game.ErrTooLarge) {
		return Constant{}, err
	}
	seed := constantStream.seed(files.DefaultSeed, 0)
	sampled, err := sim.Run(ctx, c.Scenario, eve, sim.Options{Objective: mean, Seed: seed, Workers: o.Workers})
	if err != nil {
		return Constant{}, err
	}
	return weighConstant(ctx, c, eve, sampled, o)
}

// exactConstant is the least constant that is exceeded with a probability of at most level.
func exactConstant(r exact.Result, level, shape float64) Constant {
	leastWithin := func(allowed float64) float64 {
		value := sort.Search(len(r.Distribution), func(k int) bool {
			return isWithin(r.Distribution.Above(float64(k)), allowed)
		})
		return float64(value) / shape
	}
	least := leastWithin(level)
	constant := Constant{Value: least, Low: least, High: math.Inf(1), Exact: true}
	unknown := r.Open + r.Pruned
	if unknown <= level {
		constant.High = leastWithin(level - unknown)
	}
	constant.Truncated = constant.High > least
	return constant
}

// sampledConstant estimates the constant that is exceeded with probability level, from order statistics.
func sampledConstant(r sim.Result, m game.Metric, level, shape float64) Constant {
	if r.Runs == 0 {
		return Constant{High: math.Inf(1)}
	}
	sample := r.Metrics[m]
	// least is the lowest constant in the sample whose count of larger ones passes a test.
	least := func(passes func(above int64) bool) float64 {
		i := sort.Search(len(sample.Values), func(i int) bool {
			return passes(sample.Above(float64(sample.Values[i])))
		})
		if i == len(sample.Values) {
			return math.Inf(1)
		}
		return float64(sample.Values[i]) / shape
	}
	cutOff := int64(math.Round(r.Unfinished * float64(r.Runs)))
	seemsWithin := func(above int64) bool { return float64(above) <= level*float64(r.Runs) }
	mayBeWithin := func(above int64) bool { return stats.LowerLimit(above, r.Runs, stats.EachSide) <= level }
	isSurelyWithin := func(above int64) bool {
		return stats.UpperLimit(min(above+cutOff, r.Runs), r.Runs, stats.EachSide) <= level
	}
	constant := Constant{Value: least(seemsWithin), Low: least(mayBeWithin), High: least(isSurelyWithin)}
	ifAllCutOffExceed := least(func(above int64) bool { return seemsWithin(above + cutOff) })
	constant.Truncated = ifAllCutOffExceed > constant.Value
	return constant
}
