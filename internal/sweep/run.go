package sweep

import (
	"context"
	"encoding/json"
	"os"
	"strconv"
	"sync"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/internal/release"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

// runner computes cells on this machine.
type runner struct {
	Store
	// together is the most cells that run at once, and workers the threads of each.
	together, workers int
	progress          func(done float64)
}

// run computes the cells that are not done. A cell that fails is recorded, and the rest go on. The
// error is for the context, and for a folder that cannot be written.
func (r runner) run(ctx context.Context, cells []Cell) (computed int, err error) {
	job.LimitHeap(job.MachineMemory())
	var lock sync.Mutex
	var finished int
	err = parallel.Each(min(r.together, fittingTogether(cells)), len(cells), func(_, i int) error {
		record, err := r.Look(cells[i])
		isNew := err == nil && r.isDueWith(record, memoryFor(cells[i]))
		if isNew {
			err = r.compute(ctx, cells[i], record)
		}
		lock.Lock()
		defer lock.Unlock()
		if isNew && err == nil {
			computed++
		}
		finished++
		r.progress(float64(finished) / float64(len(cells)))
		return err
	})
	return computed, err
}

// memoryFor is what a cell gets on this machine.
func memoryFor(c Cell) int64 { return min(c.memoryLimit(), job.MachineMemory()) }

// fittingTogether is how many cells the machine can hold if each fills its memory limit.
func fittingTogether(cells []Cell) int {
	largest := int64(1)
	for _, c := range cells {
		if found, _ := c.command(); !found.fillsMemory {
			continue
		}
		largest = max(largest, c.memoryLimit())
	}
	return int(min(max(job.MachineMemory()/largest, 1), maxCells))
}

func (r runner) compute(ctx context.Context, c Cell, record Record) error {
	paths, err := r.freeze(c)
	if err != nil {
		return err
	}
	extra := map[string]string{input.Workers.Flag: strconv.Itoa(r.workers)}
	if c.makesWitness() {
		if err := os.MkdirAll(r.path("witnesses"), 0o777); err != nil {
			return err
		}
		extra[input.Out.Flag] = r.path(witnessName(record.Key))
	}

	var outcome job.Outcome
	request, err := c.request(paths, extra)
	if err == nil {
		outcome, err = job.Run(ctx, request, job.Host{Shared: true})
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	record.Release = release.Name()
	record.Revision = release.Revision
	record.Answer = nil
	record.ShortOfMemory = 0
	if err != nil {
		record.Status = Failed
		record.Exit = job.StatusOf(err)
		record.Error = text.Printable(err.Error())
		return r.save(record)
	}

	record.Status = Done
	record.Exit = outcome.Status
	record.Error = ""
	if memory := memoryFor(c); memory < c.memoryLimit() && isCutByMemory(outcome.Answer) {
		record.ShortOfMemory = memory
	}
	if record.Answer, err = storedAnswer(outcome.Answer, record.Key); err != nil {
		return err
	}
	return r.save(record)
}

// storedAnswer is an answer as JSON with sorted keys, and without what depends on where the folder lies.
func storedAnswer(result answer.Answer, key string) (json.RawMessage, error) {
	if g, isGame := result.(*answer.Game); isGame {
		g.Replay = ""
		if g.Witness != "" {
			g.Witness = witnessName(key)
		}
	}
	data, err := files.JSON(result, "")
	if err != nil {
		return nil, err
	}
	return mergeObjects(data)
}
