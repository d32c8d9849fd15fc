package search

import (
	"math"
	"math/rand/v2"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
)

// space is the set of strategies that make sense in a scenario, with ways to draw from it.
type space struct {
	scenario game.Scenario
	channels int
	random   *rand.Rand
	// features lists what conditions may read. The more useful ones stand in it several times.
	features []game.Feature
	// background holds situations that no particular strategy's choices have narrowed.
	background *survey
}

func newSpace(s game.Scenario, o game.Objective, random *rand.Rand) space {
	sp := space{scenario: s, channels: s.Protocol.Info().Channels, random: random, background: &survey{}}
	traits := metric.Of(o.Metric)
	sp.features = []game.Feature{game.Active, game.Active, game.Budget, game.Slot, game.SinceSuccess}
	for ch := range game.Feature(sp.channels) {
		sp.features = append(sp.features, game.Chance1+ch, game.Contention1+ch)
		if traits.Scope == metric.Victim {
			sp.features = append(sp.features, game.VictimChance1+ch, game.VictimChance1+ch)
		}
	}
	if !s.IsBatch() {
		sp.features = append(sp.features, game.Pending, game.SinceInjection)
	}
	if s.Interference > 0 {
		sp.features = append(sp.features, game.Interferers, game.PendingInterferers)
	}
	if o.Tail && traits.CountsSends() {
		sp.features = append(sp.features, sendsSoFar(traits.Scope))
	}
	return sp
}

// sendsSoFar is the feature that shows how far a count of sends has come.
func sendsSoFar(scope metric.Scope) game.Feature {
	switch scope {
	case metric.WorstNode:
		return game.MostSends
	case metric.Victim:
		return game.VictimSends
	}
	return game.AllSends
}

// injects reports whether Eve has any arrivals to time.
func (sp *space) injects() bool {
	return sp.scenario.Interference > 0 || (!sp.scenario.IsBatch() && sp.scenario.N > 1)
}

// pick draws one of the options. One that is listed several times is that much likelier.
func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func (sp *space) oneIn(n int) bool { return sp.random.IntN(n) == 0 }

// logUniform is a whole number from 1 to most, with each order of magnitude as likely.
func (sp *space) logUniform(most int64) int64 {
	return min(most, int64(math.Pow(float64(most)+1, sp.random.Float64())))
}
