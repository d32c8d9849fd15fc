package exact

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// deaf is Restless for nodes that ignore their own sends: two channels that are told apart, with
// probabilities of 1 among its states.
type deaf struct{ kit.Restless }

func (d deaf) Info() game.Info {
	return game.Info{Name: "deaf", Channels: 2, CollisionDetection: d.Detects}
}

func (d deaf) Next(s game.State, f game.Feedback) game.State {
	f.Sent = [2]bool{!f.Success[1] && !f.Noise[0], f == game.Feedback{}}
	return d.Restless.Next(s, f)
}

func TestLockstepAgreesWithTheGeneralGraph(t *testing.T) {
	kit.Check(t, 150, func(t *rapid.T) {
		s := kit.DrawScenario(t, 9, 20, 30)
		objective := kit.DrawObjective(t, 30)
		s.Arrivals = game.Batch
		s.Interference = 0
		if s.Protocol.Info().OwnSends {
			s.Protocol = deaf{kit.Restless{Detects: s.N%2 == 0}}
		}
		if objective.Tail || objective.Metric != game.TotalSends {
			objective.Metric = game.ActiveSlots
		}
		o := Options{Objective: objective}
		kit.Must(0, o.validate())
		fast := kit.Must(newSolver(context.Background(), s, o))
		if _, ok := fast.graph.(*lockstep); !ok {
			t.Fatal("the game is not taken to be in lockstep")
		}
		slow := kit.Must(newSolver(context.Background(), s, o))
		slow.graph = &general{solver: slow}
		got := kit.Must(fast.solve(s.Horizon))
		want := kit.Must(slow.solve(s.Horizon))
		for budget, value := range want.ByBudget {
			if !kit.Close(got.ByBudget[budget], value, 1e-12) {
				t.Fatalf("budget %d: %v, want %v", budget, got.ByBudget[budget], value)
			}
		}
		// Ties may fall differently, so the policy is judged by playing it.
		played := kit.Must(Evaluate(context.Background(), s, got.Policy, o))
		if !kit.Close(played.Value, want.Value, 1e-11) || math.Abs(played.Unfinished-got.Unfinished) > 1e-11 {
			t.Fatalf("the policy gives %+v, the solver %+v", played.Figure, got.Figure)
		}
	})
}
