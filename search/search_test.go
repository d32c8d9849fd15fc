package search

import (
	"context"
	"errors"
	"reflect"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
)

var background = context.Background()

func TestWorkersDoNotChangeAHunt(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 12, D: 30}
	run := func(workers int) Result {
		return kit.Must(Hunt(background, s, Options{Method: Search, Seed: 3, Workers: workers, Effort: 0.004}))
	}
	one := run(1)
	if !reflect.DeepEqual(one, run(2)) || !reflect.DeepEqual(one, run(7)) {
		t.Error("1, 2 and 7 workers disagree")
	}
	replay := kit.Must(sim.Run(background, s, one.Strategy, sim.Options{Seed: one.SampleSeed, Runs: one.Sample.Runs}))
	if !reflect.DeepEqual(replay, one.Sample) {
		t.Errorf("the replay gives %v, the hunt %v", replay.Value, one.Sample.Value)
	}
}

func TestAHuntBeatsEveryBuiltin(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a real search")
	}
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 16, D: 64}
	r := kit.Must(Hunt(background, s, Options{Method: Search, Effort: 0.08}))
	for _, b := range r.Baselines {
		if r.Sample.Low <= b.Sample.Value {
			t.Errorf("%s gives %v, the hunt only %v", b.Spec, b.Sample.Value, r.Sample.Value)
		}
	}
	if len(r.Baselines) < 8 {
		t.Errorf("only %d baselines", len(r.Baselines))
	}
}

func TestAnInterruptedHuntMeasuresItsBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	s := game.Scenario{Protocol: kit.Protocol("static"), N: 10, D: 40}
	r, err := Hunt(ctx, s, Options{Method: Search, Effort: 0.1, Runs: 200, Progress: func(float64) { cancel() }})
	if !errors.Is(err, context.Canceled) || r.Strategy == nil || r.Sample.Runs == 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestEveryMutantIsPlayableAndKnownAgain(t *testing.T) {
	kit.Check(t, 60, func(t *rapid.T) {
		s := kit.DrawScenario(t, 6, 20, 60)
		h := newHunt(s, Options{Objective: kit.DrawObjective(t, 20), Seed: rapid.Uint64().Draw(t, "seed"), Effort: 1e-4})
		if err := h.prepare(background); err != nil {
			t.Fatal(err)
		}
		rules := h.space.strategy()
		seen := kit.Must(h.survey(background, rules))
		for range 60 {
			c, _ := h.candidate(h.space.mutate(rules, seen, h.space.strategy()))
			if err := c.rules.Check(s); err != nil {
				t.Fatalf("%v: %v", c.rules, err)
			}
			if again, isNew := h.candidate(clone(c.rules)); isNew || again != c {
				t.Fatalf("%v was not recognised as %v", again.rules, c.rules)
			}
			rules = c.rules
		}
	})
}

func TestNoLegIsPaidForTwice(t *testing.T) {
	h := newHunt(game.Scenario{Protocol: kit.Protocol("clog"), N: 4, D: 4}, Options{})
	play := func() float64 {
		before := h.budget.spent
		field := []*candidate{h.builtin("prefix"), h.builtin("periodic:length=2")}
		if err := h.play(background, field, firstOf(3)); err != nil {
			t.Fatal(err)
		}
		return h.budget.spent - before
	}
	first := play()
	second := play()
	if first == 0 || second != 0 || h.count != 2 {
		t.Errorf("paid %v and then %v, for %d candidates", first, second, h.count)
	}
}

// BenchmarkWorkers reports how much faster two workers are than one.
func BenchmarkWorkers(b *testing.B) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 256, D: 1024}
	for name, run := range map[string]func(workers int){
		"simulate": func(workers int) {
			kit.Must(sim.Run(background, s, kit.Strategy("hold", s), sim.Options{Workers: workers}))
		},
		"hunt": func(workers int) {
			kit.Must(Hunt(background, s, Options{Method: Search, Workers: workers}))
		},
		"short-hunt": func(workers int) {
			kit.Must(Hunt(background, s, Options{Method: Search, Effort: 0.2, Workers: workers}))
		},
	} {
		b.Run(name, func(b *testing.B) {
			var took [2]time.Duration
			for b.Loop() {
				for i := range took {
					start := time.Now()
					run(i + 1)
					took[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(took[0])/float64(took[1]), "x-one-worker")
		})
	}
}
