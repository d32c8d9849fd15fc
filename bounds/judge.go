package bounds

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// Judgement is a verdict with its evidence.
type Judgement struct {
	// Claim has its defaults filled in.
	Claim   Claim
	Verdict Verdict
	// Evidence is about Hunt.Strategy, the one that came closest to a violation.
	Evidence Evidence
	Hunt     search.Result
	// Warnings are about the verdict, and say how to get one where there is none.
	Warnings []game.Warning
}

// Evidence bounds the probability that a strategy exceeds the claim's threshold.
type Evidence struct {
	// Low counts a game that was cut off as not exceeding, and High counts it as exceeding. Under a
	// verdict of Proved, High holds for every adversary.
	Low, High float64
	// Exact says that they were computed. Otherwise they are confidence limits, and the fields below are set.
	Exact bool
	// Hits runs exceeded the threshold, and CutOff more were cut off before that was decided.
	Hits, CutOff, Runs int64
	// Largest is the highest value of the metric in any run. A time is followed only to just past the
	// threshold.
	Largest int64
	// Seed, MaxRuns and Strategies repeat the test. The error rate was split among that many strategies.
	Seed       uint64
	MaxRuns    int64
	Strategies int
	// RunsNeeded is how many runs would decide if the shares stayed as they are. It is 0 if none are
	// needed, or if none would do because too many games are cut off.
	RunsNeeded int64
}

// noEvidence says nothing about the probability.
var noEvidence = Evidence{High: 1}

// rounding keeps the last digits from deciding an exact tie, which is within the claim.
const rounding = 1 + 1e-9

func isWithin(probability, allowed float64) bool { return probability <= allowed*rounding }

func (e Evidence) verdict(allowed float64) Verdict {
	switch {
	case e.Low > allowed*rounding:
		return Violated
	case isWithin(e.High, allowed):
		return NotRefuted
	}
	return Inconclusive
}

const (
	// rivals is the number of built-in adversaries that are tested beside the hunt's winner.
	rivals = 2
	// tieQuantile ranks the rivals that hit the tail equally often.
	tieQuantile = 0.95
	// huntProgress and trialProgress are the shares of the progress for the hunt, and for each strategy's trial.
	huntProgress  = 0.7
	trialProgress = 0.1
)

// Judge hunts for the claim's own tail event, and gives a verdict: from the solver where that fits,
// and else from fresh games of the best strategy found and the two best built-in ones. It ignores
// the options' objective. Their Runs, if set, is the most games for each strategy. If the context
// ends first, it returns what it has with the context's error.
func Judge(ctx context.Context, c Claim, o search.Options) (Judgement, error) {
	tail, _, err := c.Event()
	if err != nil {
		return Judgement{}, err
	}
	o.Objective = tail
	j := Judgement{Claim: c.withDefaults(), Evidence: noEvidence}
	t := newTrial(j.Claim, o)
	deciding := ctx
	if o.Time > 0 {
		// The trial runs until the deadline, less a twentieth for what follows it.
		var cancel context.CancelFunc
		deciding, cancel = context.WithTimeout(ctx, o.Time-o.Time/20)
		defer cancel()
		t.maxRuns = cmp.Or(o.Runs, game.MaxCount)
	}
	j.Hunt, err = search.Hunt(ctx, c.Scenario, huntOptions(o))
	if err != nil {
		return j, err
	}
	err = j.decide(deciding, t)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return j, nil // the time that the options allow is up
	}
	return j, err
}

// huntOptions gives the hunt its part of a judgement's time and progress.
func huntOptions(judging search.Options) search.Options {
	hunting := judging
	hunting.Runs = 0
	if judging.Time > 0 {
		hunting.Time = max(judging.Time/2, time.Nanosecond)
	}
	if judging.Progress != nil {
		hunting.Progress = func(done float64) { judging.Progress(huntProgress * done) }
	}
	return hunting
}

// decide gives the verdict after the hunt: by its solution, by a proof, or by trials of single strategies.
func (j *Judgement) decide(ctx context.Context, t trial) error {
	solution := j.Hunt.Solution
	if solution != nil {
		j.Evidence = t.solvedEvidence(solution)
		if j.Evidence.verdict(t.allowed) == Violated {
			j.Verdict = Violated
			return nil
		}
	}
	if t.options.Method == search.Search {
		return j.tryContenders(ctx, t)
	}
	high, proved, err := t.prove(ctx, solution)
	if proved {
		j.Verdict = Proved
		j.Evidence.High = high
		j.Evidence.Exact = true
		return nil
	}
	if err != nil || solution != nil {
		return err
	}
	return j.tryContenders(ctx, t)
}

// tryContenders tests the winner and its rivals, and keeps the evidence that is worst for the claim.
func (j *Judgement) tryContenders(ctx context.Context, t trial) error {
	contenders := contendersOf(j.Hunt, t.tail.Metric)
	t.strategies = len(contenders)
	for i, eve := range contenders {
		t.seed = trialStream.shortSeed(t.options.Seed, uint64(i))
		if t.options.Progress != nil {
			t.options.Progress(huntProgress + trialProgress*float64(i))
		}
		evidence, err := t.weigh(ctx, eve)
		verdict := evidence.verdict(t.allowed)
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

// adopt puts a built-in adversary that did more than the search's winner in the winner's place.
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
	j.Hunt.Sample, err = sim.Run(ctx, j.Claim.Scenario, j.Hunt.Strategy, options)
	return err
}
