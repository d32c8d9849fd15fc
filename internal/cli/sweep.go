package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/render/report"
	"github.com/jamhunt/jamhunt/internal/sweep"
)

type sweepFlags struct {
	out, shard, partition, time, report string
	dryRun, status, slurm, detach       bool
	sbatch                              []string
	maxArray                            int64
	workers                             int
}

func (a *app) sweep() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep PLAN --out DIR",
		Short: "Run a command over a grid, here or on Slurm",
		Long: `Run simulate, exact, solve, hunt or lowerbound for each cell of a plan, and merge the results into
results.csv and results.jsonl. Running it again does only what is missing. docs/sweeps.md has the format.`,
		Example: `  jamhunt sweep examples/sweep.yaml --dry-run
  jamhunt sweep examples/sweep.yaml --out results --report results.html
  jamhunt sweep plan.yaml --out results --slurm --partition short --time 30 --sbatch=--cpus-per-task=4`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runSweep(cmd, &f, args) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out, "out", "", "the `folder` for the results")
	flags.BoolVar(&f.dryRun, "dry-run", false, "list the cells, and write nothing")
	flags.BoolVar(&f.status, "status", false, "show how the cells stand, and merge what is done")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N` of the cells, with I from 1 to N")
	addWorkers(cmd, &f.workers)
	addReport(cmd, &f.report)
	flags.BoolVar(&f.slurm, "slurm", false, "run the missing cells as a Slurm job array, and wait for it")
	flags.BoolVar(&f.detach, "detach", false, "with --slurm, do not wait")
	flags.StringVar(&f.partition, "partition", "", "sbatch's --partition")
	flags.StringVar(&f.time, "time", "", "sbatch's --time, for each task")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "another `option` for sbatch; may be repeated")
	flags.Var(countFlag(&f.maxArray, 1), "max-array", "the most tasks in the array (default: the cluster's limit)")
	cmd.MarkFlagsMutuallyExclusive("dry-run", "status")
	return cmd
}

func (f *sweepFlags) check(args []string) error {
	switch {
	case len(args) != 1:
		return errors.New("name one plan, as in: jamhunt sweep plan.yaml --out results")
	case f.out == "" && !f.dryRun:
		return errors.New("give --out, the folder for the results")
	case !f.slurm && (f.detach || f.partition+f.time != "" || len(f.sbatch) > 0 || f.maxArray > 0):
		return errors.New("--detach, --partition, --time, --sbatch and --max-array belong to --slurm; give that too")
	}
	for _, option := range f.sbatch {
		if !strings.HasPrefix(option, "-") || strings.HasPrefix(option, "--ar") || strings.HasPrefix(option, "-a") {
			return fmt.Errorf("--sbatch: %q must be one option such as --mem=4G, and the array is set by the sweep; see --max-array", option)
		}
	}
	return nil
}

// part returns the cells of the shard, if there is one.
func (f *sweepFlags) part(cells []sweep.Cell) ([]sweep.Cell, error) {
	if f.shard == "" {
		return cells, nil
	}
	first, second, _ := strings.Cut(f.shard, "/")
	index, indexErr := number.Count(first, 1)
	count, countErr := number.Count(second, 1)
	if indexErr != nil || countErr != nil || index > count || count > 1e9 {
		return nil, fmt.Errorf("--shard: write I/N with I from 1 to N, not %q", f.shard)
	}
	return sweep.Shard(cells, int(index-1), int(count)), nil
}

func (a *app) runSweep(cmd *cobra.Command, f *sweepFlags, args []string) error {
	if err := f.check(args); err != nil {
		return err
	}
	cells, err := sweep.Load(args[0])
	if err != nil {
		return err
	}
	part, err := f.part(cells)
	if err != nil {
		return err
	}
	result := &answer.Sweep{Head: answer.HeadOf("sweep"), Cells: len(cells), Counts: map[string]int{}, List: []answer.SweepCell{}, ListAll: f.dryRun || f.status}
	if f.dryRun {
		return a.listCells(f.out, part, result)
	}
	store, err := sweep.Open(f.out)
	if err == nil {
		err = checkOutput(f.report, args[0])
	}
	if err == nil && !f.status {
		err = a.survive(a.fill(cmd.Context(), f, store, part, result), &result.Head)
	}
	if err != nil {
		return err
	}
	// The queue is read first, so that a task which ends in between shows as done, not as missing.
	queued, err := sweep.Slurm{Store: store}.Queued(context.WithoutCancel(cmd.Context()))
	if err != nil {
		result.Notes = append(result.Notes, "queued cells show as missing, because "+err.Error())
	}
	rows, err := store.Merge(cells)
	if err != nil {
		return err
	}
	result.Dir = f.out
	a.tally(f, cells, rows, queued, result)
	if err := a.print(result); err != nil {
		return err
	}
	return writeReport(f.report, func(page *report.Page) error { page.AddSweep(f.out, rows); return nil })
}

func (a *app) listCells(dir string, cells []sweep.Cell, result *answer.Sweep) (err error) {
	for _, c := range cells {
		record := sweep.Record{Status: sweep.Missing}
		if dir != "" {
			if record, err = (sweep.Store{Dir: dir}).Look(c); err != nil {
				return err
			}
		}
		result.Counts[record.Status]++
		result.List = append(result.List, answer.SweepCell{Cell: c.Key(), Status: record.Status, Inputs: c.String(), Error: record.Error})
	}
	result.Cells = len(cells)
	return a.print(result)
}

// fill computes what is missing, here or on Slurm.
func (a *app) fill(ctx context.Context, f *sweepFlags, store sweep.Store, cells []sweep.Cell, result *answer.Sweep) (err error) {
	show, clear := a.progress("sweeping")
	defer clear()
	if !f.slurm {
		result.Computed, err = newRunner(store, cells, f.workers, show).Run(ctx, cells)
		return err
	}
	slurm := sweep.Slurm{Store: store, MaxArray: int(min(f.maxArray, 1e9))}
	for _, option := range [][2]string{{"--partition=", f.partition}, {"--time=", f.time}} {
		if option[1] != "" {
			slurm.Options = append(slurm.Options, option[0]+option[1])
		}
	}
	slurm.Options = append(slurm.Options, f.sbatch...)
	if result.Submitted, result.Job, err = slurm.Submit(ctx, cells); err != nil || f.detach {
		return err
	}
	return slurm.Wait(ctx, cells, show)
}

func newRunner(store sweep.Store, cells []sweep.Cell, workers int, progress func(float64)) sweep.Runner {
	workers = parallel.Workers(workers)
	together := workers
	// Each cell may fill its memory limit, so fewer run at once where the machine could not hold them all.
	for _, c := range cells {
		if c.Command != "simulate" && c.Command != "lowerbound" {
			limit, err := parseSize(c.Inputs["max-memory"])
			if err != nil {
				limit = exact.DefaultMaxMemory
			}
			together = int(max(1, min(int64(together), machineMemory()/limit)))
		}
	}
	limitHeap(machineMemory())
	return sweep.Runner{Store: store, Together: together, Workers: workers, Progress: progress, Execute: func(ctx context.Context, args []string) (string, string, int) {
		var stdout, stderr strings.Builder
		exit := Run(context.WithValue(ctx, inSweep{}, true), args, &stdout, &stderr)
		return stdout.String(), stderr.String(), exit
	}}
}

// tally counts the cells, and sets the exit status to the gravest of theirs.
func (a *app) tally(f *sweepFlags, cells []sweep.Cell, rows []answer.SweepRow, queued map[string]bool, result *answer.Sweep) {
	exits := map[int]bool{}
	for i, row := range rows {
		if row.Status != sweep.Done && queued[row.Cell] {
			row.Status, row.Error, row.Exit = sweep.Queued, "", exitFine
		}
		result.Counts[row.Status]++
		result.List, exits[row.Exit] = append(result.List, answer.SweepCell{Cell: row.Cell, Status: row.Status, Inputs: cells[i].String(), Error: row.Error}), true
	}
	if result.Counts[sweep.Missing] > 0 && f.shard == "" && !f.status {
		result.Notes, exits[exitUndecided] = append(result.Notes, "run the command again for the missing cells"), true
	}
	for _, exit := range []int{exitUndecided, exitViolated, exitUsage} {
		if exits[exit] && !result.Interrupted {
			a.status = exit
		}
	}
}

// sweepTask is what each task of a Slurm array runs.
func (a *app) sweepTask() *cobra.Command {
	var workers int
	cmd := &cobra.Command{
		Use: "sweep-task JOB INDEX", Hidden: true, Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			job, store, err := sweep.LoadJob(args[0])
			if err != nil {
				return err
			}
			index, err := number.Count(args[1], 0)
			if err != nil {
				return fmt.Errorf("the task's index: %w", err)
			}
			cells := sweep.Shard(job.Cells, int(index), job.Tasks)
			runner := newRunner(store, cells, workers, func(float64) {})
			runner.Together = 1
			_, err = runner.Run(cmd.Context(), cells)
			return err
		},
	}
	addWorkers(cmd, &workers)
	return cmd
}
