package search

import (
	"time"

	"github.com/jamhunt/jamhunt/internal/core/engine"
)

// searchShare is the search's part of a hunt. The rest measures the winner and the baselines.
const searchShare = 0.85

// budget tells how much of the search is over, by work or by the clock.
type budget struct {
	total, spent float64
	start        time.Time
	limit        time.Duration
}

func newBudget(o Options, workers int) budget {
	b := budget{total: engine.Budget(o.Effort), start: time.Now(), limit: o.Time}
	if o.Time > 0 {
		// Only the sizes of samples follow from this guess of a core's speed.
		const workPerSecond = 2e8
		b.total = o.Time.Seconds() * searchShare * workPerSecond * float64(workers)
	}
	return b
}

func (b *budget) done() float64 {
	if b.limit > 0 {
		return float64(time.Since(b.start)) / float64(b.limit) / searchShare
	}
	return b.spent / b.total
}

// at is the moment at which a share of a timed hunt is over.
func (b *budget) at(share float64) time.Time {
	return b.start.Add(time.Duration(share * float64(b.limit)))
}
