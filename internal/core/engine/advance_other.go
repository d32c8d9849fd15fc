//go:build !amd64 || purego

package engine

import "github.com/jamhunt/jamhunt/internal/core/slot"

func advance(cohorts []cohort, entries []entry, load *[2]slot.Rate) int {
	return advancePlain(cohorts, entries, load)
}

func sumSpans(loads *[window]slot.Rate, spans []span, rates []slot.Rate) {
	sumSpansPlain(loads, spans, rates)
}
