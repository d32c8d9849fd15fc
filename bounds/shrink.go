package bounds

import (
	"context"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

// maxAttempts is the most judgements that shrinking makes. The error rate is split among them.
const maxAttempts = 48

type shrinker struct {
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
	s := &shrinker{best: j, options: search.Options{Method: search.Search, Effort: 0.004, Seed: o.Seed, Workers: o.Workers, Runs: 20_000}}
	steps := []func(*game.Scenario){
		func(s *game.Scenario) { s.N, s.D = (s.N+1)/2, s.D/2 },
		func(s *game.Scenario) { s.N = (s.N + 1) / 2 },
		func(s *game.Scenario) { s.D /= 2 },
		func(s *game.Scenario) { s.N = max(1, s.N-1-s.N/8) },
		func(s *game.Scenario) { s.D = max(0, s.D-1-s.D/8) },
	}
	for _, step := range steps {
		for shrunk := true; shrunk && s.attempts < maxAttempts-8; {
			var err error
			if shrunk, err = s.trySize(ctx, step); err != nil {
				return j, err
			}
		}
	}
	if err := s.dropRules(ctx); err != nil {
		return j, err
	}
	s.best.Claim.ErrorRate = j.Claim.ErrorRate
	return s.best, nil
}

// attempt returns the claim and the options of the next judgement.
func (s *shrinker) attempt() (Claim, search.Options) {
	c, o := s.best.Claim, s.options
	if s.attempts++; s.attempts == 1 {
		s.best.Claim.ErrorRate /= maxAttempts
		c = s.best.Claim
	}
	o.Seed = random.Derive(o.Seed, shrinkStream+1000*s.attempts) % 1e9
	return c, o
}

func (s *shrinker) trySize(ctx context.Context, step func(*game.Scenario)) (bool, error) {
	c, o := s.attempt()
	before := c.Scenario
	step(&c.Scenario)
	c.Scenario.Interference = min(c.Scenario.Interference, c.Scenario.N)
	if _, _, err := c.Event(); err != nil || c.Scenario.N == before.N && c.Scenario.D == before.D {
		return false, nil // a shape need not be defined at every size
	}
	o.From = []search.Start{{Strategy: s.best.Hunt.Strategy, Scenario: before, Objective: game.Objective{Metric: c.Metric}}}
	smaller, err := Judge(ctx, c, o)
	if err != nil || smaller.Verdict != Violated {
		return false, err
	}
	s.best = smaller
	return true, nil
}

func (s *shrinker) dropRules(ctx context.Context) error {
	for i := 0; s.attempts < maxAttempts; i++ {
		rules, ok := s.best.Hunt.Strategy.(*strategies.Rules)
		if !ok || i >= len(rules.Injections)+len(rules.Jams) {
			return nil
		}
		fewer := &strategies.Rules{Injections: slices.Clone(rules.Injections), Jams: slices.Clone(rules.Jams)}
		if jam := i - len(rules.Injections); jam >= 0 {
			fewer.Jams = slices.Delete(fewer.Jams, jam, jam+1)
		} else {
			fewer.Injections = slices.Delete(fewer.Injections, i, i+1)
		}
		c, o := s.attempt()
		j, err := judgeOne(ctx, newTrial(c, o), fewer)
		if err != nil {
			return err
		}
		if j.Verdict == Violated {
			s.best = j
			i--
		}
	}
	return nil
}

// judgeOne judges a claim by a single strategy, with a sample that a witness can record.
func judgeOne(ctx context.Context, t trial, eve game.Strategy) (Judgement, error) {
	evidence, err := t.test(ctx, eve)
	j := Judgement{Claim: t.claim, Verdict: evidence.verdict(t.allowed), Evidence: evidence, Hunt: search.Result{Strategy: eve, SampleSeed: t.seed}}
	if err == nil && j.Verdict == Violated {
		j.Hunt.Sample, err = sim.Run(ctx, t.claim.Scenario, eve, sim.Options{Objective: t.tail, Seed: t.seed, Workers: t.options.Workers})
	}
	return j, err
}
