// Package sim measures a strategy by sampling games. The samples are exact in distribution, and
// depend on the seed but not on the number of workers.
package sim

import (
	"context"
	"fmt"
	"sync"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
)

// Options says what to measure and how. The zero value samples the mean of active slots.
type Options struct {
	Objective game.Objective
	// Runs is the number of games. 0 means 1,000, or fewer where n is large.
	Runs int64
	Seed uint64
	// Workers is the number of goroutines. 0 means one for each core.
	Workers int
	// OnlyMetric measures the objective's metric alone, and stops a game once that is decided. It
	// is much faster for the time metrics. It draws other samples from the same seed.
	OnlyMetric bool
	// Progress, if set, is told the share of the work that is done. Calls never overlap.
	Progress func(done float64)
}

// Run samples games of a scenario against a strategy. If the context ends first, it returns the
// context's error together with the result of the runs so far, which may be none.
func Run(ctx context.Context, s game.Scenario, eve game.Strategy, o Options) (Result, error) {
	if err := game.Playable(s, eve, o.Objective); err != nil {
		return Result{}, err
	}
	if o.Runs < 0 || o.Runs > game.MaxCount {
		return Result{}, fmt.Errorf("runs must be from 1 to 1e15, not %d", o.Runs)
	}
	if o.Runs == 0 {
		o.Runs = min(max(2_000_000/s.N, 10), 1000)
	}
	task := taskOf(s, eve, o)
	size := min(max(o.Runs/256, 1), 4096)
	chunks := int((o.Runs + size - 1) / size)
	runners := make([]*engine.Runner, min(parallel.Workers(o.Workers), chunks))
	all := ordered{waiting: map[int][]engine.Outcome{}, sample: newSample(task), options: o}
	err := parallel.Each(len(runners), chunks, func(worker, chunk int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		if runners[worker] == nil {
			runners[worker] = engine.New(s)
			if err := runners[worker].Assign(task); err != nil {
				return err
			}
		}
		first := int64(chunk) * size
		outcomes := make([]engine.Outcome, min(size, o.Runs-first))
		for i := range outcomes {
			var err error
			if outcomes[i], err = runners[worker].Run(ctx, o.Seed, uint64(first)+uint64(i)); err != nil {
				return err
			}
		}
		all.add(chunk, outcomes)
		return nil
	})
	if err != nil && ctx.Err() == nil {
		return Result{}, err
	}
	return all.sample.result(s, o.Objective), err
}

func taskOf(s game.Scenario, eve game.Strategy, o Options) engine.Task {
	only := o.OnlyMetric || s.N+s.Interference > engine.MaxTracked
	return engine.Task{Strategy: eve, Horizon: engine.Horizon(s, o.Objective), Only: only, Metric: o.Objective.Metric}
}

// ordered takes in chunks by their index, not by when they end: after an interruption, the runs
// that happened to be short must not count for more.
type ordered struct {
	lock    sync.Mutex
	next    int
	waiting map[int][]engine.Outcome
	sample  *sample
	options Options
}

func (o *ordered) add(chunk int, outcomes []engine.Outcome) {
	o.lock.Lock()
	defer o.lock.Unlock()
	for o.waiting[chunk] = outcomes; o.waiting[o.next] != nil; o.next++ {
		for i := range o.waiting[o.next] {
			o.sample.add(&o.waiting[o.next][i], o.options.Objective)
		}
		delete(o.waiting, o.next)
	}
	if o.options.Progress != nil {
		o.options.Progress(float64(o.sample.runs) / float64(o.options.Runs))
	}
}
