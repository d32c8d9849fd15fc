package sim

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/internal/core/waits"
)

// markMeans marks the means of a whole game that are only lower bounds or have heavy tails.
func (t *tally) markMeans(r *Result, found waits.Finding) {
	for m, sample := range r.Metrics {
		if t.open[m] > 0 {
			sample.Mean.truncate(game.CutByHorizon)
		}
		tail := found.Of(m)
		sample.Mean.HeavyTail = tail.Heavy()
		if tail.InfiniteMean() {
			sample.Mean.truncate(game.CutByInfiniteMean)
		}
		r.Metrics[m] = sample
	}
	if !t.objective.Tail {
		r.Warnings = append(r.Warnings, found.Of(t.objective.Metric).SampleWarnings()...)
	}
}

// truncate is the one place that sets Truncated, so that it always has a reason.
func (e *Estimate) truncate(reason game.Cutoff) {
	e.Truncated = true
	e.Cutoff |= reason
}

func (t *tally) equalRunsWarning(mean Estimate) game.Warning {
	const format = "all %s runs gave %.0f, so the interval has no width; " +
		"games with another value may still have a probability of up to %.2g (95%% interval), and can move the mean"
	_, unseen := stats.ProportionInterval(0, t.runs)
	return game.Warning{Kind: game.EqualRuns, Text: fmt.Sprintf(format, humanize.Comma(t.runs), mean.Value, unseen)}
}

func (t *tally) offPolicyWarning() game.Warning {
	const format = "the solver's table does not fit this game: in %s of %s runs it lacked a row, " +
		"and Eve did not jam there; solve again"
	text := fmt.Sprintf(format, humanize.Comma(t.offPolicy), humanize.Comma(t.runs))
	return game.Warning{Kind: game.OffPolicy, Text: text}
}
