package exact

import (
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// gain is what the edges of a model count.
type gain int

const (
	gainNothing gain = iota
	gainVictimSends
	gainAllSends
	gainMostSends
	gainWinners
	// gainCrossing is 1 when a count of sends passes the threshold.
	gainCrossing
)

// tracking says what a model keeps in its configs.
type tracking struct {
	victim, victimSends, nodeSends, allSends bool
}

// question is what a model is built to answer.
type question struct {
	tracking
	gain   gain
	traits metric.Traits
	// threshold is that of gainCrossing.
	threshold float64
	// pair makes two nodes victims, whose sends are added up.
	pair bool
	// keepsDecided tells decided games apart, so that they can be followed to their end.
	keepsDecided bool
}

// questionAbout maps a metric's traits to what the engines track, and to the gains that add up to
// the metric. A new kind of metric is refused until it has a case here.
func questionAbout(traits metric.Traits) (question, error) {
	q := question{traits: traits}
	switch {
	case traits.IsTime() && (traits.Scope == metric.WholeGame || traits.Scope == metric.UntilFirstSuccess):
		q.gain = gainNothing // the metric is the number of slots played
	case traits.CountsSends() && traits.Scope == metric.Victim:
		q.victim = true
		q.gain = gainVictimSends
	case traits.CountsSends() && traits.Scope == metric.WorstNode:
		q.nodeSends = true
		q.gain = gainMostSends
	case traits.CountsSends() && traits.Scope == metric.AllNodes:
		q.gain = gainAllSends
	default:
		return question{}, fmt.Errorf("the metric %s cannot be computed exactly", traits.Name)
	}
	return q, nil
}

// forStrategy also tracks what a strategy reads.
func (q question) forStrategy(reads slot.Reads) question {
	q.victim = q.victim || reads&slot.VictimFeatures != 0
	q.victimSends = reads.Has(game.VictimSends)
	q.nodeSends = q.nodeSends || reads.Has(game.MostSends)
	q.allSends = reads.Has(game.AllSends)
	return q
}

// forSolver fits the question to the backward pass, which has one number for each config and not a distribution.
func (q question) forSolver(s game.Scenario, o game.Objective) question {
	q.keepsDecided = s.Horizon > 0
	switch {
	case o.Tail && q.gain != gainNothing:
		// The count so far becomes part of the config.
		q.victimSends = q.gain == gainVictimSends
		q.allSends = q.gain == gainAllSends
		q.gain = gainCrossing
		q.threshold = o.Exceeds
	case q.gain == gainVictimSends || q.gain == gainAllSends:
		// The mean of a sum needs only each slot's expected sends, which plainReward gives.
		q.gain = gainNothing
	}
	return q
}

// watches lists the features that a policy needs to tell this question's configs apart.
func (t tracking) watches() []game.Feature {
	switch {
	case t.victimSends:
		return []game.Feature{game.VictimSends}
	case t.victim:
		return []game.Feature{game.Victim}
	case t.nodeSends:
		return []game.Feature{game.MostSends}
	case t.allSends:
		return []game.Feature{game.AllSends}
	}
	return nil
}

// lastsWholeGame reports whether the metric is the time until the last node has left.
func (q *question) lastsWholeGame() bool {
	return q.traits.IsTime() && q.traits.Scope == metric.WholeGame
}
