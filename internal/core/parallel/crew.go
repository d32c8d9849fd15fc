package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// patience is how long a helper stays awake for the next round.
const patience = 200 * time.Microsecond

// Crew is for many short rounds of jobs, where waking a thread for each would cost as much as the
// round. Its helpers stay awake between rounds that follow closely.
type Crew struct {
	workers int
	current atomic.Pointer[round]
	wake    chan struct{}
	helpers sync.WaitGroup
}

type round struct {
	do func(worker, job int)
	// shares gives each worker the same stretch of jobs in every round, whose data its cache may still hold.
	shares []share
	left   atomic.Int64
}

type share struct {
	next atomic.Int64
	end  int64
	_    [48]byte // fills a cache line, so that workers do not share one
}

// NewCrew returns a crew of at least one worker, counting the caller. It must be dismissed.
func NewCrew(workers int) *Crew { return &Crew{workers: workers} }

// Each calls do for the jobs 0 to jobs-1, in any order, and returns when all are done.
func (c *Crew) Each(jobs int, do func(worker, job int)) {
	if c.workers == 1 || jobs == 1 {
		for job := range jobs {
			do(0, job)
		}
		return
	}
	r := &round{do: do, shares: make([]share, c.workers)}
	r.left.Store(int64(jobs))
	for i := range r.shares {
		r.shares[i].next.Store(int64(i * jobs / c.workers))
		r.shares[i].end = int64((i + 1) * jobs / c.workers)
	}
	c.current.Store(r)
	c.wakeHelpers()
	r.work(0)
	for r.left.Load() > 0 {
		runtime.Gosched()
	}
}

func (c *Crew) wakeHelpers() {
	if c.wake == nil {
		c.wake = make(chan struct{}, c.workers-1)
		for worker := 1; worker < c.workers; worker++ {
			c.helpers.Go(func() { c.help(worker) })
		}
	}
	for range cap(c.wake) - len(c.wake) {
		c.wake <- struct{}{}
	}
}

// Dismiss ends the helpers.
func (c *Crew) Dismiss() {
	c.current.Store(nil)
	if c.wake != nil {
		close(c.wake)
		c.helpers.Wait()
	}
}

func (c *Crew) help(worker int) {
	var last *round
	for range c.wake {
		since := time.Now()
		for {
			r := c.current.Load()
			if r == nil {
				return
			}
			if r != last {
				r.work(worker)
				last = r
				since = time.Now()
			} else if time.Since(since) > patience {
				break
			}
			runtime.Gosched()
		}
	}
}

// work does a worker's own share, and then what is left of the others.
func (r *round) work(worker int) {
	var done int64
	for i := range r.shares {
		s := &r.shares[(worker+i)%len(r.shares)]
		for {
			job := s.next.Add(1) - 1
			if job >= s.end {
				break
			}
			r.do(worker, int(job))
			done++
		}
	}
	r.left.Add(-done)
}
