package sweep

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"
)

// lookupCacheLife is a little over the minute for which NFS by default remembers that a file is missing.
const lookupCacheLife = 65 * time.Second

// assignment is the task that was last given a cell.
type assignment struct {
	cell Cell
	job  *slurmJob
	task int
}

func (a assignment) state() taskState { return a.job.state(a.task) }

// assignments finds the task of each cell that has one: a queued one, or else the latest.
func (s *Slurm) assignments(cells []Cell) (found []assignment) {
	if len(s.jobs) == 0 {
		return nil
	}
	latest := map[string]assignment{}
	for _, job := range s.jobs {
		if job.ID == "" { // Slurm refused it, or nothing is known of it
			continue
		}
		for i, c := range job.Cells {
			key := c.Key()
			if earlier, ok := latest[key]; !ok || !earlier.state().isQueued() {
				latest[key] = assignment{cell: c, job: job, task: i % job.Tasks}
			}
		}
	}
	for _, c := range cells {
		if a, ok := latest[c.Key()]; ok {
			found = append(found, a)
		}
	}
	return found
}

// Wait follows Submit, and returns once no task of the cells runs or can start. It asks less and less
// often, to spare the controller.
func (s *Slurm) Wait(ctx context.Context, cells []Cell, progress func(done float64)) error {
	watched := slices.DeleteFunc(s.assignments(cells), func(a assignment) bool { return !a.job.watched })
	waiting := slices.Clone(watched)
	anyFailure := func(error) bool { return true }
	for pause := firstPause; len(waiting) > 0; pause = longer(pause) {
		if err := s.clock.sleep(ctx, pause); err != nil {
			return err
		}
		if err := s.persist(ctx, anyFailure, func() error { return s.poll(ctx, jobsOf(waiting)) }); err != nil {
			return fmt.Errorf("%w; the tasks go on, and --status merges what is done", err)
		}
		waiting = slices.DeleteFunc(waiting, func(a assignment) bool { return !a.state().isQueued() })
		progress(1 - float64(len(waiting))/float64(len(cells)))
		if !slices.ContainsFunc(waiting, func(a assignment) bool { return !a.state().isStuck() }) {
			break
		}
	}
	return s.awaitResults(ctx, watched)
}

func jobsOf(assignments []assignment) (jobs []*slurmJob) {
	for _, a := range assignments {
		if !slices.Contains(jobs, a.job) {
			jobs = append(jobs, a.job)
		}
	}
	return jobs
}

// awaitResults gives the results of the tasks that ended well the time to show on this machine.
func (s *Slurm) awaitResults(ctx context.Context, expected []assignment) error {
	deadline := s.clock.now().Add(lookupCacheLife)
	for {
		s.dropCachedLookups()
		expected = slices.DeleteFunc(expected, func(a assignment) bool { return !s.isLate(a) })
		if len(expected) == 0 || s.clock.now().After(deadline) {
			return nil
		}
		if err := s.clock.sleep(ctx, firstPause); err != nil {
			return err
		}
	}
}

// isLate reports whether a cell is missing although its task ran, and is not known to have failed.
func (s *Slurm) isLate(a assignment) bool {
	record, err := s.Look(a.cell)
	if err != nil || record.Status != Missing {
		return false
	}
	if a.state().State == "" {
		log := s.logOf(a)
		return exists(log) && lastWords(log) == ""
	}
	return a.state().State == completed
}

// dropCachedLookups opens the folders of results. An NFS client then checks whether they have changed,
// and if so forgets which files it found missing, unless it is mounted with nocto.
func (s *Slurm) dropCachedLookups() {
	for _, name := range []string{".", "cells", "failed", "witnesses"} {
		if folder, err := os.Open(s.path(name)); err == nil {
			folder.Close()
		}
	}
}
