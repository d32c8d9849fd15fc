package strategies_test

import (
	"testing"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/strategies"
)

func TestWordsTellWhatAnEmptySystemGets(t *testing.T) {
	const one = "inject 1 node whenever the system is empty\n"
	for condition, want := range map[string]string{
		"active >= 33":                "inject 2 nodes when at least 33 nodes are active\n" + one,
		"active == 0":                 "inject 2 nodes whenever the system is empty\n",
		"active <= 3":                 "inject 2 nodes when at most 3 nodes are active\n",
		"contention1 / pending < 0.3": "inject 2 nodes when contention1 / pending < 0.3\n",
		"contention1 / chance1 < 45":  "inject 2 nodes when contention1 / chance1 < 45\n" + one,
		"slot >= 4":                   "inject 2 nodes when the slot number is at least 4\notherwise, " + one,
	} {
		rules := &strategies.Rules{Injections: []strategies.InjectRule{{Count: 2, When: kit.When(condition)}}}
		if got := rules.String(); got != want+"never jam" {
			t.Errorf("%s: %q", condition, got)
		}
	}
}
