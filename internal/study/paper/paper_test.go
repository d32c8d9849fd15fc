package paper

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
)

func smallVerifier() *verifier {
	return &verifier{ctx: context.Background(), options: search.Options{Effort: 0.002}, sizes: []size{{6, 12}}, attacks: map[string]map[size][]game.Strategy{}}
}

func TestTheSearchFindsCounterexamplesWhereThereAreSome(t *testing.T) {
	for _, q := range slotInequalities[:2] {
		if worst, _, _ := q.search(rand.New(rand.NewPCG(1, 1)), 20); worst > 1+rounding || worst < 0.6 {
			t.Errorf("%s: ratio %v", q.id, worst)
		}
		q.highest = 1
		if worst, _, _ := q.search(rand.New(rand.NewPCG(1, 1)), 20); worst <= 1.01 {
			t.Errorf("%s holds without its condition, with ratio %v", q.id, worst)
		}
	}
}

func TestConstantsThatAreTooSmallAreViolated(t *testing.T) {
	v := smallVerifier()
	kit.Must(0, v.theorem(theorem{"low", "static", game.ActiveSlots, 1}))
	for protocol, all := range map[string][]count{"dynamic-2ch": dynamicCounts, "static-2ch": staticCounts} {
		var lowered []count
		for _, c := range all {
			c.constant /= 20
			lowered = append(lowered, c)
		}
		kit.Must(0, v.counts(protocol, lowered))
	}
	for _, row := range v.rows {
		// Eve's simple attacks bring no interference node, and so no interval.
		if want := map[bool]string{false: "violated", true: "not-refuted"}[row.ID == "3.7"]; row.Verdict.String() != want {
			t.Errorf("%s is %s at %v", row.ID, row.Verdict, row.Ratio)
		}
	}
}

func TestOnlyTheLiteralWordingsFail(t *testing.T) {
	v := smallVerifier()
	kit.Must(0, v.synchronisation())
	kit.Must(0, v.firstControlSuccess())
	for i, want := range []string{"not-refuted", "violated", "violated"} {
		if row := v.rows[i]; row.Verdict.String() != want || (row.Finding != "") != (i > 0) {
			t.Errorf("%+v", row)
		}
	}
}

func TestIntervalsFollowTheirDefinitions(t *testing.T) {
	// One node lives in slots 1-3, one in 3-5 and one in 7. Slot 6 is idle and not listed. The
	// complete intervals are 1-3, 3-5 and 7, with 2, 1 and 1 arrivals, and slot 3 is busy in two.
	h := &history{n: 3, d: 1, slots: []moment{
		{oldest: 1, injected: 1}, {oldest: 2}, {oldest: 3, injected: 1, interferers: 1, jammed: [2]bool{true}},
		{oldest: 2}, {oldest: 3, success: [2]bool{true}}, {oldest: 1, injected: 1},
	}}
	if got, want := completeIntervals(h), 7.0/(4+4+2); got != want {
		t.Errorf("complete intervals: %v, want %v", got, want)
	}
	if got, want := interferenceIntervals(h), 3.0/(4+1+1); got != want {
		t.Errorf("interference intervals: %v, want %v", got, want)
	}
}
