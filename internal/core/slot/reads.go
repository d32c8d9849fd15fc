package slot

import (
	"fmt"

	"github.com/jamhunt/jamhunt/game"
)

// Reads is a set of features: what an engine must keep track of for a strategy.
type Reads uint32

// The features that need more than the nodes' states.
const (
	VictimFeatures Reads = 1<<game.Victim | 1<<game.VictimChance1 | 1<<game.VictimChance2 | 1<<game.VictimSends
	SendFeatures   Reads = 1<<game.VictimSends | 1<<game.MostSends | 1<<game.AllSends
)

// ReadsOf collects what a strategy declares.
func ReadsOf(eve game.Strategy) Reads {
	var set Reads
	for _, f := range eve.Reads() {
		set |= 1 << f
	}
	return set
}

// Has reports whether the set holds a feature.
func (r Reads) Has(f game.Feature) bool { return uint(f) < 32 && r>>uint(f)&1 != 0 }

// Undeclared is the error for a strategy that asks for a feature outside its set.
func Undeclared(f game.Feature) error {
	return fmt.Errorf("the strategy asked for %s, which its Reads method leaves out", f)
}
