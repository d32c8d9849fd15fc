package sim_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

var background = context.Background()

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 30, D: 100}
	for _, only := range []bool{false, true} {
		run := func(workers int) sim.Result {
			return kit.Must(sim.Run(background, s, kit.Strategy("hold", s), sim.Options{Runs: 600, Seed: 5, Workers: workers, OnlyMetric: only}))
		}
		if one := run(1); !reflect.DeepEqual(one, run(2)) || !reflect.DeepEqual(one, run(7)) {
			t.Errorf("with OnlyMetric %v, 1, 2 and 7 workers disagree", only)
		}
	}
}

// greedy asks for more than any game allows.
type greedy struct{ strategies.Rules }

func (*greedy) Inject(game.View) game.Injection {
	return game.Injection{Nodes: 1 << 62, Interferers: 1 << 62, LateInterferers: 1 << 62, Hold: game.Forever}
}

func (*greedy) Jam(game.View) game.Jamming {
	return game.Jamming{Channels: game.BothChannels, Hold: game.Forever}
}

func TestTheTraceIsTheFirstRunAndKeepsTheRules(t *testing.T) {
	kit.Check(t, 300, func(t *rapid.T) {
		s := kit.DrawScenario(t, 8, 500, 900)
		eve := kit.DrawStrategy(t, s)
		if rapid.IntRange(0, 4).Draw(t, "greedy") == 4 {
			eve = &greedy{}
		}
		options := sim.Options{Runs: 1, Seed: rapid.Uint64().Draw(t, "seed")}
		var slots, sends, jams, injected int64
		err := sim.Trace(background, s, eve, options, func(slot sim.Slot) error {
			slots, injected = slots+1, injected+slot.Injected
			for ch, senders := range slot.Senders {
				sends += senders
				if slot.Jammed[ch] {
					jams++
				}
				if slot.Success[ch] != (senders == 1 && !slot.Jammed[ch]) || slot.Success[ch] && slot.Chance[ch] == 0 {
					t.Fatalf("impossible slot %+v", slot)
				}
			}
			return nil
		})
		r := kit.Must(sim.Run(background, s, eve, options))
		if err != nil || float64(slots) != r.Value || float64(sends) != r.Metrics[game.TotalSends].Mean.Value {
			t.Fatalf("the trace has %d slots and %d sends (%v); the run has %+v", slots, sends, err, r)
		}
		if jams > s.D || injected > s.N+s.Interference {
			t.Fatalf("Eve overspent: %d jams, %d nodes", jams, injected)
		}
	})
}

func TestCutOffRunsAreCountedAndFlagged(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("beb"), N: 1, D: 1000}
	r := kit.Must(sim.Run(background, s, kit.Strategy("prefix", s), sim.Options{Runs: 20_000}))
	// The node outlasts slot t with probability d/t.
	if want := 1000 / float64(r.Horizon); !r.Truncated || !kit.Close(r.Unfinished, want, 0.25) || r.Metrics[game.ActiveSlots].Above(0) != 20_000 {
		t.Errorf("got %+v, want %v unfinished", r.Estimate, want)
	}
	s.Horizon = 2000
	if r := kit.Must(sim.Run(background, s, kit.Strategy("prefix", s), sim.Options{})); r.Truncated || !kit.Close(r.Unfinished, 0.5, 0.15) {
		t.Errorf("with a horizon of the user's own: %+v, %v unfinished", r.Estimate, r.Unfinished)
	}
}

func TestAnInfiniteMeanIsFlaggedEvenIfNoRunIsCutOff(t *testing.T) {
	for _, c := range []struct {
		protocol string
		d        int64
		want     bool
	}{{"beb", 1, true}, {"beb", 0, false}, {"clog", 1, false}} {
		s := game.Scenario{Protocol: kit.Protocol(c.protocol), N: 1, D: c.d}
		if r := kit.Must(sim.Run(background, s, kit.Strategy("prefix", s), sim.Options{Runs: 10})); r.Truncated != c.want || r.Unfinished > 0 {
			t.Errorf("%+v: %+v, %v unfinished", c, r.Estimate, r.Unfinished)
		}
	}
}

func TestAnInterruptedSampleIsAPrefixOfTheWhole(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("static"), N: 10}
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	part, err := sim.Run(ctx, s, &strategies.Rules{}, sim.Options{Runs: 100_000, Workers: 3, Progress: func(done float64) {
		if done > 0 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || part.Runs == 0 || part.Runs == 100_000 {
		t.Fatalf("%d runs, %v", part.Runs, err)
	}
	if whole := kit.Must(sim.Run(background, s, &strategies.Rules{}, sim.Options{Runs: part.Runs})); !reflect.DeepEqual(part, whole) {
		t.Errorf("%v, but %d runs alone give %v", part.Value, part.Runs, whole.Value)
	}
}

type nosy struct{ strategies.Rules }

func (*nosy) Jam(v game.View) game.Jamming {
	return game.Jamming{Channels: game.Channels(v.Get(game.AllSends))}
}

func TestAnUndeclaredFeatureIsAnError(t *testing.T) {
	_, err := sim.Run(background, game.Scenario{Protocol: kit.Protocol("beb"), N: 2, D: 1}, &nosy{}, sim.Options{})
	if err == nil || !strings.Contains(err.Error(), "all_sends") {
		t.Errorf("got %v", err)
	}
}
