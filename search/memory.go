package search

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"

	"github.com/jamhunt/jamhunt/protocols"
)

// key names all that a leg's result depends on. The search is a pure function of those results, so
// replaying it over remembered ones is all that resuming takes.
func (a *arena) key(c *candidate, index int) string {
	if a.memory == nil {
		return ""
	}
	const keyBytes = 12
	s := a.scenario
	digest := sha256.New()
	fmt.Fprintln(digest, s.Protocol.Info(), protocols.ParamsOf(s.Protocol),
		s.N, s.D, s.IsBatch(), s.Interference, s.Horizon)
	fmt.Fprintln(digest, a.objective, a.seed, a.blockRuns, a.standIn, index, c.rules.Injections, c.rules.Jams)
	if a.exactly != nil {
		fmt.Fprintln(digest, a.exactly.options.MaxWork, a.exactly.options.Prune)
	}
	if a.aim != nil {
		fmt.Fprint(digest, a.aim.origin)
	}
	return base64.RawURLEncoding.EncodeToString(digest.Sum(nil)[:keyBytes])
}

func (a *arena) recall(key string) *leg {
	if a.memory == nil {
		return nil
	}
	values, found := a.memory.Recall(key)
	if !found || len(values) != blocksPerLeg+2 {
		return nil
	}
	return &leg{scores: [blocksPerLeg]float64(values), value: values[blocksPerLeg], work: values[blocksPerLeg+1]}
}

func (a *arena) remember(key string, l *leg) error {
	if a.memory == nil {
		return nil
	}
	return a.memory.Remember(key, append(l.scores[:], l.value, l.work))
}
