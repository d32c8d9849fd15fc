package protocols_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

// From a protocol's text to its worst case. This game is small enough for the hunt to solve it.
func ExampleParse() {
	protocol, err := protocols.Parse("root.yaml", []byte(`
params: {c: 1}
state: {x: 1}
send: ["c/sqrt(x)"]
next: {x: "x + 1"}
`), protocols.Params{"c": 0.5})
	if err != nil {
		log.Fatal(err)
	}
	scenario := game.Scenario{Protocol: protocol, N: 4, D: 10, Arrivals: game.Batch}
	result, err := search.Hunt(context.Background(), scenario, search.Options{Effort: 0.05})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("no jamming: %.3f, worst case: %.3f\n", result.Solution.ByBudget[0], result.Solution.Value)
	// Output: no jamming: 16.701, worst case: 33.124
}
