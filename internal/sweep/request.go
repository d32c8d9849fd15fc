package sweep

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/internal/render/report"
)

// Request runs a plan.
type Request struct {
	plans                []string
	out, shard, report   string
	dryRun, status, redo bool
	workers              int

	slurm, detach   bool
	partition, time string
	sbatch          []string
	maxArray        int64
}

// Bind implements job.Request.
func (r *Request) Bind() []input.Input {
	return []input.Input{
		input.Arguments.AppendTo(&r.plans),
		input.Out.WithHelp("the `folder` for the results").Into(&r.out),
		input.DryRun.Into(&r.dryRun),
		input.Status.Into(&r.status),
		input.RedoOlder.Into(&r.redo),
		input.Shard.Into(&r.shard),
		input.Workers.Into(&r.workers),
		input.Report.Into(&r.report),
		input.Slurm.Into(&r.slurm),
		input.Detach.Into(&r.detach),
		input.Partition.Into(&r.partition),
		input.TaskTime.Into(&r.time),
		input.Sbatch.AppendTo(&r.sbatch),
		input.MaxArray.Into(&r.maxArray),
	}
}

// Run implements job.Request.
func (r *Request) Run(ctx context.Context, host job.Host) (job.Outcome, error) {
	if err := r.check(); err != nil {
		return job.Outcome{}, err
	}
	plan, err := Load(r.plans[0])
	if err != nil {
		return job.Outcome{}, err
	}
	part, err := r.part(plan.Cells)
	if err != nil {
		return job.Outcome{}, err
	}
	result := &answer.Sweep{
		Head: answer.HeadOf("sweep"), Counts: map[string]int{}, List: []answer.SweepCell{}, ListAll: r.dryRun || r.status,
	}
	result.Notes = plan.Notes
	if r.dryRun {
		return r.list(part, result)
	}

	store, err := Open(r.out)
	if err != nil {
		return job.Outcome{}, err
	}
	store.Redo = r.redo
	if err := job.CheckOutput(r.report, r.plans[0]); err != nil {
		return job.Outcome{}, err
	}
	if !r.status {
		if err := job.Survive(r.fill(ctx, host, store, part, result), result); err != nil {
			return job.Outcome{}, err
		}
	}
	return r.summarise(ctx, store, plan.Cells, result)
}

func (r *Request) check() error {
	hasSlurmFlags := r.detach || r.partition != "" || r.time != "" || len(r.sbatch) > 0 || r.maxArray > 0
	switch {
	case r.dryRun && r.status:
		return job.NotBoth(input.DryRun.Spec, input.Status.Spec)
	case len(r.plans) != 1:
		return errors.New("name one plan, as in: jamhunt sweep plan.yaml --out results")
	case r.out == "" && !r.dryRun:
		return errors.New("give --out, the folder for the results")
	case hasSlurmFlags && !r.slurm:
		return errors.New("--detach, --partition, --time, --sbatch and --max-array belong to --slurm; give that too")
	}
	for _, option := range r.sbatch {
		setsArray := strings.HasPrefix(option, "--ar") || strings.HasPrefix(option, "-a")
		if setsArray || !strings.HasPrefix(option, "-") {
			return fmt.Errorf("--sbatch: %q must be one option such as --mem=4G, "+
				"and the array is set by the sweep; see --max-array", option)
		}
	}
	return nil
}

// part returns the cells of the shard, if there is one.
func (r *Request) part(cells []Cell) ([]Cell, error) {
	const mostShards = 1e9
	if r.shard == "" {
		return cells, nil
	}
	first, second, _ := strings.Cut(r.shard, "/")
	index, indexErr := number.Count(first, 1)
	count, countErr := number.Count(second, 1)
	if indexErr != nil || countErr != nil || index > count || count > mostShards {
		return nil, fmt.Errorf("--shard: write I/N with I from 1 to N, not %q", r.shard)
	}
	return Shard(cells, int(index-1), int(count)), nil
}

