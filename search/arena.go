package search

import (
	"context"
	"reflect"

	"github.com/mitchellh/hashstructure/v2"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/strategies"
)

// A leg is the unit of evaluation: a few blocks of games whose seeds all candidates share.
const blocksPerLeg = 4

type leg struct {
	// scores holds each block's mean score.
	scores [blocksPerLeg]float64
	// value is the mean of the objective itself, and work what the leg cost.
	value, work float64
}

// candidate is a strategy with all that was paid to learn about it.
type candidate struct {
	rules *strategies.Rules
	legs  map[int]*leg
}

// mean averages something over all legs played, in a fixed order.
func (c *candidate) mean(of func(*leg) float64) float64 {
	var sum float64
	for i, seen := 0, 0; seen < len(c.legs); i++ {
		if l := c.legs[i]; l != nil {
			sum, seen = sum+of(l), seen+1
		}
	}
	return sum / float64(max(1, len(c.legs)))
}

func (l *leg) score() float64 {
	return (l.scores[0] + l.scores[1] + l.scores[2] + l.scores[3]) / blocksPerLeg
}

func (c *candidate) score() float64 { return c.mean((*leg).score) }
func (c *candidate) value() float64 { return c.mean(func(l *leg) float64 { return l.value }) }

// arena evaluates candidates, and never the same one twice on the same games.
type arena struct {
	scenario  game.Scenario
	objective game.Objective
	seed      uint64
	budget    budget
	runners   []*engine.Runner
	// blockRuns is the number of games in a block.
	blockRuns int
	standIn   standIn
	// exactly is set where candidates are computed, not sampled. Each then has a single leg.
	exactly *exactly
	memory  Memory
	known   map[uint64][]*candidate
	count   int
}

// candidate returns the one record of a strategy. Equal hashes are confirmed by equality.
func (a *arena) candidate(rules *strategies.Rules) (c *candidate, isNew bool) {
	rules = canonical(rules)
	hash, err := hashstructure.Hash(rules, hashstructure.FormatV2, nil)
	if err != nil {
		hash = 0 // only a slower look-up
	}
	for _, c := range a.known[hash] {
		if reflect.DeepEqual(c.rules, rules) {
			return c, false
		}
	}
	c = &candidate{rules: rules, legs: map[int]*leg{}}
	a.known[hash] = append(a.known[hash], c)
	a.count++
	a.budget.spent += 30_000
	return c, true
}

func (a *arena) runner(worker int, eve game.Strategy) (*engine.Runner, error) {
	if a.runners[worker] == nil {
		a.runners[worker] = engine.New(a.scenario)
	}
	return a.runners[worker], a.runners[worker].Assign(engine.Task{Strategy: eve, Horizon: a.horizon(), Only: true, Metric: a.objective.Metric})
}

// horizon is the slot after which a game can no longer change its score.
func (a *arena) horizon() int64 {
	horizon := engine.Horizon(a.scenario, a.objective)
	if o := a.objective; o.Tail && !o.Metric.CountsSends() {
		horizon = min(horizon, int64(o.Exceeds)+1)
	}
	return horizon
}

// play makes sure that each candidate has played each of the legs.
func (a *arena) play(ctx context.Context, candidates []*candidate, legs []int) error {
	type job struct {
		c   *candidate
		leg int
		key string
	}
	var jobs []job
	listed := map[*candidate]bool{}
	for _, c := range candidates {
		for _, i := range legs {
			if c.legs[i] != nil || listed[c] {
				continue
			}
			j := job{c, i, a.key(c, i)}
			if c.legs[i] = a.recall(j.key); c.legs[i] == nil {
				delete(c.legs, i)
				jobs = append(jobs, j)
			} else {
				a.budget.spent += c.legs[i].work
			}
		}
		listed[c] = true
	}
	played := make([]leg, len(jobs))
	err := parallel.Each(len(a.runners), len(jobs), func(worker, i int) (err error) {
		played[i], err = a.playLeg(ctx, worker, jobs[i].c.rules, jobs[i].leg)
		return err
	})
	if err != nil {
		return err
	}
	for i, j := range jobs {
		j.c.legs[j.leg] = &played[i]
		a.budget.spent += played[i].work
		if err := a.remember(j.key, &played[i]); err != nil {
			return err
		}
	}
	return nil
}

func (a *arena) playLeg(ctx context.Context, worker int, rules *strategies.Rules, index int) (l leg, err error) {
	if a.exactly != nil {
		return a.exactly.leg(ctx, rules)
	}
	runner, err := a.runner(worker, rules)
	if err != nil {
		return l, err
	}
	runs := blocksPerLeg * a.blockRuns
	for run := range runs {
		outcome, err := runner.Run(ctx, a.seed, uint64(index*runs+run))
		if err != nil {
			return l, err
		}
		x := float64(outcome.Values[a.objective.Metric])
		l.scores[run/a.blockRuns] += a.standIn.score(a.objective, x) / float64(a.blockRuns)
		l.value += standIn{}.score(a.objective, x) / float64(runs)
		l.work += float64(outcome.Work)
	}
	return l, ctx.Err()
}

func (a *arena) forgetScores() {
	for _, bucket := range a.known {
		for _, c := range bucket {
			clear(c.legs)
		}
	}
}
