package parallel

import (
	"slices"
	"testing"
	"time"
)

func TestACrewDoesEachJobOnceBeforeItReturns(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		crew := NewCrew(workers)
		for jobs := range 200 {
			// Plain counters let the race detector see two goroutines with one worker's number.
			done := make([]int, jobs)
			byWorker := make([]int, workers)
			crew.Each(jobs, func(worker, job int) {
				done[job]++
				byWorker[worker]++
			})
			if !slices.Equal(done, slices.Repeat([]int{1}, jobs)) {
				t.Fatalf("%d workers did the jobs %v times", workers, done)
			}
		}
		crew.Dismiss()
	}
}

func TestHelpersComeBackAfterAPause(t *testing.T) {
	crew := NewCrew(2)
	defer crew.Dismiss()
	for range 3 {
		// Neither job can end before the other has begun.
		meet := make(chan struct{})
		crew.Each(2, func(_, _ int) {
			select {
			case meet <- struct{}{}:
			case <-meet:
			case <-time.After(time.Minute):
				t.Error("one worker was left alone with both jobs")
			}
		})
		time.Sleep(10 * patience)
	}
}
