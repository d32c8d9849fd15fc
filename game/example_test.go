package game_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
)

// aloha sends with one fixed probability, and so needs no state.
type aloha struct{ p float64 }

func (aloha) Info() game.Info                               { return game.Info{Name: "aloha", Channels: 1} }
func (aloha) Start() game.State                             { return game.State{} }
func (a aloha) Send(game.State) [2]float64                  { return [2]float64{a.p} }
func (aloha) Next(s game.State, _ game.Feedback) game.State { return s }

// A protocol written in Go works in every engine. Here two nodes need 2 + 2 slots, and each jam adds one.
func ExampleProtocol() {
	solution, err := exact.Solve(context.Background(), game.Scenario{Protocol: aloha{0.5}, N: 2, D: 3}, exact.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", solution.ByBudget)
	// Output: [4.000000 5.000000 6.000000 7.000000]
}
