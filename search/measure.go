package search

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

// grace is how long an interrupted hunt may still spend on measuring its best strategy.
// trimGrace is the part of that for trimming it.
const (
	grace     = 2 * time.Second
	trimGrace = grace / 4
)

// Limits to the number of fresh games, however cheap they are.
const (
	maxWinnerRuns   = 100_000
	maxBaselineRuns = 20_000
)

// measure samples the leader and the built-in adversaries on games that the search never saw.
func (h *hunt) measure(ctx context.Context) (Result, error) {
	brief, cancelBrief := linger(ctx, trimGrace)
	defer cancelBrief()
	lingering, cancel := linger(ctx, grace)
	defer cancel()
	winner, err := h.trim(brief, h.leader().rules)
	if err != nil {
		return Result{}, err
	}
	result := Result{
		Strategy:   winner,
		Warnings:   h.warnings,
		Candidates: h.count,
		History:    h.history,
		// Nine digits are easy to retype, and survive any JSON reader.
		SampleSeed: random.Derive(h.options.Seed, winnerStream) % 1e9,
	}
	options := sim.Options{
		Objective: h.objective,
		Workers:   h.options.Workers,
		Seed:      result.SampleSeed,
		Runs:      h.options.Runs,
	}
	if options.Runs == 0 {
		options.Runs = h.affordable(h.gameWork(h.leader()), winnerShare, maxWinnerRuns)
	}
	result.Sample, err = h.sample(lingering, result.Strategy, options, winnerEnds)
	if err != nil {
		return Result{}, err
	}
	result.Exact, err = h.exactValue(ctx, winner)
	if err != nil {
		return Result{}, err
	}
	result.Baselines, err = h.baselines(ctx, baselinesShare)
	if err != nil {
		return Result{}, err
	}
	if err := h.weigh(ctx, lingering, &result); err != nil {
		return Result{}, err
	}
	return result, ctx.Err()
}

// linger returns a context that ends some time after its parent.
func linger(parent context.Context, delay time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(parent))
	stopWatching := context.AfterFunc(parent, func() { time.AfterFunc(delay, cancel) })
	return ctx, func() {
		stopWatching()
		cancel()
	}
}

// baselines spends a share of the work on measuring the built-in adversaries.
func (h *hunt) baselines(ctx context.Context, share float64) (baselines []Baseline, err error) {
	options := sim.Options{
		Objective:  h.objective,
		Workers:    h.options.Workers,
		Seed:       random.Derive(h.options.Seed, baselineStream),
		OnlyMetric: true,
	}
	specs := h.baselineSpecs()
	for i, spec := range specs {
		if h.options.Progress != nil {
			h.options.Progress(winnerEnds + (1-winnerEnds)*float64(i)/float64(len(specs)))
		}
		c := h.builtin(spec)
		until := winnerEnds + (baselinesEnd-winnerEnds)*float64(i+1)/float64(len(specs))
		work, fits, err := h.baselineWork(ctx, c, until)
		if err != nil {
			return nil, err
		}
		if !fits {
			continue
		}
		options.Runs = h.affordable(work, share/float64(len(specs)), maxBaselineRuns)
		sample, err := h.sample(ctx, c.rules, options, until)
		if err != nil {
			return nil, err
		}
		if sample.Runs > 0 {
			baselines = append(baselines, Baseline{spec, c.rules, sample})
		}
	}
	return baselines, nil
}

// baselineWork is the cost of a built-in's game. After a climb few have played, and one may cost too much to measure.
func (h *hunt) baselineWork(ctx context.Context, c *candidate, until float64) (work float64, fits bool, err error) {
	const mostShare, alwaysAffordable = 0.01, 2e7
	if len(h.rungs) == 0 {
		return h.gameWork(c), true, nil
	}
	ctx, cancel := h.budget.until(ctx, until)
	defer cancel()
	work, fits, err = h.price(ctx, h.scenario, c.rules, max(mostShare*h.budget.total, alwaysAffordable))
	if ctx.Err() != nil {
		return 0, false, nil
	}
	return max(work, 1), fits, err
}

// gameWork is the cost of one of a candidate's games.
func (h *hunt) gameWork(c *candidate) float64 {
	if len(c.legs) == 0 || h.exactly != nil {
		return max(h.runWork, 1)
	}
	blockRuns := h.blockRuns
	if h.aim != nil {
		blockRuns = h.aim.size
	}
	return max(c.mean(func(l *leg) float64 { return l.work })/float64(blocksPerLeg*blockRuns), 1)
}

// affordable is the round number of games of some work that costs a share of the search.
func (h *hunt) affordable(work, share, most float64) int64 {
	// A fair interval takes fairRuns, but in a large scenario they would take longer than the search.
	// There a sample may stretch its share by a factor.
	const fewestRuns, fairRuns, stretch = 4, 30, 3
	least := min(max(stretch*share*h.budget.total/work, fewestRuns), fairRuns)
	runs := min(max(share*h.budget.total/work, least), most)
	return int64(number.Round(math.Floor(runs), 2))
}

// sample is sim.Run with plain games, except that it returns the runs so far when its time is over.
func (h *hunt) sample(ctx context.Context, eve game.Strategy, o sim.Options, until float64) (sim.Result, error) {
	ctx, cancel := h.budget.until(ctx, until)
	defer cancel()
	o.Tail = sim.TailPlain
	result, err := sim.Run(ctx, h.scenario, eve, o)
	if errors.Is(err, ctx.Err()) {
		err = nil
	}
	return result, err
}

// baselineSpecs lists each built-in adversary with its defaults, and with the best parameters seen.
func (h *hunt) baselineSpecs() (specs []string) {
	for _, name := range h.space.builtinSpecs() {
		specs = append(specs, name)
		if best, ok := h.tuned[name]; ok && h.builtin(best.spec) != h.builtin(name) {
			specs = append(specs, best.spec)
		}
	}
	return specs
}

// exactValue computes the winner's result, if that is cheap.
func (h *hunt) exactValue(ctx context.Context, winner game.Strategy) (*exact.Result, error) {
	options := exact.Options{Objective: h.objective, MaxMemory: h.options.MaxMemory}
	options.MaxWork = exactValueShare * h.budget.total
	if h.objective.Tail {
		options.MaxWork *= tailFactor
	}
	ctx, cancel := h.budget.until(ctx, exactValueEnds)
	defer cancel()
	r, err := exact.Evaluate(ctx, h.scenario, winner, options)
	if errors.Is(err, game.ErrTooLarge) || (err != nil && ctx.Err() != nil) || r.Truncated {
		return nil, nil
	}
	return &r, err
}
