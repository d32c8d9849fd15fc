package search

import (
	"math"
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
)

// rareHunt is for a tail that no plain game hits, with too little memory for exact values.
func rareHunt() (game.Scenario, Options) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 16, D: 64, Arrivals: game.Batch}
	return s, Options{Objective: tail(game.ActiveSlots, 400), Method: Search, Effort: 0.01, MaxMemory: 1}
}

func TestARareTailIsWeighedAndRepeats(t *testing.T) {
	s, o := rareHunt()
	r := kit.Must(Hunt(background, s, o))
	if r.Sample.Rare == nil {
		t.Fatalf("no weighted estimate: %+v, %+v", r.Sample.Estimate, r.Exact)
	}
	truth := kit.Must(exact.Evaluate(background, s, r.Strategy, exact.Options{Objective: o.Objective})).Value
	if math.Abs(r.Sample.Value-truth) > 5*r.Sample.StdErr {
		t.Errorf("estimated %+v, but the value is %v", r.Sample.Estimate, truth)
	}
	again := sim.Options{
		Objective: o.Objective, Seed: r.SampleSeed, Runs: r.Sample.Runs, Tail: sim.TailRare, Effort: r.SampleEffort,
	}
	if replay := kit.Must(sim.Run(background, s, r.Strategy, again)); !reflect.DeepEqual(replay, r.Sample) {
		t.Errorf("the replay gives %v, the hunt %v", replay.Value, r.Sample.Value)
	}
}

func TestTheOptionsDecideWhetherToWeigh(t *testing.T) {
	for _, c := range []struct {
		method    sim.TailMethod
		runs      int64
		exceeds   float64
		isWeighed bool
	}{
		{sim.TailPlain, 0, 400, false},
		{sim.TailAuto, 100, 400, false},
		{sim.TailAuto, 0, 50, false},
		{sim.TailRare, 100, 50, true},
	} {
		s, o := rareHunt()
		o.Effort = 0.002
		o.Tail = c.method
		o.Runs = c.runs
		o.Objective.Exceeds = c.exceeds
		if r := kit.Must(Hunt(background, s, o)); (r.Sample.Rare != nil) != c.isWeighed {
			t.Errorf("%+v: got %+v", c, r.Sample.Rare)
		}
	}
}
