package bounds

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// decideByTrials tests the contenders. If they would need more runs, it turns to the solver once more.
func (j *Judgement) decideByTrials(ctx context.Context, t trial) error {
	contenders, err := j.contenders(ctx, t)
	if err != nil {
		return err
	}
	if t.options.Time > 0 {
		return j.decideInTime(ctx, t, contenders)
	}
	if err := j.tryContenders(ctx, t, contenders); err != nil {
		return err
	}
	runsNeeded := float64(j.Evidence.RunsNeeded)
	if j.restsOnWeights() || j.Evidence.Weighted && j.Verdict == Inconclusive {
		// A proof is worth more than a limit that is not guaranteed.
		runsNeeded = t.fewestRunsToPass()
	}
	if runsNeeded == 0 {
		j.advise(t, notTried, 0)
		return nil
	}
	cost, err := t.costOfARun(ctx, contenders)
	if err != nil {
		return err
	}
	reach, err := j.resort(ctx, t, cost*runsNeeded)
	j.advise(t, reach, cost)
	return err
}

// decideInTime turns to the solver before the trials, which use up all the time that is left.
func (j *Judgement) decideInTime(ctx context.Context, t trial, contenders []game.Strategy) error {
	cost, err := t.costOfARun(ctx, contenders)
	if err != nil {
		return err
	}
	reach, err := j.resortEarly(ctx, t, cost)
	if err == nil && j.Verdict == Inconclusive {
		err = j.tryContenders(ctx, t, contenders)
	}
	if j.Verdict != Inconclusive || j.Evidence.RunsNeeded > 0 || j.Evidence.Weighted || err == nil {
		j.advise(t, reach, cost)
	}
	return err
}

// contenders lists the strategies to test, each without its idle parts, since any may end as the winner.
func (j *Judgement) contenders(ctx context.Context, t trial) ([]game.Strategy, error) {
	s := t.claim.Scenario
	o := huntOptions(t.options)
	o.Time /= 2
	o.Progress = nil
	o.Tail = sim.TailPlain
	found := j.Hunt
	if t.horizonHidesThreshold() {
		// The claim's own tail was the same for all. What counts against it is a game that reaches the horizon.
		o.Objective = game.Objective{Metric: game.ActiveSlots, Tail: true, Exceeds: float64(s.Horizon - 1)}
		o.Method = search.Search
		var err error
		found, err = search.Hunt(ctx, s, o)
		if err != nil {
			return nil, err
		}
		j.Hunt.Candidates = found.Candidates
		j.Hunt.Warnings = found.Warnings
		if err := j.adopt(ctx, t, found.Strategy); err != nil {
			return nil, err
		}
	}
	contenders := contendersOf(found, o.Objective.Metric)
	o.Effort = rivalTrimEffort * cmp.Or(o.Effort, 1)
	o.Time = time.Duration(rivalTrimEffort * float64(o.Time))
	for i := 1; i < len(contenders); i++ {
		trimmed, err := search.Trim(ctx, s, contenders[i], o)
		if err != nil {
			return nil, err
		}
		contenders[i] = trimmed
	}
	return contenders, nil
}

// tryContenders tests the winner and its rivals, and keeps the evidence that is worst for the claim.
func (j *Judgement) tryContenders(ctx context.Context, t trial, contenders []game.Strategy) error {
	t.strategies = len(contenders)
	anyWeighted := false
	for i, eve := range contenders {
		t.seed = trialStream.shortSeed(t.options.Seed, uint64(i))
		if t.options.Progress != nil {
			t.options.Progress(huntProgress + trialProgress*float64(i))
		}
		evidence, err := t.weigh(ctx, eve)
		verdict := evidence.verdict(t.allowed)
		anyWeighted = anyWeighted || evidence.Weighted
		isWinner := i == 0
		isWorse := verdict == Violated || verdict == Inconclusive && j.Verdict == NotRefuted
		if isWinner || isWorse {
			j.Evidence = evidence
			j.Verdict = verdict
		}
		if err == nil && isWorse && !isWinner {
			err = j.adopt(ctx, t, eve)
		}
		if err != nil || j.Verdict == Violated {
			return err
		}
	}
	if j.Verdict == NotRefuted && anyWeighted {
		j.warnOfWeights()
	}
	return nil
}

// contendersOf lists a hunt's winner, and then the strongest built-in adversaries.
func contendersOf(hunt search.Result, m game.Metric) []game.Strategy {
	highValue := func(b search.Baseline) int64 { return b.Sample.Metrics[m].Quantile(tieQuantile) }
	ranked := slices.Clone(hunt.Baselines)
	slices.SortStableFunc(ranked, func(a, b search.Baseline) int {
		return cmp.Or(cmp.Compare(b.Sample.Value, a.Sample.Value), cmp.Compare(highValue(b), highValue(a)))
	})
	contenders := []game.Strategy{hunt.Strategy}
	for _, rival := range ranked[:min(rivals, len(ranked))] {
		contenders = append(contenders, rival.Strategy)
	}
	return contenders
}

// adopt puts a strategy that did more than the search's winner in the winner's place.
func (j *Judgement) adopt(ctx context.Context, t trial, eve game.Strategy) error {
	j.Hunt.Strategy = eve
	j.Hunt.Exact = nil
	return j.sampleForWitness(context.WithoutCancel(ctx), t.options.Workers)
}

// sampleForWitness measures the hunt's strategy with the hunt's seed and runs, so that a replay repeats it.
func (j *Judgement) sampleForWitness(ctx context.Context, workers int) error {
	tail, _, err := j.Claim.Event()
	if err != nil {
		return err
	}
	options := sim.Options{Objective: tail, Seed: j.Hunt.SampleSeed, Runs: j.Hunt.Sample.Runs, Workers: workers}
	options.Tail = sim.TailPlain
	j.Hunt.SampleEffort = 0
	if j.Evidence.Weighted {
		// The test has been the careful one, and this may come after a deadline.
		const witnessShare = 0.25
		options.Tail = sim.TailRare
		options.Effort = witnessShare * j.Evidence.Effort
		j.Hunt.SampleEffort = options.Effort
	}
	j.Hunt.Sample, err = sim.Run(ctx, j.Claim.Scenario, j.Hunt.Strategy, options)
	return err
}
