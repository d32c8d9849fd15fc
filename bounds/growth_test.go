package bounds

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
)

func TestGrowthIsFlaggedOnlyWhereTheShapeFails(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many hunts")
	}
	squares := Ladder{Rungs: []Rung{{N: 12, D: 144}, {N: 24, D: 576}, {N: 48, D: 2304}}}
	unjammed := Ladder{Rungs: []Rung{{N: 8}, {N: 16}, {N: 32}}}
	for _, c := range []struct {
		protocol string
		metric   game.Metric
		ladder   Ladder
		want     Trend
	}{
		{"restart-2ch", game.MaxSends, squares, Flagged},
		{"doubling-2ch", game.MaxSends, squares, Flagged},
		{"beb", game.ActiveSlots, unjammed, Flagged},
		{"dynamic", game.ActiveSlots, unjammed, Flat},
		{"static", game.ActiveSlots, squares, Flat},
	} {
		claim := Claim{Scenario: game.Scenario{Protocol: kit.Protocol(c.protocol)}, Metric: c.metric}
		got := kit.Must(Growth(background, claim, c.ladder, search.Options{Effort: 0.01}))
		if got.Trend != c.want {
			const format = "%s: %v, with slope %.2f (%.2f to %.2f)"
			t.Errorf(format, c.protocol, got.Trend, got.Slope, got.SlopeLow, got.SlopeHigh)
		}
	}
}

func TestACutOffRungIsNeverFlat(t *testing.T) {
	var l Ladder
	for _, n := range []int64{8, 16, 32} {
		l.Rungs = append(l.Rungs, Rung{N: n, Constant: Constant{Value: 64, Low: 64, High: math.Inf(1)}})
	}
	l.fit()
	if l.Trend != Undecided {
		t.Errorf("got %v", l.Trend)
	}
}

func TestTheOverallTrend(t *testing.T) {
	for _, c := range []struct{ first, second, want Trend }{
		{Flat, Flat, Flat},
		{Flat, Undecided, Undecided},
		{Undecided, Flat, Undecided},
		{Undecided, Flagged, Flagged},
		{Flagged, Flat, Flagged},
	} {
		got := overallTrend([]Ladder{{Trend: c.first}, {Trend: c.second}})
		if got != c.want {
			t.Errorf("%v and %v give %v", c.first, c.second, got)
		}
	}
}

var (
	tinyClaim  = Claim{Scenario: game.Scenario{Protocol: kit.Protocol("static")}}
	tinyLadder = Ladder{Name: "tiny", Rungs: []Rung{{N: 2}, {N: 3}, {N: 4}}}
)

func TestAnInterruptedClimbKeepsTheFinishedLadders(t *testing.T) {
	const effort = 0.01
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	stopInSecondLadder := func(done float64) {
		if done > 0.5 {
			cancel()
		}
	}
	options := search.Options{Effort: effort, Progress: stopInSecondLadder}
	got, err := Climb(ctx, tinyClaim, []Ladder{tinyLadder, tinyLadder}, options)

	first := kit.Must(Growth(background, tinyClaim, tinyLadder, search.Options{Effort: effort * rungEffort}))
	want := GrowthResult{Shape: "n + d", Level: 0.1, Trend: first.Trend, Ladders: []Ladder{first}}
	if !errors.Is(err, context.Canceled) || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

func TestALadderCanBeClimbedAgain(t *testing.T) {
	options := search.Options{Effort: 0.0005}
	once := kit.Must(Growth(background, tinyClaim, tinyLadder, options))
	twice := kit.Must(Growth(background, tinyClaim, once, options))
	if once.Slope == 0 || !reflect.DeepEqual(once, twice) {
		t.Errorf("%+v became %+v", once, twice)
	}
}
