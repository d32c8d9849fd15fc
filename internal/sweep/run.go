package sweep

import (
	"context"
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"sync"

	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/format/files"
)

// Runner computes cells on this machine.
type Runner struct {
	Store
	// Execute runs a command line of jamhunt, and returns what it printed and its exit status.
	Execute func(ctx context.Context, args []string) (stdout, stderr string, exit int)
	// Together is the number of cells that run at once, and Workers the threads of each.
	Together, Workers int
	Progress          func(done float64)
}

// Run computes the cells that are not done. A cell that fails is recorded, and the rest go on. The
// error is for the context, and for a folder that cannot be written.
func (r Runner) Run(ctx context.Context, cells []Cell) (computed int, err error) {
	var lock sync.Mutex
	var finished int
	err = parallel.Each(r.Together, len(cells), func(_, i int) error {
		record, err := r.Look(cells[i])
		ran := err == nil && record.Status != Done
		if ran {
			err = r.compute(ctx, cells[i], record)
		}
		lock.Lock()
		defer lock.Unlock()
		if ran && err == nil {
			computed++
		}
		finished++
		r.Progress(float64(finished) / float64(len(cells)))
		return err
	})
	return computed, err
}

func (r Runner) compute(ctx context.Context, c Cell, record Record) error {
	paths, err := r.freeze(c)
	if err != nil {
		return err
	}
	args := append(c.arguments(paths), "--workers", strconv.Itoa(r.Workers))
	if c.makesWitness() {
		if err := os.MkdirAll(r.path("witnesses"), 0o777); err != nil {
			return err
		}
		args = append(args, "--out", r.path(witnessName(record.Key)))
	}
	stdout, stderr, exit := r.Execute(ctx, args)
	if err := ctx.Err(); err != nil {
		return err
	}
	var answer map[string]json.RawMessage
	record.Status, record.Exit, record.Error = Done, exit, ""
	if stderr != "" || json.Unmarshal([]byte(stdout), &answer) != nil {
		record.Status, record.Error = Failed, strings.TrimPrefix(strings.TrimSpace(stderr), "jamhunt: ")
		return r.save(record)
	}
	// A result must not depend on where its folder lies.
	if delete(answer, "replay"); c.makesWitness() {
		answer["witness"] = json.RawMessage(strconv.Quote(witnessName(record.Key)))
	}
	if record.Answer, err = files.JSON(answer, ""); err != nil {
		return err
	}
	return r.save(record)
}

// Shard returns every count-th cell, from the one with that index on.
func Shard(cells []Cell, index, count int) (shard []Cell) {
	for i := index; i < len(cells); i += count {
		shard = append(shard, cells[i])
	}
	return shard
}
