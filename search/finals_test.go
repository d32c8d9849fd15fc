package search

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
)

// finalsHunt is about the smallest hunt that has finals.
func finalsHunt() (game.Scenario, Options) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 4, D: 8, Arrivals: game.Batch}
	return s, Options{Objective: tail(game.ActiveSlots, 80), Method: Search, Effort: 0.025, MaxMemory: 1}
}

func TestFinalsReplaceAWeakLeader(t *testing.T) {
	s, o := finalsHunt()
	h := newHunt(s, o)
	kit.Must(0, h.prepare(background))
	kit.Must(0, h.playFinals(background))
	options := exact.Options{Objective: o.Objective}
	value := func(eve game.Strategy) float64 { return kit.Must(exact.Evaluate(background, s, eve, options)).Value }
	optimum := kit.Must(exact.Solve(background, s, options)).Value
	before := value(h.builtin("prefix").rules) / optimum
	after := value(h.leader().rules) / optimum
	if before > 0.25 || after < 0.5 {
		t.Errorf("the finals went from %v to %v of the optimum", before, after)
	}
}

func TestFinalsRepeatOnAnyWorkersAndResume(t *testing.T) {
	s, o := finalsHunt()
	o.Workers = 1
	want := kit.Must(Hunt(background, s, o))

	plain := o
	plain.Tail = sim.TailPlain
	memory := &fragile{known: map[string][]float64{}, room: 1 << 30}
	plain.Memory = memory
	kit.Must(Hunt(background, s, plain))

	// The search before the finals is remembered now, so the crash comes within them.
	o.Workers = 3
	o.Memory = memory
	memory.room = 30
	if _, err := Hunt(background, s, o); !errors.Is(err, errFull) {
		t.Fatalf("the finals remembered too little to crash: %v", err)
	}
	memory.room = 1 << 30
	if got := kit.Must(Hunt(background, s, o)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got.Strategy, want.Strategy)
	}
}

func TestInterruptedFinalsStillGiveAFigure(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	s, o := finalsHunt()
	o.Progress = func(done float64) {
		if done > searchEnds {
			cancel()
		}
	}
	r, err := Hunt(ctx, s, o)
	if !errors.Is(err, context.Canceled) || r.Strategy == nil || r.Sample.Runs == 0 {
		t.Errorf("got %+v, %v", r, err)
	}
}
