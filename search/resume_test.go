package search

import (
	"errors"
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

// fragile is a memory that fails once it is full.
type fragile struct {
	known map[string][]float64
	room  int
}

var errFull = errors.New("full")

func (m *fragile) Recall(key string) ([]float64, bool) {
	values, ok := m.known[key]
	return values, ok
}

func (m *fragile) Remember(key string, values []float64) error {
	m.room--
	if m.room < 0 {
		return errFull
	}
	m.known[key] = values
	return nil
}

func TestAResumedHuntEndsLikeAnUninterruptedOne(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 10, D: 30}
	o := Options{Method: Search, Effort: 0.004}
	want := kit.Must(Hunt(background, s, o))
	memory := &fragile{known: map[string][]float64{}}
	o.Memory = memory
	for crashes := 0; ; crashes++ {
		memory.room = 250
		got, err := Hunt(background, s, o)
		if errors.Is(err, errFull) && crashes < 20 {
			continue
		}
		if err != nil || crashes == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("after %d crashes: %v, %v; want %v", crashes, got.Strategy, err, want.Strategy)
		}
		return
	}
}

func TestAWarmStartCarriesAnAttackToAnotherSize(t *testing.T) {
	small := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 16, D: 64, Arrivals: game.Batch, Horizon: 300}
	large := small
	large.N, large.D, large.Horizon = 64, 256, 3000
	rules := &strategies.Rules{Jams: []strategies.JamRule{
		{Channel: 1, When: kit.When("chance1 > 0.3")},
		{Channel: 2, When: kit.When("active <= 4")},
	}}
	for _, eve := range []game.Strategy{rules, kit.Must(exact.Solve(background, small, exact.Options{})).Policy} {
		h := newHunt(large, Options{From: []Start{{Strategy: eve, Scenario: small}}})
		field := kit.Must(h.warmStarts(background))
		// No jamming gives 225, and the optimum 507.
		if best := kit.Must(h.rank(background, field, 1, 16, 64))[0]; best.value() < 465 {
			t.Errorf("from %v: only %v, with %v", eve, best.value(), best.rules)
		}
	}
}

func TestARareTailIsFoundAndGivenExactly(t *testing.T) {
	if testing.Short() {
		t.Skip("needs a real search")
	}
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 3, D: 6, Arrivals: game.Batch}
	o := tail(game.ActiveSlots, 40)
	optimum := kit.Must(exact.Solve(background, s, exact.Options{Objective: o})).Value
	r := kit.Must(Hunt(background, s, Options{Objective: o, Method: Search, Effort: 0.03}))
	if r.Exact == nil || r.Exact.Value < 0.8*optimum {
		t.Errorf("found %v, with %+v; the optimum is %v", r.Strategy, r.Exact, optimum)
	}
}

func TestTheReportedIntervalCoversTheExactValue(t *testing.T) {
	if testing.Short() {
		t.Skip("needs 100 hunts")
	}
	s := game.Scenario{Protocol: kit.Protocol("dynamic-2ch"), N: 4, D: 8, Arrivals: game.Batch, Horizon: 60}
	covered := 0
	for seed := range uint64(100) {
		r := kit.Must(Hunt(background, s, Options{Method: Search, Seed: seed, Effort: 0.0006, Runs: 400}))
		truth := kit.Must(exact.Evaluate(background, s, r.Strategy, exact.Options{})).Value
		if r.Sample.Low <= truth && truth <= r.Sample.High {
			covered++
		}
	}
	t.Logf("covered %d times in 100", covered)
	if covered < 89 || covered == 100 {
		t.Errorf("the 95%% interval covered the exact value %d times in 100", covered)
	}
}
