package exact

import (
	"context"
	"sync"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/waits"
)

// solver unfolds the graph of a scenario within the limits, for the backward pass.
type solver struct {
	*model
	ctx     context.Context
	options Options
	batch   bool
	graph   graph
	// deciding is the horizon that decides the objective, or 0 if none does.
	deciding int64
	// longestWait is the metric's heaviest tail under any adversary, probed once.
	longestWait func() waits.Tail
	mute        *muteness
	// depth, listed and edges count the layers, their configs and their steps.
	depth, listed, edges int64
	// widest is the width of the largest layer, and growing that of the one being listed.
	widest, growing int
	widths          widthTrend
	history         []usage
	pace            pace
	// budgets is the length of a vector of values, and choiceBytes the size of the decisions so far.
	budgets     int
	choiceBytes int64
}

// The shares of the progress. The rest is for following the policy.
const unfoldShare, backwardShare = 0.3, 0.65

func newSolver(ctx context.Context, s game.Scenario, o Options) (*solver, error) {
	q, err := questionAbout(metric.Of(o.Objective.Metric))
	if err != nil {
		return nil, err
	}
	v := &solver{model: newModel(s, q.forSolver(s, o.Objective)), ctx: ctx, options: o, batch: s.IsBatch()}
	v.deciding, _ = engine.DecidingHorizon(o.Objective)
	v.longestWait = sync.OnceValue(func() waits.Tail { return waits.Probe(s, nil).Of(o.Objective.Metric) })
	v.mute = newMuteness(v.states)
	v.guard = func() error { return v.pace.check(ctx, &v.options, v.usage()) }
	if v.inLockstep() {
		v.graph = &lockstep{solver: v}
	} else {
		v.graph = &general{solver: v}
	}
	return v, nil
}

// playable is the number of jam masks, from 0 on, that Eve can ever pay for.
func (v *solver) playable() game.Channels { return v.affordable(0) }

// affordable is playable once Eve has spent a part of her budget.
func (v *solver) affordable(spent int64) game.Channels {
	switch v.scenario.D - spent {
	case 0:
		return game.NoChannel + 1
	case 1:
		return min(v.masks, game.Channel2+1)
	}
	return v.masks
}

// plainReward is the reward of the objectives that need no gains on the edges.
func (v *solver) plainReward(groups ...group) (reward float64) {
	switch {
	case v.options.Objective.Tail || v.gain != gainNothing:
		return 0
	case v.traits.IsTime():
		return 1
	}
	for _, g := range groups {
		if g.victim || v.traits.Scope == metric.AllNodes {
			rate := &v.states.all[g.state].rate
			reward += float64(g.count) * (rate[0].P + rate[1].P)
		}
	}
	return reward
}

func (v *solver) usage() usage {
	bytes, _, situations := v.graph.size()
	bytes += float64(v.bytes() + v.choiceBytes + bytesPerLayer*v.depth)
	bytes += bytesPerValue * float64(max(v.widest, v.growing)+spareVectors) * float64(v.stride())
	return usage{bytes: bytes, work: v.work, situations: situations, slot: v.depth}
}

// backwardWork is the cost of a backward pass over the layers so far.
func (v *solver) backwardWork() float64 {
	perStep := workPerStep + workPerStepAndBudget*float64(v.budgets)
	return workPerBackwardConfig*float64(v.listed) + float64(v.edges)*perStep
}

// unfold lists the layers up to and including the last.
func (v *solver) unfold(last int64) error {
	const wideLayer, narrowLayersPerCheck = 100, 64
	least := usage{
		bytes: leastBytesPerLayer*float64(last) + leastBytesPerBudget*float64(v.budgets),
		work:  leastWorkPerLayer * float64(last),
	}
	if err := v.options.check(v.ctx, least, expected); err != nil {
		return err
	}
	for v.depth <= last {
		width, steps, err := v.graph.grow()
		if err != nil {
			return err
		}
		v.depth++
		v.listed += int64(width)
		v.edges += steps
		v.widest = max(v.widest, width)
		v.widths.note(width)
		if width > wideLayer || v.depth%narrowLayersPerCheck == 0 {
			v.options.Progress(unfoldShare * float64(v.depth) / float64(last+1))
			if err := v.forecast(last); err != nil {
				return err
			}
		}
	}
	return nil
}
