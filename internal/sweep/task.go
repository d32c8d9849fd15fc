package sweep

import (
	"context"
	"errors"
	"fmt"

	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
)

// Task is what each task of a Slurm array runs.
type Task struct {
	arguments []string
	workers   int
}

// Bind implements job.Request.
func (t *Task) Bind() []input.Input {
	return []input.Input{input.Arguments.AppendTo(&t.arguments), input.Workers.Into(&t.workers)}
}

// Run implements job.Request.
func (t *Task) Run(ctx context.Context, _ job.Host) (job.Outcome, error) {
	if len(t.arguments) != 2 {
		return job.Outcome{}, errors.New("give the job's file and the task's index")
	}
	submitted, store, err := loadArray(t.arguments[0])
	if err != nil {
		return job.Outcome{}, err
	}
	index, err := number.Count(t.arguments[1], 0)
	if err != nil {
		return job.Outcome{}, fmt.Errorf("the task's index: %w", err)
	}
	store.Redo = submitted.Redo
	oneByOne := runner{Store: store, together: 1, workers: parallel.Workers(t.workers), progress: func(float64) {}}
	_, err = oneByOne.run(ctx, Shard(submitted.Cells, int(index), submitted.Tasks))
	return job.Outcome{}, err
}
