package paper

import (
	"slices"
	"testing"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
)

func smallVerifier(t *testing.T) *verifier {
	return newVerifier(t.Context(), search.Options{Effort: 1}, depth{sizes: []size{{6, 12}}, huntShare: 0.002})
}

func TestTheSearchFindsCounterexamplesWhereThereAreSome(t *testing.T) {
	const seed, starts = 1, 20
	for _, q := range slotInequalities[:2] {
		within := q.search(seed, starts)
		if within.ratio > 1+rounding || within.ratio < 0.6 {
			t.Errorf("%s: ratio %v", q.id, within.ratio)
		}
		q.highest = 1
		beyond := q.search(seed, starts)
		if beyond.ratio <= 1.01 {
			t.Errorf("%s holds without its condition, with ratio %v", q.id, beyond.ratio)
		}
	}
}

func TestConstantsThatAreTooSmallAreViolated(t *testing.T) {
	v := smallVerifier(t)
	kit.Must(0, v.theorem(theorem{"1.3 time", "static", game.ActiveSlots, 1}))
	for protocol, all := range map[string][]count{"dynamic-2ch": dynamicCounts, "static-2ch": staticCounts} {
		lowered := slices.Clone(all)
		for i := range lowered {
			lowered[i].constant /= 20
		}
		kit.Must(0, v.counts(protocol, lowered))
	}
	for _, row := range v.rows {
		want := bounds.Violated
		if row.ID == "3.7" {
			want = bounds.Inconclusive // Eve's simple attacks bring no interference node, and so no interval
		}
		if row.Verdict != want {
			t.Errorf("%s is %s at %+v", row.ID, row.Verdict, row.Ratio)
		}
	}
}

func TestOnlyTheLiteralWordingsFail(t *testing.T) {
	v := smallVerifier(t)
	kit.Must(0, v.synchronisation())
	kit.Must(0, v.firstControlSuccess())
	for i, want := range []bounds.Verdict{bounds.NotRefuted, bounds.Violated, bounds.Violated} {
		row := v.rows[i]
		isFinding := row.Finding != ""
		if row.Verdict != want || isFinding != (want == bounds.Violated) {
			t.Errorf("%+v", row)
		}
	}
}

func TestTheOverallVerdictIsTheWeakestApartFromFindings(t *testing.T) {
	proved := Statement{Verdict: bounds.Proved}
	open := Statement{Verdict: bounds.Inconclusive}
	violated := Statement{Verdict: bounds.Violated}
	known := Statement{Verdict: bounds.Violated, Finding: "fails as written"}
	for want, statements := range map[bounds.Verdict][]Statement{
		bounds.NotRefuted:   {proved, known},
		bounds.Inconclusive: {known, open, proved},
		bounds.Violated:     {open, violated, open},
	} {
		result := Result{Statements: statements}
		if result.Verdict() != want {
			t.Errorf("%+v: %s, want %s", statements, result.Verdict(), want)
		}
	}
}

func TestIntervalsFollowTheirDefinitions(t *testing.T) {
	// One node lives in slots 1-3, one in 3-5 and one in 7. Slot 6 is idle and not listed. The
	// complete intervals are 1-3, 3-5 and 7, with 2, 1 and 1 arrivals, and slot 3 is busy in two.
	h := &history{n: 3, d: 1, slots: []moment{
		{oldest: 1, injected: 1},
		{oldest: 2},
		{oldest: 3, injected: 1, interferers: 1, jammed: [2]bool{true}},
		{oldest: 2},
		{oldest: 3, success: [2]bool{true}},
		{oldest: 1, injected: 1},
	}}
	if got, want := completeIntervals(h), 7.0/(4+4+2); got != want {
		t.Errorf("complete intervals: %v, want %v", got, want)
	}
	if got, want := interferenceIntervals(h), 3.0/(4+1+1); got != want {
		t.Errorf("interference intervals: %v, want %v", got, want)
	}
}
