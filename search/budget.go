package search

import (
	"context"
	"time"

	"github.com/jamhunt/jamhunt/internal/core/engine"
)

// The work of what the search does beside playing games, in the engine's units.
const (
	workPerCandidate = 30_000
	// workPerProposal is due even for a known strategy, and workPerBatch for a batch of them, so that a
	// space with few strategies still uses up the budget.
	workPerProposal   = 20_000
	workPerBatch      = 100_000
	workPerExactStart = 80_000
	// A game costs surveyWorkFactor times as much when it is surveyed.
	surveyWorkFactor = 2
)

// workPerSecond guesses a core's speed. Only the sizes of a timed hunt's samples follow from it.
const workPerSecond = 2e8

// budget tells how much of the search is over, by work or by the clock.
type budget struct {
	total, spent float64
	start        time.Time
	limit        time.Duration
	// reserve is the time after the limit that is kept for weighted games.
	reserve time.Duration
}

func newBudget(o Options, workers int) budget {
	b := budget{total: engine.Budget(o.Effort), start: time.Now(), limit: o.Time}
	if o.Time > 0 {
		b.total = o.Time.Seconds() * searchEnds * workPerSecond * float64(workers)
	}
	return b
}

// done is the share of the budget that is spent.
func (b *budget) done() float64 {
	if b.limit > 0 {
		return float64(time.Since(b.start)) / float64(b.limit) / searchEnds
	}
	return b.spent / b.total
}

// until ends a context when a share of a timed hunt is over. Other hunts have no deadline.
func (b *budget) until(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if b.limit == 0 {
		return ctx, func() {}
	}
	return context.WithDeadline(ctx, b.start.Add(time.Duration(share*float64(b.limit))))
}

// keepReserve sets aside a share of a timed hunt, in place of what was set aside before.
func (b *budget) keepReserve(share float64) {
	if b.limit == 0 {
		return
	}
	whole := b.limit + b.reserve
	b.reserve = time.Duration(share * float64(whole))
	b.total *= float64(whole-b.reserve) / float64(b.limit)
	b.limit = whole - b.reserve
}

// overtime makes room for the finals, and returns the marks at which they start and end.
func (b *budget) overtime() (starts, ends float64) {
	if b.limit == 0 {
		return b.done(), b.done() + finalsShare
	}
	b.keepReserve(reserveShare * (1 - finalsShareOfReserve))
	return b.done(), 1
}

// untilTheEnd ends a context when a timed hunt is over, reserve included.
func (b *budget) untilTheEnd(ctx context.Context) (context.Context, context.CancelFunc) {
	return b.until(ctx, baselinesEnd+float64(b.reserve)/float64(max(b.limit, 1)))
}

// workInReserve is the work that surely fits in the rest of a timed hunt, at the speed so far.
func (b *budget) workInReserve() float64 {
	const safety, least = 0.6, 1e6
	elapsed := time.Since(b.start)
	// Games recalled from a checkpoint took no time, so the first guess caps the speed.
	speed := min(b.spent/elapsed.Seconds(), b.total/b.limit.Seconds())
	return max(safety*speed*(b.limit+b.reserve-elapsed).Seconds(), least)
}
