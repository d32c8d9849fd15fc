package sim_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

// differsFromPlain compares every metric's mean, its share above the median, and the share of
// unfinished games, with all metrics measured at once and with each measured alone.
func differsFromPlain(s game.Scenario, eve game.Strategy, runs int64) error {
	all, err := sim.Run(context.Background(), s, eve, sim.Options{Runs: runs, Seed: 1})
	if err != nil {
		return err
	}
	var means, above [5]stats.Moments
	var unfinished stats.Moments
	indicator := map[bool]float64{true: 1}
	var medians [5]int64
	for m, sample := range all.Metrics {
		medians[m] = sample.Quantile(0.5)
	}
	twin := newPlain(s, eve, 2)
	for range runs {
		values, cut := twin.play()
		unfinished.Add(indicator[cut], 1)
		for m, value := range values {
			means[m].Add(float64(value), 1)
			above[m].Add(indicator[value > medians[m]], 1)
		}
	}
	// The slack covers events so rare that one side saw none, and with them no variance.
	slack := 6 / float64(runs)
	differs := func(got, gotErr float64, want stats.Moments) bool {
		return math.Abs(got-want.Mean) > 5*math.Hypot(gotErr, want.StdErr())+slack
	}
	shareDiffers := func(got float64, want stats.Moments) bool {
		return differs(got, math.Sqrt(got*(1-got)/float64(runs)), want)
	}
	if shareDiffers(all.Unfinished, unfinished) {
		return fmt.Errorf("unfinished: %v, plain %v", all.Unfinished, unfinished.Mean)
	}
	for _, m := range game.Metrics() {
		alone, err := sim.Run(context.Background(), s, eve, sim.Options{Objective: game.Objective{Metric: m}, OnlyMetric: true, Runs: runs, Seed: 3})
		if err != nil {
			return err
		}
		for mode, got := range map[string]sim.Sample{"with the others": all.Metrics[m], "alone": alone.Metrics[m]} {
			if differs(got.Mean.Value, got.Mean.StdErr, means[m]) {
				return fmt.Errorf("mean %s %s: %v ± %v, plain %v", m, mode, got.Mean.Value, got.Mean.StdErr, means[m].Mean)
			}
			if share := float64(got.Above(float64(medians[m]))) / float64(runs); shareDiffers(share, above[m]) {
				return fmt.Errorf("P(%s > %d) %s: %v, plain %v", m, medians[m], mode, share, above[m].Mean)
			}
		}
	}
	return nil
}

func TestShortGamesAgreeWithPlain(t *testing.T) {
	kit.Check(t, 150, func(t *rapid.T) {
		s := kit.DrawScenario(t, 6, 16, 40)
		if err := differsFromPlain(s, kit.DrawStrategy(t, s), 1000); err != nil {
			t.Fatal(err)
		}
	})
}

// Long jams make the engine coast and leap, which short games never do.
func TestLongGamesAgreeWithPlain(t *testing.T) {
	kit.Check(t, 40, func(t *rapid.T) {
		s := kit.DrawScenario(t, 5, 1200, 1600)
		rules := kit.DrawRules(t, s)
		rules.Jams = append(rules.Jams, strategies.JamRule{When: kit.When("slot < 400")})
		if err := differsFromPlain(s, rules, 400); err != nil {
			t.Fatal(err)
		}
	})
}

func TestCrowdsAgreeWithPlain(t *testing.T) {
	for _, c := range []struct{ protocol, strategy string }{
		{"dynamic", "hold:level=5"}, {"dynamic", "burst:size=1,gap=3"}, {"dynamic-2ch", "burst:size=2,gap=9"},
		{"beb", "burst:size=1,gap=1"}, {"static", "threshold:p=0.1"}, {"restart-2ch", "random:p=0.7"},
	} {
		s := game.Scenario{Protocol: kit.Protocol(c.protocol), N: 60, D: 500, Horizon: 3000}
		runs := int64(400)
		if testing.Short() {
			runs = 30
		}
		if err := differsFromPlain(s, kit.Strategy(c.strategy, s), runs); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}
