package bounds

import (
	"context"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/strategies"
)

const (
	// maxAttempts is the most judgements that shrinking makes. The error rate is split among them.
	maxAttempts = 48
	// ruleAttempts is how many of them are kept for dropping rules.
	ruleAttempts = 8
	// attemptEffort and attemptRuns keep each judgement quick.
	attemptEffort = 0.004
	attemptRuns   = 20_000
)

// reduction makes a game smaller.
type reduction func(n, d int64) (smallerN, smallerD int64)

// reductions runs from bold to fine. Each is repeated for as long as the claim stays violated.
var reductions = []reduction{
	func(n, d int64) (int64, int64) { return (n + 1) / 2, d / 2 },
	func(n, d int64) (int64, int64) { return (n + 1) / 2, d },
	func(n, d int64) (int64, int64) { return n, d / 2 },
	func(n, d int64) (int64, int64) { return max(1, n-1-n/8), d },
	func(n, d int64) (int64, int64) { return n, max(0, d-1-d/8) },
}

type shrinker struct {
	// best is the smallest violation so far. Its error rate is that of one attempt.
	best     Judgement
	options  search.Options
	attempts uint64
}

// Shrink looks for a smaller n and d, and for fewer rules, that still violate a claim. It returns
// any other judgement as it is. Of the options it takes the seed and the workers.
func Shrink(ctx context.Context, j Judgement, o search.Options) (Judgement, error) {
	if j.Verdict != Violated {
		return j, nil
	}
	s := &shrinker{best: j, options: search.Options{
		Method:  search.Search,
		Effort:  attemptEffort,
		Runs:    attemptRuns,
		Seed:    o.Seed,
		Workers: o.Workers,
	}}
	if j.Evidence.Weighted {
		// That many plain runs would not see the tail. Without them, weights are used where they are cheap.
		s.options.Runs = 0
	}
	s.best.Claim.ErrorRate /= maxAttempts
	for _, reduce := range reductions {
		if err := s.reduceSize(ctx, reduce); err != nil {
			return j, err
		}
	}
	if err := s.dropRules(ctx); err != nil {
		return j, err
	}
	s.best.Claim.ErrorRate = j.Claim.ErrorRate
	return s.best, nil
}

// nextAttempt counts an attempt, and returns its options.
func (s *shrinker) nextAttempt() search.Options {
	s.attempts++
	o := s.options
	o.Seed = shrinkStream.shortSeed(o.Seed, s.attempts)
	return o
}

func (s *shrinker) reduceSize(ctx context.Context, reduce reduction) error {
	for s.attempts < maxAttempts-ruleAttempts {
		shrunk, err := s.trySmaller(ctx, reduce)
		if err != nil || !shrunk {
			return err
		}
	}
	return nil
}

func (s *shrinker) trySmaller(ctx context.Context, reduce reduction) (shrunk bool, err error) {
	o := s.nextAttempt()
	c := s.best.Claim
	before := c.Scenario
	c.Scenario.N, c.Scenario.D = reduce(before.N, before.D)
	c.Scenario.Interference = min(before.Interference, c.Scenario.N)
	if c.Scenario.N == before.N && c.Scenario.D == before.D {
		return false, nil
	}
	if _, _, err := c.Event(); err != nil {
		return false, nil // a shape need not be defined at every size
	}
	mean := game.Objective{Metric: c.Metric}
	o.From = []search.Start{{Strategy: s.best.Hunt.Strategy, Scenario: before, Objective: mean}}
	smaller, err := Judge(ctx, c, o)
	if err != nil || smaller.Verdict != Violated {
		return false, err
	}
	s.best = smaller
	return true, nil
}

// dropRules leaves out each rule in turn, and for good if the claim stays violated.
func (s *shrinker) dropRules(ctx context.Context) error {
	kept := 0
	for s.attempts < maxAttempts {
		rules, ok := s.best.Hunt.Strategy.(*strategies.Rules)
		if !ok || kept >= len(rules.Injections)+len(rules.Jams) {
			return nil
		}
		t := newTrial(s.best.Claim, s.nextAttempt())
		j, err := t.judge(ctx, withoutRule(rules, kept))
		if err != nil {
			return err
		}
		if j.Verdict == Violated {
			s.best = j
		} else {
			kept++
		}
	}
	return nil
}

// withoutRule copies a rule list but for one rule. The index counts the injections, and then the jams.
func withoutRule(rules *strategies.Rules, index int) *strategies.Rules {
	fewer := &strategies.Rules{Injections: slices.Clone(rules.Injections), Jams: slices.Clone(rules.Jams)}
	if index < len(rules.Injections) {
		fewer.Injections = slices.Delete(fewer.Injections, index, index+1)
		return fewer
	}
	jam := index - len(rules.Injections)
	fewer.Jams = slices.Delete(fewer.Jams, jam, jam+1)
	return fewer
}
