package tune

import (
	"testing"

	"github.com/jamhunt/jamhunt/internal/study/figure"
)

func TestTinyTailsAreRankedAndAnUnreliableOneNeedsAMargin(t *testing.T) {
	weighted := func(value float64, isUnreliable bool) figure.Figure {
		return figure.Figure{Value: value, Weights: figure.Weights{Weighted: true, Unreliable: isUnreliable}}
	}
	bestFirst := []figure.Figure{
		weighted(1e-40, true), weighted(5e-17, false), weighted(6e-17, false),
		weighted(2e-18, true), weighted(1e-9, false),
	}
	for i, worse := range bestFirst[1:] {
		if cost(bestFirst[i]) >= cost(worse) {
			t.Errorf("%v is not ranked before %v", bestFirst[i].Value, worse.Value)
		}
	}
}
