package sim

import (
	"maps"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/core/stats"
)

// Estimate is a sampled number.
type Estimate struct {
	Value, StdErr float64
	// Low and High bound the 95% interval: Student's for a mean, Clopper-Pearson for a
	// probability. A mean of one run has no interval: StdErr and Low are 0, and High is +Inf.
	Low, High float64
	// Truncated says that the value is only a lower bound: a horizon that the scenario did not ask
	// for cut runs off, or the protocol's waits are so heavy-tailed that the mean is infinite.
	Truncated bool
	// Cutoff says why it is truncated.
	Cutoff game.Cutoff
	// HeavyTail says that the variance may be infinite, so that the interval is too narrow.
	HeavyTail bool
}

// Result is what Run found.
type Result struct {
	// Estimate is the objective's value.
	Estimate
	Runs int64
	// Horizon is the one that was used: the scenario's, or else 64·(n·lg(n) + d) + 10,000.
	Horizon int64
	// Unfinished is the share of runs that the horizon cut off. They count with what they cost until then.
	Unfinished float64
	// Undecided is the number of those whose objective could still have changed.
	Undecided int64
	// Metrics holds the sample of each metric that was measured.
	Metrics map[game.Metric]Sample
}

// Sample is the values that one metric took.
type Sample struct {
	Mean Estimate
	// Values is sorted and without repeats. Counts says how often each occurred.
	Values, Counts []int64
}

// Quantile is the smallest value that at least a share q of the runs stayed within.
func (s Sample) Quantile(q float64) int64 {
	runs := s.Above(-1)
	var within int64
	for i, count := range s.Counts {
		if within += count; float64(within) >= q*float64(runs)*(1-1e-15) || within == runs {
			return s.Values[i]
		}
	}
	return 0
}

// Above counts the runs with a value strictly above k.
func (s Sample) Above(k float64) (runs int64) {
	for i := len(s.Values) - 1; i >= 0 && float64(s.Values[i]) > k; i-- {
		runs += s.Counts[i]
	}
	return runs
}

// sample gathers outcomes as counts, which no order of arrival can change.
type sample struct {
	horizon                     int64
	metrics                     []game.Metric
	counts                      [game.FirstSuccess + 1]map[int64]int64
	open                        [game.FirstSuccess + 1]int64
	runs, unfinished, undecided int64
	fewestRivals                int64
}

func newSample(task engine.Task) *sample {
	s := &sample{horizon: task.Horizon, metrics: game.Metrics(), fewestRivals: math.MaxInt64}
	if task.Only {
		s.metrics = []game.Metric{task.Metric}
	}
	for _, m := range s.metrics {
		s.counts[m] = map[int64]int64{}
	}
	return s
}

func (s *sample) add(run *engine.Outcome, o game.Objective) {
	s.runs++
	s.fewestRivals = min(s.fewestRivals, max(1, run.Rivals))
	for _, m := range s.metrics {
		s.counts[m][run.Values[m]]++
		if run.Open[m] {
			s.open[m]++
		}
	}
	if run.Unfinished {
		s.unfinished++
	}
	if run.Open[o.Metric] && !(o.Tail && float64(run.Values[o.Metric]) > o.Exceeds) {
		s.undecided++
	}
}

func (s *sample) result(scenario game.Scenario, o game.Objective) Result {
	if s.runs == 0 {
		return Result{Horizon: s.horizon}
	}
	r := Result{
		Runs: s.runs, Horizon: s.horizon, Undecided: s.undecided,
		Unfinished: float64(s.unfinished) / float64(s.runs), Metrics: map[game.Metric]Sample{},
	}
	ownHorizon, tailIndex := scenario.Horizon == 0, math.Inf(1)
	if ownHorizon {
		tailIndex = slot.TailIndex(scenario.Protocol)
	}
	for _, m := range s.metrics {
		one := summarise(s.counts[m])
		one.Mean.Truncated = ownHorizon && s.open[m] > 0
		// A lone node that always wins its first slot never meets its protocol's tail.
		if !m.CountsSends() && one.Quantile(1) > 1 {
			index := tailIndex
			if m == game.FirstSuccess {
				index *= float64(s.fewestRivals)
			}
			one.Mean.HeavyTail = index < 2.01
			one.Mean.Truncated = one.Mean.Truncated || index < 1.01
		}
		r.Metrics[m] = one
	}
	r.Estimate = r.Metrics[o.Metric].Mean
	if o.Tail {
		r.Estimate = proportion(r.Metrics[o.Metric].Above(o.Exceeds), s.runs)
		r.Truncated = ownHorizon && s.undecided > 0
	}
	return r
}

func summarise(counts map[int64]int64) Sample {
	s := Sample{Values: slices.Sorted(maps.Keys(counts))}
	var moments stats.Moments
	var sum float64
	for _, value := range s.Values {
		s.Counts = append(s.Counts, counts[value])
		moments.Add(float64(value), float64(counts[value]))
		sum += float64(value) * float64(counts[value])
	}
	s.Mean = Estimate{Value: sum / moments.Count, StdErr: moments.StdErr()}
	s.Mean.Low, s.Mean.High = stats.MeanInterval(s.Mean.Value, s.Mean.StdErr, int64(moments.Count))
	return s
}

func proportion(hits, runs int64) Estimate {
	p := float64(hits) / float64(runs)
	e := Estimate{Value: p, StdErr: math.Sqrt(p * (1 - p) / float64(runs))}
	e.Low, e.High = stats.ProportionInterval(hits, runs)
	return e
}
