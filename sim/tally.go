package sim

import (
	"maps"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/core/stats"
)

// A wait with P(wait > t) ~ t^-index has an infinite mean up to index 1, and an infinite variance up
// to index 2. The margins cover the error of the probe.
const (
	infiniteMeanIndex     = 1.01
	infiniteVarianceIndex = 2.01
)

// tally gathers outcomes as counts, which no order of arrival can change.
type tally struct {
	objective game.Objective
	horizon   int64
	measured  []game.Metric
	// counts says, for each metric, how many runs took each value.
	counts [metric.Count]map[int64]int64
	// open says, for each metric, in how many runs it could still have grown.
	open                        [metric.Count]int64
	runs, unfinished, undecided int64
	fewestRivals                int64
}

func newTally(task engine.Task, o game.Objective) *tally {
	t := &tally{objective: o, horizon: task.Horizon, measured: game.Metrics(), fewestRivals: math.MaxInt64}
	if task.Only {
		t.measured = []game.Metric{task.Metric}
	}
	for _, m := range t.measured {
		t.counts[m] = map[int64]int64{}
	}
	return t
}

func (t *tally) add(run *engine.Outcome) {
	t.runs++
	t.fewestRivals = min(t.fewestRivals, max(1, run.Rivals))
	for _, m := range t.measured {
		t.counts[m][run.Values[m]]++
		if run.Open[m] {
			t.open[m]++
		}
	}
	if run.Unfinished {
		t.unfinished++
	}
	o := t.objective
	hasExceeded := o.Tail && float64(run.Values[o.Metric]) > o.Exceeds
	if run.Open[o.Metric] && !hasExceeded {
		t.undecided++
	}
}

func (t *tally) result(s game.Scenario) Result {
	if t.runs == 0 {
		return Result{Horizon: t.horizon}
	}
	r := Result{
		Runs:       t.runs,
		Horizon:    t.horizon,
		Unfinished: float64(t.unfinished) / float64(t.runs),
		Undecided:  t.undecided,
		Metrics:    t.samples(s),
	}
	chosen := r.Metrics[t.objective.Metric]
	r.Estimate = chosen.Mean
	if t.objective.Tail {
		r.Estimate = proportion(chosen.Above(t.objective.Exceeds), t.runs)
		if asksForWholeGame(s) && t.undecided > 0 {
			r.truncate(game.CutByHorizon)
		}
	}
	r.Warnings = r.warnings()
	return r
}

// asksForWholeGame reports whether the horizon is the engine's. One that the scenario sets is part of
// the question, so it truncates nothing and leaves no heavy tail.
func asksForWholeGame(s game.Scenario) bool { return s.Horizon == 0 }

func (t *tally) samples(s game.Scenario) map[game.Metric]Sample {
	samples := map[game.Metric]Sample{}
	for _, m := range t.measured {
		samples[m] = summarise(t.counts[m])
	}
	if !asksForWholeGame(s) {
		return samples
	}
	loneIndex := slot.TailIndex(s.Protocol)
	for m, sample := range samples {
		if t.open[m] > 0 {
			sample.Mean.truncate(game.CutByHorizon)
		}
		traits := metric.Of(m)
		// A lone node that always wins its first slot never meets its protocol's tail.
		if traits.IsTime() && sample.Quantile(1) > 1 {
			sample.Mean.markTail(t.tailIndex(traits, loneIndex))
		}
		samples[m] = sample
	}
	return samples
}

// tailIndex is that of a time, from that of a lone node's wait. The first success ends with the
// shortest of its rivals' waits, whose tail is that much lighter.
func (t *tally) tailIndex(traits metric.Traits, loneIndex float64) float64 {
	if traits.Scope == metric.UntilFirstSuccess {
		return loneIndex * float64(t.fewestRivals)
	}
	return loneIndex
}

// truncate is the one place that sets Truncated, so that it always has a reason.
func (e *Estimate) truncate(reason game.Cutoff) {
	e.Truncated = true
	e.Cutoff |= reason
}

func (e *Estimate) markTail(index float64) {
	e.HeavyTail = index < infiniteVarianceIndex
	if index < infiniteMeanIndex {
		e.truncate(game.CutByInfiniteMean)
	}
}

func (e Estimate) warnings() []game.Warning {
	if !e.HeavyTail {
		return nil
	}
	const text = "the protocol's waits are heavy-tailed, so the variance may be infinite and the interval too narrow"
	return []game.Warning{{Kind: game.HeavyTail, Text: text}}
}

func summarise(counts map[int64]int64) Sample {
	s := Sample{Values: slices.Sorted(maps.Keys(counts))}
	var moments stats.Moments
	var sum float64
	for _, value := range s.Values {
		count := counts[value]
		s.Counts = append(s.Counts, count)
		moments.Add(float64(value), float64(count))
		sum += float64(value) * float64(count)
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
