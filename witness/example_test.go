package witness_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/witness"
)

// Hunt for a bad case, keep it in a file, and later make sure that it still gives what it gave.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "witness")
	check(err)
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "worst.yaml")

	protocol, err := protocols.New("dynamic", nil)
	check(err)
	scenario := game.Scenario{Protocol: protocol, N: 12, D: 30}
	objective := game.Objective{Metric: game.MaxSends}
	hunt, err := search.Hunt(ctx, scenario, search.Options{Objective: objective, Effort: 0.002})
	check(err)

	found, err := witness.FromHunt(scenario, objective, hunt)
	check(err)
	check(found.Save(path))

	loaded, err := witness.Load(path, nil)
	check(err)
	replayed, err := loaded.Replay(ctx, witness.Options{})
	check(err)

	fmt.Println(loaded.Objective, "is", replayed.Result.Method)
	fmt.Println("the same value:", replayed.Result.Value == hunt.Sample.Value)
	fmt.Println("changes:", replayed.Changes)
	// Output:
	// mean max-sends is sampled
	// the same value: true
	// changes: []
}

// aloha sends with one fixed probability.
type aloha struct{ p float64 }

func (aloha) Info() game.Info                               { return game.Info{Name: "my-aloha", Channels: 1} }
func (aloha) Start() game.State                             { return game.State{} }
func (a aloha) Send(game.State) [2]float64                  { return [2]float64{a.p} }
func (aloha) Next(s game.State, _ game.Feedback) game.State { return s }

// A witness for a protocol written in Go tests today's version of that protocol.
func ExampleLoad() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "witness")
	check(err)
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "optimal.yaml")

	scenario := game.Scenario{Protocol: aloha{p: 0.5}, N: 1, D: 3}
	solution, err := exact.Solve(ctx, scenario, exact.Options{})
	check(err)
	check(witness.FromSolution(scenario, game.Objective{}, solution).Save(path))

	loaded, err := witness.Load(path, aloha{p: 0.25})
	check(err)
	replayed, err := loaded.Replay(ctx, witness.Options{})
	check(err)
	fmt.Printf("the optimum was %.3f, and is now %.3f\n", loaded.Result.Value, replayed.Optimum.Value)
	// Output: the optimum was 5.000, and is now 7.000
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
