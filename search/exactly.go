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

// leg scores a candidate. One that is too costly to compute loses.
func (e *exactly) leg(ctx context.Context, rules *strategies.Rules) (leg, error) {
	r, err := exact.Evaluate(ctx, e.scenario, rules, e.options)
	if errors.Is(err, game.ErrTooLarge) {
		return leg{work: e.options.MaxWork}, nil
	}
	l := leg{value: r.Value, work: r.Work + workPerExactStart}
	for block := range l.scores {
		l.scores[block] = r.Value
	}
	return l, err
}

// considerExactness switches to exact scores if the budget then still buys enough candidates.
func (h *hunt) considerExactness(ctx context.Context) error {
	// A candidate may cost that many times what a pilot may.
	const headroom = 4
	e := h.newExactly()
	useful, err := h.tryExactly(ctx, e)
	if !useful {
		return err
	}
	e.options.MaxWork *= headroom
	h.exactly = e
	h.standIn = standIn{}
	h.forgetScores()
	return h.chooseStandIn(ctx)
}

func (h *hunt) newExactly() *exactly {
	// Exact scores are worth more against a stand-in than against samples of the objective itself.
	const enoughCandidates, enoughAgainstStandIn = 4000, 400
	const meanPrune = 1e-9
	options := exact.Options{
		Objective:  h.objective,
		OnlyMetric: true,
		MaxWork:    h.budget.total / enoughCandidates,
		MaxMemory:  h.options.MaxMemory,
	}
	if h.standIn != (standIn{}) {
		options.MaxWork = h.budget.total / enoughAgainstStandIn
	}
	if !h.objective.Tail {
		options.Prune = meanPrune
	}
	scenario := h.scenario
	scenario.Horizon = h.horizon()
	return &exactly{scenario, options}
}

// tryExactly computes a few pilots, and fits a tail's pruning to their values. Exact scores are useful
// if all pilots are cheap and one is above 0; where none is, a stand-in at least shows a way up.
func (h *hunt) tryExactly(ctx context.Context, e *exactly) (useful bool, err error) {
	const relativeTailPrune = 1e-8
	pilots := []string{"prefix", "threshold"}
	if !h.scenario.IsBatch() {
		pilots = append(pilots, "hold:level=0.5")
	}
	var highest float64
	for _, spec := range pilots {
		r, err := exact.Evaluate(ctx, e.scenario, h.builtin(spec).rules, e.options)
		if errors.Is(err, game.ErrTooLarge) {
			h.budget.spent += e.options.MaxWork
			return false, nil
		}
		if err != nil {
			return false, err
		}
		h.budget.spent += r.Work
		highest = max(highest, r.Value)
		if h.objective.Tail {
			e.options.Prune = relativeTailPrune * highest
		}
	}
	return highest != 0, nil
}
