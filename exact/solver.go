package exact

import (
	"cmp"
	"context"

	"github.com/jamhunt/jamhunt/game"
)

// solver unfolds the graph of a scenario within the limits, for the sweeps.
type solver struct {
	*model
	ctx     context.Context
	options Options
	batch   bool
	graph   graph
	// depth, listed and edges count the layers, their configs and their steps.
	depth, listed, edges int64
	// widest is the width of the largest layer, and growing that of the one being listed.
	widest, growing int
	widths          growth
	history         []usage
	pace            pace
	// budgets is the length of a vector of values, and choiceBytes the size of the decisions so far.
	budgets     int
	choiceBytes int64
}

func newSolver(ctx context.Context, s game.Scenario, o Options) *solver {
	q := question{metric: o.Objective.Metric, keepsDecided: s.Horizon > 0, limit: o.Objective.Exceeds}
	q.victim, q.nodeSends = q.metric == game.FirstSends, q.metric == game.MaxSends
	if o.Objective.Tail && q.metric.CountsSends() {
		q.gain, q.victimSends, q.allSends = gainCrossing, q.victim, q.metric == game.TotalSends
	} else if q.nodeSends {
		q.gain = gainMostSends
	}
	v := &solver{model: newModel(s, q), ctx: ctx, options: o, batch: s.IsBatch()}
	v.guard = func() error { return v.pace.check(ctx, &v.options, v.usage()) }
	if v.graph = (&layers{solver: v}); v.inLockstep() {
		v.graph = &lockstep{solver: v}
	}
	return v
}

// timeTail reports whether the objective is the probability of lasting beyond a slot.
func (v *solver) timeTail() bool { return v.options.Objective.Tail && !v.metric.CountsSends() }

// playable is the number of jam masks, from 0 on, that Eve can ever pay for.
func (v *solver) playable() game.Channels {
	return min(v.masks, [...]game.Channels{1, 3, 4}[min(v.scenario.D, 2)])
}

// plainReward is the reward of the objectives that need no gains on the edges.
func (v *solver) plainReward(groups ...group) (reward float64) {
	switch {
	case v.options.Objective.Tail || v.gain != gainNothing:
		return 0
	case !v.metric.CountsSends():
		return 1
	}
	for _, g := range groups {
		if rate := &v.states.all[g.state].rate; g.victim || v.metric == game.TotalSends {
			reward += float64(g.count) * (rate[0].P + rate[1].P)
		}
	}
	return reward
}

func (v *solver) usage() usage {
	const bytesPerLayer = 120
	bytes, _, situations := v.graph.size()
	bytes += float64(v.bytes() + v.choiceBytes + bytesPerLayer*v.depth)
	return usage{bytes + 16*float64(max(v.widest, v.growing)+8)*float64(v.stride()), v.work, situations, v.depth}
}

// sweepWork is the cost of sweeping the layers so far.
func (v *solver) sweepWork() float64 {
	return 60*float64(v.listed) + float64(v.edges)*(6+0.2*float64(v.budgets))
}

// unfold lists the layers up to and including the last.
func (v *solver) unfold(last int64) error {
	if err := v.options.check(v.ctx, usage{bytes: 200*float64(last) + 144*float64(v.budgets), work: 100 * float64(last)}, true); err != nil {
		return err
	}
	for v.depth <= last {
		width, steps, err := v.graph.grow()
		if err != nil {
			return err
		}
		v.depth, v.listed, v.edges, v.widest = v.depth+1, v.listed+int64(width), v.edges+steps, max(v.widest, width)
		v.widths.note(width)
		if width > 100 || v.depth&63 == 0 {
			v.options.Progress(0.3 * float64(v.depth) / float64(last+1))
			if err := v.forecast(last); err != nil {
				return err
			}
		}
	}
	return nil
}

// forecast refuses a problem that is over a limit, or that will be by the last layer.
func (v *solver) forecast(last int64) error {
	now := v.usage()
	now.work += v.sweepWork()
	if err := v.options.check(v.ctx, now, false); err != nil {
		return err
	}
	// Arrays grow in leaps, so the trend is taken from the counts: what the layers hold for good.
	_, steady, _ := v.graph.size()
	trend := usage{bytes: steady, work: now.work, slot: now.slot}
	v.history = append(v.history, trend)
	then := v.history[(len(v.history)-1)*7/8]
	enoughToTell := min(2e8, cmp.Or(v.options.MaxWork, 2e9)/10)
	if now.work < enoughToTell || then.slot >= now.slot {
		return nil
	}
	stretches := float64(last+1-now.slot) / float64(now.slot-then.slot) * (1 + v.widths.ahead(last, 2)) / 2
	now.bytes += stretches * (trend.bytes - then.bytes)
	now.work += stretches * (trend.work - then.work)
	return v.options.check(v.ctx, now, true)
}
