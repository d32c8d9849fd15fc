package engine

import (
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// window is the number of quiet slots whose loads are summed in one pass over the cohorts.
const window = 16

// stripLength is the number of states in a strip.
const stripLength = 64

// strips lays the table's chains of quiet moves out in rows, so that a cohort's next rates lie side
// by side. Like the table it is a pure cache.
type strips struct {
	ids   []int32
	rates [2][]slot.Rate
	// after is, by entry, the index of its successor in a strip that goes on for a window, or 0.
	after []int32
}

// find returns the index of an entry's successor, or 0 while the table does not reach far enough.
func (s *strips) find(t *table, id int32) int32 {
	if int(id) < len(s.after) && s.after[id] != 0 {
		return s.after[id]
	}
	if len(s.ids) >= 2*t.room {
		return 0
	}
	var chain [stripLength]int32
	next := id
	for i := range chain {
		if next == 0 {
			return 0
		}
		chain[i] = next
		next = t.entries[next].quiet
	}
	s.after = append(s.after, make([]int32, len(t.entries)-len(s.after))...)
	for i, at := range chain {
		s.ids = append(s.ids, at)
		if i+window < stripLength && s.after[at] == 0 {
			s.after[at] = int32(len(s.ids))
		}
		for ch := range t.channels {
			s.rates[ch] = append(s.rates[ch], t.entries[at].rate[ch])
		}
	}
	return s.after[id]
}

// span is a cohort's rates over a window: count times those from an index of the strips on.
type span struct {
	at    int64
	count float64
}

// ahead holds the loads of the coming quiet slots. The cohorts lag behind by those that are used.
type ahead struct {
	loads       [2][window]slot.Rate
	spans       []span
	known, used int
	// wait is the number of plain moves before the next try to look ahead.
	wait int
}

// settleAhead brings the cohorts up to date.
func (r *Runner) settleAhead() {
	a := &r.ahead
	if a.used > 0 && len(a.spans) > 0 {
		ids := r.strips.ids[a.used-1:]
		cohorts := r.cohorts[:len(a.spans)]
		for i, span := range a.spans {
			cohorts[i].id = ids[span.at]
		}
	}
	a.known, a.used = 0, 0
}

// moveAhead sums the loads of the next window where the strips allow it, and else moves on by one slot.
func (r *Runner) moveAhead() {
	r.settleAhead()
	a := &r.ahead
	if a.wait == 0 && (r.task.Observe != nil || !r.findSpans()) {
		a.wait = window / 2
	}
	if a.wait > 0 {
		a.wait--
		r.moveQuietly()
		return
	}
	for ch := range r.info.Channels {
		sumSpans(&a.loads[ch], a.spans, r.strips.rates[ch])
	}
	a.known = window
}

// findSpans looks up each cohort's span, and reports whether the strips hold them all.
func (r *Runner) findSpans() bool {
	cohorts := r.cohorts
	after := r.strips.after
	spans := slices.Grow(r.ahead.spans[:0], len(cohorts))[:len(cohorts)]
	r.ahead.spans = spans
	// The first pass has no call in it, and so keeps its registers.
	missing := false
	for i := range cohorts {
		c := &cohorts[i]
		var at int32
		if uint(c.id) < uint(len(after)) {
			at = after[c.id]
		}
		spans[i] = span{int64(at), float64(c.count)}
		missing = missing || at == 0
	}
	for i := 0; missing && i < len(spans); i++ {
		if spans[i].at == 0 {
			spans[i].at = int64(r.strips.find(&r.table, cohorts[i].id))
			if spans[i].at == 0 {
				return false
			}
		}
	}
	return true
}

// sumSpansPlain rounds as sumCohorts does.
func sumSpansPlain(loads *[window]slot.Rate, spans []span, rates []slot.Rate) {
	clear(loads[:])
	for _, span := range spans {
		for i, rate := range (*[window]slot.Rate)(rates[span.at:]) {
			loads[i] = loads[i].Plus(rate, span.count)
		}
	}
}
