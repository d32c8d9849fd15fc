//go:build !purego

package engine

import (
	"golang.org/x/sys/cpu"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// advanceAVX2 rounds exactly as advancePlain does.
//
//go:noescape
func advanceAVX2(cohorts []cohort, entries []entry, load *[2]slot.Rate) int

func advance(cohorts []cohort, entries []entry, load *[2]slot.Rate) int {
	if cpu.X86.HasAVX2 {
		return advanceAVX2(cohorts, entries, load)
	}
	return advancePlain(cohorts, entries, load)
}

// sumRunsAVX2 rounds exactly as sumRunsPlain does.
//
//go:noescape
func sumRunsAVX2(loads *[window]slot.Rate, runs []run, rates []slot.Rate)

func sumRuns(loads *[window]slot.Rate, runs []run, rates []slot.Rate) {
	if cpu.X86.HasAVX2 {
		sumRunsAVX2(loads, runs, rates)
	} else {
		sumRunsPlain(loads, runs, rates)
	}
}
