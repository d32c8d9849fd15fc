package bounds

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// trial tests single strategies against a valid claim that has its defaults.
type trial struct {
	claim   Claim
	tail    game.Objective
	allowed float64
	options search.Options

	seed       uint64
	strategies int
	// maxRuns is 0 to fit it to the effort.
	maxRuns int64
}

func newTrial(c Claim, o search.Options) trial {
	tail, allowed, _ := c.Event()
	return trial{claim: c, tail: tail, allowed: allowed, options: o, seed: o.Seed, strategies: 1, maxRuns: o.Runs}
}

// scenario stops each game as soon as its time is past the threshold.
func (t trial) scenario() game.Scenario {
	s := t.claim.Scenario
	if past := int64(t.tail.Exceeds) + 1; !t.tail.Metric.CountsSends() && (s.Horizon == 0 || s.Horizon > past) {
		s.Horizon = min(past, game.MaxCount)
	}
	return s
}

// decidesEveryGame reports whether no game can be cut off before it has passed the threshold.
func (t trial) decidesEveryGame() bool {
	return !t.tail.Metric.CountsSends() && float64(t.scenario().Horizon) > t.tail.Exceeds
}

// test computes a strategy's tail if that is cheap and decides, and samples it otherwise.
func (t trial) test(ctx context.Context, eve game.Strategy) (Evidence, error) {
	const cheap = 1e8
	s := t.scenario()
	r, err := exact.Evaluate(ctx, s, eve, exact.Options{Objective: t.tail, OnlyMetric: true, Prune: 1e-9 * t.allowed, MaxWork: cheap, MaxMemory: t.options.MaxMemory})
	if err != nil && !errors.Is(err, game.ErrTooLarge) {
		return Evidence{High: 1}, err
	}
	e := Evidence{Exact: true, Low: r.Value, High: min(1, r.Value+r.Pruned+r.Open), Seed: t.seed, MaxRuns: t.maxRuns, Strategies: t.strategies}
	if t.decidesEveryGame() {
		e.High = min(1, r.Value+r.Pruned) // the games still on have exceeded, and are counted already
	}
	if err == nil && e.verdict(t.allowed) != Inconclusive {
		return e, nil
	}
	return t.sample(ctx, eve)
}

// looks lists the numbers of runs after which the limits are looked at, and the error rate of each
// limit. They are fixed before any run, and one is the first that no hit at all would pass.
func (t trial) looks() (looks []int64, alpha float64) {
	for runs := t.maxRuns; len(looks) == 0 || runs >= 16; runs /= 3 {
		looks = append(looks, runs)
	}
	alpha = t.claim.ErrorRate / float64(2*t.strategies*(len(looks)+1))
	if clean := math.Ceil(math.Log(alpha) / math.Log1p(-t.allowed)); clean >= 1 && clean < float64(t.maxRuns) {
		looks = append(looks, int64(clean))
	}
	slices.Sort(looks)
	return slices.Compact(looks), alpha
}

func (t trial) sample(ctx context.Context, eve game.Strategy) (Evidence, error) {
	s := t.scenario()
	if t.maxRuns == 0 {
		cost, err := engine.Cost(ctx, s, eve, t.tail, 0)
		if err != nil {
			return Evidence{High: 1}, err
		}
		// A small effort is meant for the search, and should not starve the test.
		t.maxRuns = int64(max(4, max(0.8*engine.Budget(t.options.Effort), engine.Budget(0.1))/cost))
	}
	e := Evidence{High: 1, Seed: t.seed, MaxRuns: t.maxRuns, Strategies: t.strategies}
	looks, alpha := t.looks()
	for i, runs := range looks {
		options := sim.Options{Objective: t.tail, OnlyMetric: true, Runs: runs - e.Runs, Seed: random.Derive(t.seed, uint64(i)), Workers: t.options.Workers}
		r, err := sim.Run(ctx, s, eve, options)
		if err != nil {
			return e, err
		}
		sample := r.Metrics[t.tail.Metric]
		e.Runs, e.Hits, e.CutOff, e.Largest = runs, e.Hits+sample.Above(t.tail.Exceeds), e.CutOff+r.Undecided, max(e.Largest, sample.Quantile(1))
		e.Low, e.High = stats.LowerLimit(e.Hits, runs, alpha), stats.UpperLimit(e.Hits+e.CutOff, runs, alpha)
		if e.RunsNeeded = t.runsNeeded(e, alpha); e.verdict(t.allowed) != Inconclusive || t.isHopeless(e, alpha) {
			break
		}
	}
	return e, nil
}

// isHopeless reports whether going on is a waste: too many games are cut off to pass, or there is
// no hit yet and not even a clean sample of the full size could pass.
func (t trial) isHopeless(e Evidence, alpha float64) bool {
	cannotPass := stats.LowerLimit(e.CutOff, e.Runs, alpha) > t.allowed || stats.UpperLimit(0, t.maxRuns, alpha) > t.allowed
	return cannotPass && e.Hits == 0 && e.Runs >= t.maxRuns/9
}

func (t trial) runsNeeded(e Evidence, alpha float64) int64 {
	low, high := float64(e.Hits)/float64(e.Runs), float64(e.Hits+e.CutOff)/float64(e.Runs)
	if e.verdict(t.allowed) != Inconclusive || low <= t.allowed && high > t.allowed {
		return 0
	}
	// Chernoff's bound gives the runs after which a share is told from the allowed one.
	share := high
	if low > t.allowed {
		share = low
	}
	var divergence float64
	if share > 0 {
		divergence += share * math.Log(share/t.allowed)
	}
	if share < 1 {
		divergence += (1 - share) * (math.Log1p(-share) - math.Log1p(-t.allowed))
	}
	// A longer test has more looks, and so a smaller error rate for each.
	return int64(min(max(math.Ceil(-math.Log(alpha/4)/divergence), float64(e.Runs+1)), game.MaxCount))
}
