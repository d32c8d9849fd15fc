package bounds

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/format/files"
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
	// Largest is the highest value of the metric in any run. A time is followed only to just past the threshold.
	Largest int64
	// Seed, MaxRuns and Strategies repeat the test. The error rate was split among that many strategies.
	Seed       uint64
	MaxRuns    int64
	Strategies int
	// RunsNeeded is how many runs would decide if the shares stayed as they are. It is 0 if none are
	// needed, or if none would do because too many games are cut off.
	RunsNeeded int64
}

// rounding keeps the last digits from deciding an exact tie, which is within the claim.
const rounding = 1 + 1e-9

func (e Evidence) verdict(allowed float64) Verdict {
	switch {
	case e.Low > allowed*rounding:
		return Violated
	case e.High <= allowed*rounding:
		return NotRefuted
	}
	return Inconclusive
}

// The streams of randomness. The search has its own.
const (
	testStream = 100 + iota
	shrinkStream
	growthStream
	constantStream
)

// Judge hunts for the claim's own tail event, and gives a verdict: from the solver where that fits,
// and else from fresh games of the best strategy found and the two best built-in ones. It ignores
// the options' objective. Their Runs, if set, is the most games for each strategy. If the context
// ends first, it returns what it has with the context's error.
func Judge(ctx context.Context, c Claim, o search.Options) (Judgement, error) {
	var err error
	if o.Objective, _, err = c.Event(); err != nil {
		return Judgement{}, err
	}
	j := Judgement{Claim: c.withDefaults(), Evidence: Evidence{High: 1}}
	t := newTrial(j.Claim, o)
	testing, huntOptions := ctx, o
	if huntOptions.Runs = 0; o.Time > 0 {
		var cancel context.CancelFunc
		testing, cancel = context.WithTimeout(ctx, o.Time-o.Time/20)
		defer cancel()
		huntOptions.Time, t.maxRuns = max(o.Time/2, time.Nanosecond), cmp.Or(o.Runs, game.MaxCount)
	}
	if o.Progress != nil {
		huntOptions.Progress = func(done float64) { o.Progress(0.7 * done) }
	}
	if j.Hunt, err = search.Hunt(ctx, c.Scenario, huntOptions); err != nil {
		return j, err
	}
	if err = j.decide(testing, t); errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = nil
	}
	return j, err
}

func (j *Judgement) decide(ctx context.Context, t trial) error {
	if solution := j.Hunt.Solution; solution != nil {
		j.Evidence = Evidence{Exact: true, Low: solution.Value, High: solution.Value}
		if !t.decidesEveryGame() {
			j.Evidence.High = min(1, solution.Value+solution.Unfinished)
		}
		if j.Evidence.verdict(t.allowed) == Violated {
			j.Verdict = Violated
			return nil
		}
	}
	if t.options.Method != search.Search {
		high, proved, err := t.prove(ctx, j.Hunt.Solution)
		if proved {
			j.Verdict, j.Evidence.High, j.Evidence.Exact = Proved, high, true
		}
		if proved || err != nil || j.Hunt.Solution != nil {
			return err
		}
	}
	return j.sample(ctx, t)
}

// prove bounds every adversary from above, by counting each game that is cut off as exceeding.
func (t trial) prove(ctx context.Context, known *exact.Solution) (high float64, proved bool, err error) {
	s := t.claim.Scenario
	if t.decidesEveryGame() {
		// The hunt's attempt was the only one to make.
		if known == nil {
			return 1, false, nil
		}
		return known.Value, known.Value <= t.allowed*rounding, nil
	}
	options := exact.Options{Objective: t.tail, CountCutOff: true, Workers: t.options.Workers, MaxMemory: t.options.MaxMemory}
	if known == nil {
		options.MaxWork = 0.15 * engine.Budget(t.options.Effort)
	}
	last := engine.Horizon(s, t.tail)
	if known != nil {
		last = known.Horizon
	}
	for s.Horizon = cmp.Or(s.Horizon, min(last, 2*s.D+4*s.N+8)); ; s.Horizon = min(last, s.Horizon*3/2) {
		upper, err := exact.Solve(ctx, s, options)
		if errors.Is(err, game.ErrTooLarge) {
			return 1, false, nil
		}
		if proved = err == nil && upper.Value <= t.allowed*rounding; proved || err != nil || s.Horizon >= last {
			return upper.Value, proved, err
		}
	}
}

// sample tests the winner and the strongest built-in adversaries.
func (j *Judgement) sample(ctx context.Context, t trial) error {
	rivals := slices.Clone(j.Hunt.Baselines)
	slices.SortStableFunc(rivals, func(a, b search.Baseline) int {
		high := func(b search.Baseline) int64 { return b.Sample.Metrics[t.tail.Metric].Quantile(0.95) }
		return cmp.Or(cmp.Compare(b.Sample.Value, a.Sample.Value), cmp.Compare(high(b), high(a)))
	})
	field := []game.Strategy{j.Hunt.Strategy}
	for _, b := range rivals[:min(2, len(rivals))] {
		field = append(field, b.Strategy)
	}
	t.strategies = len(field)
	for i, eve := range field {
		t.seed = random.Derive(t.options.Seed, testStream+1000*uint64(i)) % 1e9
		if t.options.Progress != nil {
			t.options.Progress(0.7 + 0.1*float64(i))
		}
		evidence, err := t.test(ctx, eve)
		if verdict := evidence.verdict(t.allowed); i == 0 || verdict == Violated || verdict == Inconclusive && j.Verdict == NotRefuted {
			j.Evidence, j.Verdict = evidence, verdict
			if i > 0 && err == nil {
				err = j.adopt(ctx, t, eve)
			}
		}
		if err != nil || j.Verdict == Violated {
			return err
		}
	}
	return nil
}

// adopt puts a built-in adversary that did more than the search's winner in the winner's place.
func (j *Judgement) adopt(ctx context.Context, t trial, eve game.Strategy) error {
	options := sim.Options{Objective: t.tail, Seed: j.Hunt.SampleSeed, Runs: j.Hunt.Sample.Runs, Workers: t.options.Workers}
	sample, err := sim.Run(context.WithoutCancel(ctx), t.claim.Scenario, eve, options)
	j.Hunt.Strategy, j.Hunt.Sample, j.Hunt.Exact = eve, sample, nil
	return err
}

// Save writes the judgement as a witness, which Check takes. Its protocol and its strategy must be
// ones that files can hold, except that Check can be given a protocol written in Go.
func (j Judgement) Save(path string) error {
	c, e := j.Claim, j.Evidence
	tail, _, err := c.Event()
	if err != nil {
		return err
	}
	w := files.Witness{Strategy: j.Hunt.Strategy, Claim: &files.Claim{
		Constant: c.Constant, Shape: string(c.Shape), Beta: c.Beta, ErrorRate: c.ErrorRate, Verdict: j.Verdict.String(),
		Seed: e.Seed, MaxRuns: e.MaxRuns, Strategies: e.Strategies,
	}}
	w.Describe(c.Scenario, tail)
	w.Result = files.HuntResult(j.Hunt, tail)
	return w.Save(path)
}
