package exact_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
)

func TestATableThatDoesNotFitIsReportedWithItsProbability(t *testing.T) {
	const text = `{name: p, state: {w: 0.5}, send: [w], next: {w: "w*%v"}}`
	s := game.Scenario{Protocol: protocolOf(fmt.Sprintf(text, 0.9)), N: 2, D: 3, Horizon: 6, Arrivals: game.Batch}
	table := kit.Must(exact.Solve(background, s, exact.Options{})).Policy
	warnings := func() (computed, sampled []game.Warning) {
		computed = kit.Must(exact.Evaluate(background, s, table, exact.Options{})).Warnings
		sampled = kit.Must(sim.Run(background, s, table, sim.Options{Runs: 200})).Warnings
		return computed, sampled
	}

	s.Horizon = 20
	computed, sampled := warnings()
	if len(computed)+len(sampled) > 0 {
		t.Errorf("games that only outlast the table got %v and %v", computed, sampled)
	}

	// Every game reaches slot 2, with budget left and in a state that the table lacks.
	s.Protocol = protocolOf(fmt.Sprintf(text, 0.8))
	computed, sampled = warnings()
	if !hasWarning(computed, game.OffPolicy) || !strings.Contains(computed[0].Text, "probability 1 ") {
		t.Errorf("computed: %v", computed)
	}
	if !hasWarning(sampled, game.OffPolicy) || !strings.Contains(sampled[0].Text, "200 of 200") {
		t.Errorf("sampled: %v", sampled)
	}
}
