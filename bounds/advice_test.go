package bounds

import (
	"slices"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

func TestRefusalsForWorkAndMemoryAreToldApart(t *testing.T) {
	for want, limits := range map[solverReach]exact.Options{outOfWork: {MaxWork: 1e5}, noHelp: {MaxMemory: 1e5}} {
		_, err := exact.Solve(background, batch("static", 12, 40, 200), limits)
		if err == nil || reachAfter(err) != want {
			t.Errorf("%v should be read as %v", err, want)
		}
	}
}

func TestAHorizonBelowTheThresholdPassesNoClaim(t *testing.T) {
	// Without jamming this node ends in slot 1, and with it no earlier than slot 21.
	claim := timeClaim(batch("beb", 1, 20, 15), 2)
	for _, method := range []search.Method{search.Auto, search.Search} {
		j := kit.Must(Judge(background, claim, quickly(method, 500)))
		blamesHorizon := slices.ContainsFunc(j.Warnings, func(w game.Warning) bool { return w.Kind == game.HorizonDecides })
		if j.Verdict != Inconclusive || !blamesHorizon {
			t.Errorf("method %v: %v, with %v", method, j.Verdict, j.Warnings)
		}
	}
}

func TestACutOffConstantIsMarked(t *testing.T) {
	for horizon, want := range map[int64]bool{8: true, 200: false} {
		for _, method := range []search.Method{search.Auto, search.Search} {
			claim := Claim{Scenario: batch("dynamic-2ch", 4, 8, horizon)}
			found := kit.Must(search.Hunt(background, claim.Scenario, quickly(method, 0)))
			if c := kit.Must(SmallestConstant(background, claim, found)); c.Truncated != want {
				t.Errorf("horizon %d, method %v: %+v", horizon, method, c)
			}
		}
	}
}

func TestALadderWithCutOffGamesIsNotFlat(t *testing.T) {
	// A lone node's 90% quantile is 4 slots after the jams, and 2 in 100 outlast 6.
	coin := kit.Must(protocols.Parse("coin.yaml", []byte(`send: ["0.47"]`), nil))
	ladder := Ladder{Rungs: []Rung{{N: 1, D: 0}, {N: 1, D: 2}, {N: 1, D: 4}}}
	for horizon, want := range map[int64]Trend{0: Flat, 10: Undecided} {
		claim := Claim{Scenario: game.Scenario{Protocol: coin, Horizon: horizon}, Shape: "4 + d"}
		climbed := kit.Must(Growth(background, claim, ladder, search.Options{Effort: 0.001, Runs: 5000}))
		if climbed.Trend != want {
			t.Errorf("horizon %d: %v, with the slope %v", horizon, climbed.Trend, climbed.Slope)
		}
	}
}
