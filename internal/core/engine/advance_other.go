//go:build !amd64 || purego

package engine

import "github.com/jamhunt/jamhunt/internal/core/slot"

func advance(cohorts []cohort, entries []entry, load *[2]slot.Rate) int {
	return advancePlain(cohorts, entries, load)
}

func sumRuns(loads *[window]slot.Rate, runs []run, rates []slot.Rate) {
	sumRunsPlain(loads, runs, rates)
}
