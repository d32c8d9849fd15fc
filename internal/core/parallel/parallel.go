// Package parallel spreads numbered jobs over workers.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers resolves a requested number of workers, where 0 means one for each core.
func Workers(requested int) int {
	if requested > 0 {
		return requested
	}
	return runtime.GOMAXPROCS(0)
}

// Each calls do for the jobs 0 to jobs-1, started in order, and stops at an error. It returns the
// error of the lowest job, so that the answer does not depend on the number of workers.
func Each(workers, jobs int, do func(worker, job int) error) error {
	var (
		next     atomic.Int64
		group    sync.WaitGroup
		lock     sync.Mutex
		failure  error
		failedAt = jobs
	)
	work := func(worker int) {
		for {
			job := int(next.Add(1) - 1)
			if job >= jobs {
				return
			}
			if err := do(worker, job); err != nil {
				next.Store(int64(jobs))
				lock.Lock()
				if job < failedAt {
					failure, failedAt = err, job
				}
				lock.Unlock()
			}
		}
	}
	for worker := 1; worker < min(workers, jobs); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return failure
}
