package sim

import (
	"context"
	"sync"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
)

// The runs are handed to the workers in chunks.
const (
	wantedChunks = 256
	largestChunk = 4096
)

// sampler plays the runs of one call of Run.
type sampler struct {
	scenario  game.Scenario
	task      engine.Task
	options   Options
	chunkSize int64

	// lock guards the fields below.
	lock sync.Mutex
	// waiting holds the chunks that ended before nextChunk did.
	waiting   map[int][]engine.Outcome
	nextChunk int
	tally     *tally
}

func newSampler(s game.Scenario, task engine.Task, o Options) *sampler {
	return &sampler{
		scenario:  s,
		task:      task,
		options:   o,
		chunkSize: min(max(o.Runs/wantedChunks, 1), largestChunk),
		waiting:   map[int][]engine.Outcome{},
		tally:     newTally(task, o.Objective),
	}
}

func (s *sampler) run(ctx context.Context) error {
	chunks := int((s.options.Runs + s.chunkSize - 1) / s.chunkSize)
	runners := make([]*engine.Runner, min(parallel.Workers(s.options.Workers), chunks))
	return parallel.Each(len(runners), chunks, func(worker, chunk int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		if runners[worker] == nil {
			runners[worker] = engine.New(s.scenario)
			if err := runners[worker].Assign(s.task); err != nil {
				return err
			}
		}
		return s.play(ctx, runners[worker], chunk)
	})
}

func (s *sampler) play(ctx context.Context, runner *engine.Runner, chunk int) (err error) {
	first := int64(chunk) * s.chunkSize
	outcomes := make([]engine.Outcome, min(s.chunkSize, s.options.Runs-first))
	for i := range outcomes {
		outcomes[i], err = runner.Run(ctx, s.options.Seed, uint64(first)+uint64(i))
		if err != nil {
			return err
		}
	}
	s.collect(chunk, outcomes)
	return nil
}

// collect takes in chunks by their index, not by when they end: after an interruption, the runs that
// happened to be short must not count for more.
func (s *sampler) collect(chunk int, outcomes []engine.Outcome) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.waiting[chunk] = outcomes
	for s.waiting[s.nextChunk] != nil {
		due := s.waiting[s.nextChunk]
		for i := range due {
			s.tally.add(&due[i])
		}
		delete(s.waiting, s.nextChunk)
		s.nextChunk++
	}
	if s.options.Progress != nil {
		s.options.Progress(float64(s.tally.runs) / float64(s.options.Runs))
	}
}
