package exact_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/sim"
)

func protocolOf(text string) game.Protocol {
	return kit.Must(protocols.Parse("p.yaml", []byte(text), nil))
}

func hasWarning(warnings []game.Warning, kind game.WarningKind) bool {
	return slices.ContainsFunc(warnings, func(w game.Warning) bool { return w.Kind == kind })
}

func TestAnUnlikelyLongWaitIsNotTakenAsSettled(t *testing.T) {
	const aged = `state: {x: 1}, next: {x: "x + 1"}`
	const counted = `state: {k: 0}, next: {k: "k + sent1"}`
	for name, c := range map[string]struct {
		fields string
		n      int64
		want   game.Cutoff
	}{
		"a sleep":               {aged + `, send: ["x == 1 ? 1 - 1e-15 : x > 1e9"]`, 1, game.CutByHorizon},
		"a sleep still to come": {aged + `, send: ["x < 60 ? 0.5 : x > 1e14"]`, 1, game.CutByHorizon},
		"a slow rate":           {aged + `, send: ["x == 1 ? 1 - 1e-15 : 1e-9"]`, 1, game.CutByHorizon},
		"a harmless sleep":      {aged + `, send: ["x < 200 ? 0.5 : x > 1e9"]`, 1, 0},
		"silence still to come": {aged + `, send: ["x < 200 ? 0.5 : 0"]`, 1, game.CutByInfiniteMean},
		"giving up":             {counted + `, send: ["k < 200 ? 0.5 : 0"]`, 2, game.CutByInfiniteMean},
		"doubling":              {counted + `, send: ["0.5/2^k"]`, 2, 0},
	} {
		s := game.Scenario{Protocol: protocolOf("{" + c.fields + "}"), N: c.n}
		r := kit.Must(exact.Evaluate(background, s, kit.Strategy("none", s), exact.Options{}))
		checkCutoff(t, name, r.Figure, c.want)
		if hasWarning(r.Warnings, game.InfiniteMean) != c.want.Has(game.CutByInfiniteMean) {
			t.Errorf("%s: the warnings are %v", name, r.Warnings)
		}
	}
}

func drawnGame(t *rapid.T) (game.Scenario, game.Strategy, game.Objective) {
	s := game.Scenario{
		Protocol: protocolOf(kit.ProtocolText(t)),
		N:        rapid.Int64Range(1, 2).Draw(t, "n"),
		D:        rapid.Int64Range(0, 4).Draw(t, "d"),
	}
	eve := kit.Strategy(rapid.SampledFrom([]string{"prefix", "none", "random"}).Draw(t, "strategy"), s)
	return s, eve, game.Objective{Metric: rapid.SampledFrom(game.Metrics()).Draw(t, "metric")}
}

func TestAnUnmarkedMeanDoesNotMoveWithTheHorizon(t *testing.T) {
	const cases, leastHorizon, mostWork = 30, 500, 1e7
	var exactMeans, sampledMeans int
	kit.Check(t, cases, func(t *rapid.T) {
		s, eve, objective := drawnGame(t)
		options := exact.Options{Objective: objective, MaxWork: mostWork, OnlyMetric: true}
		computed, err := exact.Evaluate(background, s, eve, options)
		if err == nil && computed.Cutoff == 0 && len(computed.Warnings) == 0 {
			longer := s
			longer.Horizon = 10 * max(computed.Horizon, leastHorizon)
			options.MaxWork *= 10
			again, err := exact.Evaluate(background, longer, eve, options)
			if err == nil {
				exactMeans++
				if !kit.Close(computed.Value, again.Value, 1e-9) {
					t.Fatalf("the exact mean moves from %+v to %+v", computed.Figure, again.Figure)
				}
			}
		}

		sampling := sim.Options{Objective: objective, Runs: 50, Workers: 1}
		sampled := kit.Must(sim.Run(background, s, eve, sampling))
		if sampled.Cutoff != 0 || len(sampled.Warnings) > 0 {
			return
		}
		sampledMeans++
		if computed.Cutoff.Has(game.CutByInfiniteMean) {
			t.Fatalf("the sample is unmarked, but the exact engine says %v", computed.Warnings)
		}
		s.Horizon = 10 * sampled.Horizon
		again := kit.Must(sim.Run(background, s, eve, sampling))
		if again.Value < sampled.Low || again.Value > sampled.High {
			t.Fatalf("the sampled mean moves from %+v to %+v", sampled.Estimate, again.Estimate)
		}
	})
	t.Logf("compared %d exact and %d sampled means", exactMeans, sampledMeans)
	if !testing.Short() && (exactMeans == 0 || sampledMeans == 0) {
		t.Error("too few means were unmarked for the test to show anything")
	}
}
