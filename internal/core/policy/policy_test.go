package policy_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
)

var background = context.Background()

// elsewhere is a protocol on another processor: the last bit of its first variable is often another.
type elsewhere struct {
	game.Protocol
	salt uint64
}

func (e elsewhere) Next(s game.State, heard game.Feedback) game.State {
	const mix = 0x9e3779b97f4a7c15
	next := e.Protocol.Next(s, heard)
	switch (math.Float64bits(s[0]) + e.salt) * mix >> 62 {
	case 0:
		next[0] = math.Nextafter(next[0], 0)
	case 1:
		next[0] = math.Nextafter(next[0], math.Inf(1))
	}
	return next
}

func parse(send, next string) game.Protocol {
	text := fmt.Sprintf("name: p\nstate: {w: 0.7}\nsend: [%q]\nnext: {w: %q}", send, next)
	if strings.Contains(next, "noise") {
		text += "\ncollision_detection: true"
	}
	return kit.Must(protocols.Parse("p", []byte(text), nil))
}

// stored solves a game, and returns the policy as a strategy file holds it.
func stored(t *testing.T, s game.Scenario) (*policy.Policy, float64) {
	solution := kit.Must(exact.Solve(t.Context(), s, exact.Options{}))
	table := solution.Policy.(*policy.Policy)
	header := policy.Header{Protocol: table.Protocol, Watches: table.Watches}
	return kit.Must(policy.Parse(header, table.Table())), solution.Value
}

func misses(s game.Scenario, eve game.Strategy, t interface{ Fatal(...any) }) (runs int) {
	runner := engine.New(s)
	if err := runner.Assign(engine.Task{Strategy: eve, Horizon: s.Horizon}); err != nil {
		t.Fatal(err)
	}
	for i := range uint64(50) {
		if kit.Must(runner.Run(background, 1, i)).OffPolicy {
			runs++
		}
	}
	return runs
}

func TestAPolicySurvivesAnotherProcessor(t *testing.T) {
	for _, c := range []struct {
		send, next string
		game       game.Scenario
	}{
		{"1 - exp(-w)", "success1 ? min(2, w*exp(0.37*w)) : w*exp(-0.11*ln(1 + w))",
			game.Scenario{N: 3, D: 3, Horizon: 30, Arrivals: game.Batch}},
		// In these the steps commute, so that rounding alone splits and joins states.
		{"w", "success1 ? w*1.1^1.3 : w*0.9^0.7", game.Scenario{N: 3, D: 4, Horizon: 25, Arrivals: game.Batch}},
		{"w", "success1 ? w*1.1^1.3 : w*0.9^0.7", game.Scenario{N: 3, D: 3, Horizon: 12}},
		{"min(w, 0.8)", "noise1 ? w/1.3 : w*1.3", game.Scenario{N: 2, D: 4, Horizon: 14, Arrivals: game.Batch}},
		{"w/50", "w*0.999", game.Scenario{N: 1, D: 300, Horizon: 2000}},
	} {
		s := c.game
		here := parse(c.send, c.next)
		s.Protocol = here
		table, want := stored(t, s)
		for salt := range uint64(4) {
			got := kit.Must(exact.Evaluate(t.Context(), s, table, exact.Options{})).Value
			if math.Abs(got-want) > 1e-10*want || misses(s, table, t) > 0 {
				t.Errorf("%s on processor %d: %v with %d misses, want %v", c.next, salt, got, misses(s, table, t), want)
			}
			s.Protocol = elsewhere{here, salt}
		}
	}
}

func TestCloseStatesAreToldApart(t *testing.T) {
	// A success leaves a mark in the twelfth digit, and the mark decides how the node sends.
	here := parse("w > 0.7 + 1e-12 ? 0.05 : 0.6", "success1 ? w + 3e-12 : w")
	s := game.Scenario{Protocol: here, N: 2, D: 3, Horizon: 12}
	table, want := stored(t, s)
	for _, protocol := range []game.Protocol{here, elsewhere{here, 1}, elsewhere{here, 2}} {
		s.Protocol = protocol
		if got := kit.Must(exact.Evaluate(t.Context(), s, table, exact.Options{})).Value; math.Abs(got-want) > 1e-10 {
			t.Errorf("the policy gives %v, want %v", got, want)
		}
	}
}

func TestATableForAnotherGameIsMissed(t *testing.T) {
	own := game.Scenario{Protocol: parse("w", "w*0.9"), N: 3, D: 3, Horizon: 12, Arrivals: game.Batch}
	table, _ := stored(t, own)
	knowsItsSize := kit.Must(exact.Solve(t.Context(), own, exact.Options{})).Policy
	for _, c := range []struct {
		name   string
		eve    game.Strategy
		change func(*game.Scenario)
		missed bool
	}{
		{"other states", table, func(s *game.Scenario) { s.Protocol = parse("w", "w*0.9000001") }, true},
		{"one node", table, func(s *game.Scenario) { s.N = 1 }, true},
		{"more nodes", knowsItsSize, func(s *game.Scenario) { s.N = 5 }, true},
		{"the same states", table, func(s *game.Scenario) { s.Protocol = parse("w/2", "w*0.9") }, false},
		{"no choice", table, func(s *game.Scenario) { s.Protocol, s.D = parse("w", "w/2"), 0 }, false},
	} {
		s := own
		c.change(&s)
		if runs := misses(s, c.eve, t); (runs > 0) != c.missed {
			t.Errorf("%s: %d runs were off the policy", c.name, runs)
		}
	}
}

func TestATableFitsItsOwnGame(t *testing.T) {
	kit.Check(t, 150, func(t *rapid.T) {
		s := kit.DrawScenario(t, 2, 6, 7)
		s.Interference = min(s.Interference, 1)
		solution := kit.Must(exact.Solve(background, s, exact.Options{Objective: kit.DrawObjective(t, 6)}))
		if runs := misses(s, solution.Policy, t); runs > 0 {
			t.Fatalf("%d runs were off the policy", runs)
		}
	})
}
