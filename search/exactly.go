package search

import (
	"context"
	"errors"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
)

// exactly scores candidates without noise. That pays in small games, and wherever a tail is too
// rare to sample.
type exactly struct {
	scenario game.Scenario
	options  exact.Options
}

// exactSetUp is the work of starting an exact evaluation.
const exactSetUp = 80_000

// leg scores a candidate. One that is too costly to compute loses.
func (e *exactly) leg(ctx context.Context, rules *strategies.Rules) (leg, error) {
	r, err := exact.Evaluate(ctx, e.scenario, rules, e.options)
	if errors.Is(err, game.ErrTooLarge) {
		return leg{work: e.options.MaxWork}, nil
	}
	return leg{[blocksPerLeg]float64{r.Value, r.Value, r.Value, r.Value}, r.Value, r.Work + exactSetUp}, err
}

// considerExactness switches to exact scores if the budget then still buys enough candidates.
func (h *hunt) considerExactness(ctx context.Context) error {
	candidates := 4000.0
	if h.standIn != (standIn{}) {
		candidates = 400
	}
	e := &exactly{h.scenario, exact.Options{Objective: h.objective, OnlyMetric: true, MaxWork: h.budget.total / candidates, MaxMemory: h.options.MaxMemory}}
	e.scenario.Horizon = h.horizon()
	if !h.objective.Tail {
		e.options.Prune = 1e-9
	}
	pilots := []string{"prefix", "threshold"}
	if !h.scenario.IsBatch() {
		pilots = append(pilots, "hold:level=0.5")
	}
	var highest float64
	for _, spec := range pilots {
		r, err := exact.Evaluate(ctx, e.scenario, h.builtin(spec).rules, e.options)
		if errors.Is(err, game.ErrTooLarge) {
			h.budget.spent += e.options.MaxWork
			return nil
		} else if err != nil {
			return err
		}
		h.budget.spent += r.Work
		if highest = max(highest, r.Value); h.objective.Tail {
			e.options.Prune = 1e-8 * highest
		}
	}
	if highest == 0 {
		return nil // the stand-in at least shows a way up
	}
	e.options.MaxWork *= 4
	h.exactly, h.standIn = e, standIn{}
	h.forgetScores()
	return h.chooseStandIn(ctx)
}

// exactValue computes the leader's result, if that is cheap.
func (h *hunt) exactValue(ctx context.Context) (*exact.Result, error) {
	options := exact.Options{Objective: h.objective, MaxWork: 0.01 * h.budget.total, MaxMemory: h.options.MaxMemory}
	if h.objective.Tail {
		options.MaxWork *= 5
	}
	if h.budget.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, h.budget.at(0.96))
		defer cancel()
	}
	r, err := exact.Evaluate(ctx, h.scenario, h.leader().rules, options)
	if errors.Is(err, game.ErrTooLarge) || err != nil && ctx.Err() != nil || r.Truncated {
		return nil, nil
	}
	return &r, err
}
