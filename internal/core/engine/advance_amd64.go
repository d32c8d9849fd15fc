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

// sumSpansAVX2 rounds exactly as sumSpansPlain does.
//
//go:noescape
func sumSpansAVX2(loads *[window]slot.Rate, spans []span, rates []slot.Rate)

func sumSpans(loads *[window]slot.Rate, spans []span, rates []slot.Rate) {
	if cpu.X86.HasAVX2 {
		sumSpansAVX2(loads, spans, rates)
	} else {
		sumSpansPlain(loads, spans, rates)
	}
}
