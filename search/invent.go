package search

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
)

// chanceOn is the chance of a success on a rule's channel. A rule for both reads the first.
func chanceOn(channel int) game.Feature { return game.Chance1 + game.Feature(max(channel, 1)-1) }

func (sp *space) feature(at site) game.Feature {
	if (at.channel > 0 && sp.oneIn(5)) || (sp.channels == 1 && sp.oneIn(8)) {
		return chanceOn(at.channel)
	}
	return pick(sp.random, sp.features...)
}

func (sp *space) condition(at site) strategies.Condition {
	if sp.channels == 1 && sp.oneIn(12) {
		// One-channel protocols often take turns between two roles.
		clock := pick(sp.random, game.Slot, game.SinceSuccess)
		parity := float64(sp.random.IntN(2))
		return strategies.Condition{Factors: only(clock), Modulo: 2, Is: strategies.Equal, Value: parity}
	}
	c := strategies.Condition{Factors: only(sp.feature(at))}
	c.Is = pick(sp.random, strategies.AtMost, strategies.AtLeast)
	for range pick(sp.random, 0, 0, 0, 1, 1, 2) {
		feature := sp.feature(at)
		power := pick(sp.random, -1, -1, -0.5, 0.5, 1)
		c.Factors = tilted(c.Factors, feature, power)
	}
	sp.anchor(&c, at)
	return c
}

// anchor sets a threshold to pass through a situation that occurs.
func (sp *space) anchor(c *strategies.Condition, at site) {
	const tries, leastThreshold, jitter = 8, 1e-9, 0.05
	c.Value = 1
	for range tries {
		x := pick(sp.random, at.seen...).product(c.Factors)
		if isWhole(c) {
			c.Value = x
			if x > 1 && sp.oneIn(4) {
				c.Value = float64(sp.logUniform(int64(x)))
			}
			return
		}
		if x > leastThreshold && x < maxThreshold {
			c.Value = x * math.Exp(jitter*sp.random.NormFloat64())
			return
		}
	}
}

func (sp *space) clause(at site) (when []strategies.Condition) {
	for range pick(sp.random, 1, 1, 2, 2, 3) {
		when = append(when, sp.condition(at.where(when)))
	}
	return when
}

// channel draws a jam rule's channel: 1, 2, or 0 for all.
func (sp *space) channel() int {
	if sp.channels == 1 {
		return 0
	}
	return pick(sp.random, 0, 1, 1, 2, 2)
}

func (sp *space) jamRule(from *survey, channel int) strategies.JamRule {
	at := sp.jamSite(from, channel)
	if sp.oneIn(2) {
		return strategies.JamRule{Channel: channel, When: sp.clause(at)}
	}
	// A jam is worth the chance of the success that it stops, weighed by how the game stands.
	worth := strategies.Condition{Factors: only(chanceOn(channel)), Is: strategies.AtLeast}
	for range sp.random.IntN(3) {
		feature := pick(sp.random, game.Active, game.Active, game.Budget, game.Slot)
		power := pick(sp.random, -1, -0.5, 0.5, 1)
		worth.Factors = tilted(worth.Factors, feature, power)
	}
	sp.anchor(&worth, at)
	return strategies.JamRule{Channel: channel, When: []strategies.Condition{worth}}
}

func (sp *space) injectRule(from *survey) strategies.InjectRule {
	rule := strategies.InjectRule{Count: 1, When: sp.clause(sp.injectSite(from))}
	most := sp.scenario.N
	if sp.scenario.Interference > 0 && (sp.scenario.IsBatch() || sp.oneIn(2)) {
		rule.Kind = pick(sp.random, strategies.Interferer, strategies.LateInterferer)
		most = sp.scenario.Interference
	}
	if sp.oneIn(2) {
		rule.Count = sp.logUniform(most)
	}
	if sp.oneIn(3) {
		// The moments that matter most are rare among the situations: the start, an empty system, a success.
		feature := pick(sp.random, game.Slot, game.Active, game.SinceSuccess)
		moment := strategies.Condition{Factors: only(feature), Is: strategies.AtMost, Value: 1}
		if feature == game.Active {
			moment.Value = float64(sp.random.IntN(2))
		}
		rule.When = append(rule.When[:sp.random.IntN(2)], moment)
	}
	return rule
}

// strategy draws a whole rule list.
func (sp *space) strategy() *strategies.Rules {
	r := &strategies.Rules{}
	if sp.injects() {
		for range sp.random.IntN(3) {
			r.Injections = append(r.Injections, sp.injectRule(sp.background))
		}
	}
	channels := []int{sp.channel()}
	if sp.oneIn(2) {
		channels = []int{0, 0}
		if sp.channels == 2 {
			channels = []int{1, 2}
		}
	}
	for _, channel := range channels {
		r.Jams = append(r.Jams, sp.jamRule(sp.background, channel))
	}
	return r
}
