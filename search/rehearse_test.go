package search

import (
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestASmallerGameKeepsItsProportions(t *testing.T) {
	for _, c := range []struct{ from, want game.Scenario }{
		{game.Scenario{N: 4096, D: 16384, Interference: 4096}, game.Scenario{N: 64, D: 256, Interference: 64}},
		{game.Scenario{N: 1024, D: 1 << 20}, game.Scenario{N: 64, D: 4096}},
		{game.Scenario{N: 8, D: 1 << 20, Horizon: 1 << 21}, game.Scenario{N: 8, D: 8192, Horizon: 16432}},
		{game.Scenario{N: 40, D: 100}, game.Scenario{N: 40, D: 100}},
	} {
		if got := smaller(c.from, 0.01); got != c.want {
			t.Errorf("%+v becomes %+v, want %+v", c.from, got, c.want)
		}
	}
}

func TestACostlyGameIsRehearsedInASmallerOne(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 200, D: 400}
	var starts [][]Start
	for _, workers := range []int{1, 3} {
		h := newHunt(s, Options{Effort: 0.01, Workers: workers})
		kit.Must(0, h.prepare(background))
		kit.Must(0, h.rehearse(background))
		from := h.options.From
		if len(from) != 1 || from[0].Scenario.N != 50 || h.budget.done() < rehearsalShare/2 {
			t.Fatalf("after %.2f of the search, the starts are %+v", h.budget.done(), from)
		}
		starts = append(starts, h.options.From)
	}
	if !reflect.DeepEqual(starts[0], starts[1]) {
		t.Errorf("one worker finds %v, and three find %v", starts[0][0].Strategy, starts[1][0].Strategy)
	}
}