// list shows how the cells stand, and writes nothing.
func (r *Request) list(cells []Cell, result *answer.Sweep) (_ job.Outcome, err error) {
	for _, c := range cells {
		record := Record{Status: Missing}
		if r.out != "" {
			if record, err = (Store{Dir: r.out}).Look(c); err != nil {
				return job.Outcome{}, err
			}
		}
		tally(result, answer.SweepCell{Cell: c.Key(), Status: record.Status, Inputs: c.String(), Error: record.Error})
	}
	return job.Outcome{Answer: result}, nil
}

func tally(result *answer.Sweep, cell answer.SweepCell) {
	result.Cells++
	result.Counts[cell.Status]++
	result.List = append(result.List, cell)
}

// fill computes what is missing, here or on Slurm.
func (r *Request) fill(ctx context.Context, host job.Host, store Store, cells []Cell, result *answer.Sweep) (err error) {
	show, clear := host.StartProgress("sweeping")
	defer clear()
	if !r.slurm {
		workers := parallel.Workers(r.workers)
		result.Computed, err = runner{Store: store, together: workers, workers: workers, progress: show}.run(ctx, cells)
		return err
	}
	slurm := r.cluster(store)
	result.Submitted, result.Job, err = slurm.Submit(ctx, cells)
	if err != nil || r.detach {
		return err
	}
	return slurm.Wait(ctx, cells, show)
}

func (r *Request) cluster(store Store) *Slurm {
	return &Slurm{
		Store: store, Options: r.sbatchOptions(), MaxArray: int(min(r.maxArray, maxCells)), Workers: r.workers,
		clock: wallClock{},
	}
}

func (r *Request) sbatchOptions() (options []string) {
	if r.partition != "" {
		options = append(options, "--partition="+r.partition)
	}
	if r.time != "" {
		options = append(options, "--time="+r.time)
	}
	return append(options, r.sbatch...)
}

// summarise merges what is done. The status is the gravest of the cells'.
func (r *Request) summarise(ctx context.Context, store Store, cells []Cell, result *answer.Sweep) (job.Outcome, error) {
	// The queue is read first, so that a task which ends in between shows as done, not as missing.
	slurm := r.cluster(store)
	if err := slurm.Survey(context.WithoutCancel(ctx)); err != nil {
		result.Notes = append(result.Notes, "queued cells show as missing, because "+err.Error())
	} else {
		result.Stopped = slurm.Stops(cells)
	}
	queued := slurm.Queued()
	outcome := job.Outcome{Answer: result}
	var found doubts
	err := store.merge(cells, func(c Cell, row answer.SweepRow) {
		if row.Status != Done && queued[row.Cell] {
			row = answer.SweepRow{Cell: row.Cell, Status: Queued}
		}
		tally(result, answer.SweepCell{Cell: row.Cell, Status: row.Status, Inputs: c.String(), Error: row.Error})
		outcome.Status = graver(outcome.Status, job.Status(row.Exit))
		found.add(row)
	})
	if err != nil {
		return job.Outcome{}, err
	}
	result.Dir = r.out
	result.Notes = append(result.Notes, found.notes()...)
	isExplained := r.slurm && len(result.Stopped) > 0
	if (result.Counts[Missing] > 0 || isExplained && !r.detach) && r.shard == "" && !r.status {
		if !isExplained {
			result.Notes = append(result.Notes, "run the command again for the missing cells")
		}
		outcome.Status = graver(outcome.Status, job.Undecided)
	}
	if r.report != "" {
		outcome.WriteFiles = r.writeReport
	}
	return outcome, nil
}

func graver(a, b job.Status) job.Status {
	for _, status := range []job.Status{job.BadInput, job.Violated, job.Undecided} {
		if a == status || b == status {
			return status
		}
	}
	return job.Fine
}

func (r *Request) writeReport() error {
	rows, err := Rows(r.out)
	if err != nil {
		return err
	}
	var page report.Page
	page.AddSweep(r.out, rows)
	return page.Write(r.report)
}
