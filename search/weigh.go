package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/rare"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

// mayWeigh reports whether the options allow a weighted estimate of the winner.
func (h *hunt) mayWeigh() bool {
	o := h.options
	isAllowed := o.Tail == sim.TailRare || o.Tail == sim.TailAuto && o.Runs == 0
	return h.objective.Tail && isAllowed && engine.HorizonWarnings(h.scenario, h.objective) == nil
}

// fitReserve keeps time for weighted games for as long as the hunt looks like needing them.
func (h *hunt) fitReserve() {
	switch {
	case h.wantsFinals():
		h.budget.keepReserve(reserveShare)
	case h.mayWeigh() && (h.standIn != standIn{} || h.options.Tail == sim.TailRare):
		h.budget.keepReserve(reserveShare * (1 - finalsShareOfReserve))
	default:
		h.budget.keepReserve(0)
	}
}

func (h *hunt) seldomHits(sample sim.Result) bool {
	return sample.Metrics[h.objective.Metric].Above(h.objective.Exceeds) < tooFewHits
}

// weigh replaces the plain samples of a rare tail by weighted estimates.
func (h *hunt) weigh(ctx, lingering context.Context, r *Result) error {
	isAsked := h.options.Tail == sim.TailRare
	if !h.mayWeigh() || r.Sample.Runs == 0 || !isAsked && !h.seldomHits(r.Sample) {
		return nil
	}
	if isAsked || r.Exact == nil {
		if err := h.weighWinner(ctx, lingering, r); err != nil {
			return err
		}
	}
	return h.weighBaselines(ctx, r.Baselines)
}

func (h *hunt) weighWinner(ctx, lingering context.Context, r *Result) error {
	// The smallest populations may cost that many times the work before the user must ask for them.
	const mostOverrun = 4
	// briefEffort fits in the grace of an interrupted hunt.
	const briefEffort = 0.03
	effort := cmp.Or(h.options.Effort, 1)
	if h.options.Time > 0 {
		effort = number.Round(h.budget.workInReserve()/rare.DefaultWork, 2)
	}
	if h.options.Tail == sim.TailAuto && !h.canWeigh(ctx, r.Strategy, mostOverrun*effort) && ctx.Err() == nil {
		r.advise("few runs exceeded, and games of this size are too costly to weigh at this effort; --tail rare does")
		return nil
	}
	options := sim.Options{Seed: r.SampleSeed, Runs: r.Sample.Runs, Effort: effort}
	if h.options.Progress != nil {
		options.Progress = func(done float64) { h.options.Progress(max(baselinesEnd, done)) }
	}
	sample, err := h.weighted(ctx, r.Strategy, options)
	if err == nil && sample.Rare == nil && ctx.Err() != nil {
		options.Effort = min(effort, briefEffort)
		sample, err = h.weighted(lingering, r.Strategy, options)
	}
	if sample.Rare == nil {
		r.advise("the weighted estimate did not finish in time, so this figure counts plain runs")
		return err
	}
	r.Sample = sample
	r.SampleEffort = options.Effort
	return nil
}

func (r *Result) advise(text string) {
	r.Warnings = append(r.Warnings, game.Warning{Kind: game.Advice, Text: text})
}

// weighBaselines gives a rough figure to the strongest built-ins, if their plain games say nothing.
func (h *hunt) weighBaselines(ctx context.Context, baselines []Baseline) error {
	const strongest, mostOverrun = 3, 2
	effort := weighedBaselinesShare / strongest * h.budget.total / rare.DefaultWork
	for _, b := range h.strongestFirst(baselines)[:min(strongest, len(baselines))] {
		if !h.seldomHits(b.Sample) || !h.canWeigh(ctx, b.Strategy, mostOverrun*effort) {
			continue
		}
		seed := random.Derive(h.options.Seed, baselineStream)
		options := sim.Options{Seed: seed, Runs: b.Sample.Runs, Effort: effort, OnlyMetric: true}
		sample, err := h.weighted(ctx, b.Strategy, options)
		if err != nil {
			return err
		}
		if sample.Rare != nil {
			b.Sample = sample
		}
	}
	return nil
}

// strongestFirst orders baselines by their means.
func (h *hunt) strongestFirst(baselines []Baseline) (order []*Baseline) {
	for i := range baselines {
		order = append(order, &baselines[i])
	}
	strength := func(b *Baseline) float64 { return b.Sample.Metrics[h.objective.Metric].Mean.Value }
	slices.SortStableFunc(order, func(a, b *Baseline) int { return cmp.Compare(strength(b), strength(a)) })
	return order
}

// canWeigh reports whether an effort pays for the smallest weighted estimate of a strategy.
func (h *hunt) canWeigh(ctx context.Context, eve game.Strategy, effort float64) bool {
	ctx, cancel := h.budget.untilTheEnd(ctx)
	defer cancel()
	cost, err := engine.Cost(ctx, h.scenario, eve, h.objective, 0)
	return err == nil && cost*rare.FewestGames <= effort*rare.DefaultWork
}

// weighted is sim.Run with weights. The result has no Rare if the time was over first.
func (h *hunt) weighted(ctx context.Context, eve game.Strategy, o sim.Options) (sim.Result, error) {
	ctx, cancel := h.budget.untilTheEnd(ctx)
	defer cancel()
	o.Objective = h.objective
	o.Workers = h.options.Workers
	o.Tail = sim.TailRare
	result, err := sim.Run(ctx, h.scenario, eve, o)
	if ctx.Err() != nil {
		return result, nil
	}
	return result, err
}
