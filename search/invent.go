package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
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
	sp.features = []game.Feature{game.Active, game.Active, game.Budget, game.Slot, game.SinceSuccess}
	for ch := range game.Feature(sp.channels) {
		sp.features = append(sp.features, game.Chance1+ch, game.Contention1+ch)
		if o.Metric == game.FirstSends {
			sp.features = append(sp.features, game.VictimChance1+ch, game.VictimChance1+ch)
		}
	}
	if !s.IsBatch() {
		sp.features = append(sp.features, game.Pending, game.SinceInjection)
	}
	if s.Interference > 0 {
		sp.features = append(sp.features, game.Interferers, game.PendingInterferers)
	}
	if o.Tail && o.Metric.CountsSends() {
		sp.features = append(sp.features, map[game.Metric]game.Feature{
			game.MaxSends: game.MostSends, game.FirstSends: game.VictimSends, game.TotalSends: game.AllSends}[o.Metric])
	}
	return sp
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func (sp *space) oneIn(n int) bool { return sp.random.IntN(n) == 0 }

// logUniform is a whole number from 1 to most, with each order of magnitude as likely.
func (sp *space) logUniform(most int64) int64 {
	return min(most, int64(math.Pow(float64(most)+1, sp.random.Float64())))
}

// site is the place in a strategy for which a condition is drawn.
type site struct {
	seen []*situation
	// channel is the one that the rule jams, or 0.
	channel int
}

func (sp *space) site(from *survey, injecting bool, channel int) site {
	of := func(s *survey) []situation {
		if injecting {
			return s.injecting.kept
		}
		return s.jamming.kept
	}
	own, others := of(from), []situation(nil)
	if len(own) < 2 || sp.oneIn(4) {
		others = of(sp.background)
	}
	// A handful is enough to draw from, and keeps a mutation much cheaper than its games.
	at := site{make([]*situation, 96), channel}
	for i := range at.seen {
		switch j := sp.random.IntN(max(1, len(own)+len(others))); {
		case j < len(own):
			at.seen[i] = &own[j]
		case len(others) > 0:
			at.seen[i] = &others[j-len(own)]
		default:
			at.seen[i] = &situation{}
		}
	}
	return at
}

// where narrows a site to the situations that meet some conditions, if there are any.
func (s site) where(when []strategies.Condition) site {
	if len(when) == 0 {
		return s
	}
	rules := &strategies.Rules{Jams: []strategies.JamRule{{When: when}}}
	met := slices.DeleteFunc(slices.Clone(s.seen), func(now *situation) bool { return rules.Jam(now).Channels == game.NoChannel })
	if len(met) > 0 {
		s.seen = met
	}
	return s
}

func (sp *space) feature(at site) game.Feature {
	if at.channel > 0 && sp.oneIn(5) || sp.channels == 1 && sp.oneIn(8) {
		return game.Chance1 + game.Feature(max(at.channel, 1)-1)
	}
	return pick(sp.random, sp.features...)
}

func (sp *space) condition(at site) strategies.Condition {
	if sp.channels == 1 && sp.oneIn(12) {
		// One-channel protocols often take turns between two roles.
		clock := pick(sp.random, game.Slot, game.SinceSuccess)
		return strategies.Condition{Factors: []strategies.Factor{{Feature: clock, Power: 1}}, Modulo: 2, Is: strategies.Equal, Value: float64(sp.random.IntN(2))}
	}
	c := strategies.Condition{Factors: []strategies.Factor{{Feature: sp.feature(at), Power: 1}}, Is: pick(sp.random, strategies.AtMost, strategies.AtLeast)}
	for range pick(sp.random, 0, 0, 0, 1, 1, 2) {
		c.Factors = tilted(c.Factors, sp.feature(at), pick(sp.random, -1, -1, -0.5, 0.5, 1))
	}
	sp.anchor(&c, at)
	return c
}

// anchor sets a threshold to pass through a situation that occurs.
func (sp *space) anchor(c *strategies.Condition, at site) {
	c.Value = 1
	for range 8 {
		x := at.seen[sp.random.IntN(len(at.seen))].product(c.Factors)
		if isWhole(c) {
			c.Value = x
			if x > 1 && sp.oneIn(4) {
				c.Value = float64(sp.logUniform(int64(x)))
			}
			return
		}
		if x > 1e-9 && x < 1e100 {
			c.Value = x * math.Exp(0.05*sp.random.NormFloat64())
			return
		}
	}
}

// tilted adds to the power of a feature in a product. It never leaves the product empty or too long.
func tilted(factors []strategies.Factor, f game.Feature, power float64) []strategies.Factor {
	result := slices.Clone(factors)
	i := slices.IndexFunc(result, func(factor strategies.Factor) bool { return factor.Feature == f })
	if i < 0 {
		i, result = len(result), append(result, strategies.Factor{Feature: f})
	}
	result[i].Power = min(max(result[i].Power+power, -4), 4)
	result = slices.DeleteFunc(result, func(factor strategies.Factor) bool { return factor.Power == 0 })
	if len(result) == 0 || len(result) > maxFactors {
		return factors
	}
	return result
}

func (sp *space) clause(at site) (when []strategies.Condition) {
	for range pick(sp.random, 1, 1, 2, 2, 3) {
		when = append(when, sp.condition(at.where(when)))
	}
	return when
}

func (sp *space) channel() int {
	if sp.channels == 1 {
		return 0
	}
	return pick(sp.random, 0, 1, 1, 2, 2)
}

func (sp *space) jamRule(from *survey, channel int) strategies.JamRule {
	at := sp.site(from, false, channel)
	if sp.oneIn(2) {
		return strategies.JamRule{Channel: channel, When: sp.clause(at)}
	}
	// A jam is worth the chance of the success that it stops, weighed by how the game stands.
	worth := strategies.Condition{Factors: []strategies.Factor{{Feature: game.Chance1 + game.Feature(max(channel, 1)-1), Power: 1}}, Is: strategies.AtLeast}
	for range sp.random.IntN(3) {
		worth.Factors = tilted(worth.Factors, pick(sp.random, game.Active, game.Active, game.Budget, game.Slot), pick(sp.random, -1, -0.5, 0.5, 1))
	}
	sp.anchor(&worth, at)
	return strategies.JamRule{Channel: channel, When: []strategies.Condition{worth}}
}

// injects reports whether Eve has any arrivals to time.
func (sp *space) injects() bool {
	return sp.scenario.Interference > 0 || !sp.scenario.IsBatch() && sp.scenario.N > 1
}

func (sp *space) injectRule(from *survey) strategies.InjectRule {
	rule, most := strategies.InjectRule{Count: 1, When: sp.clause(sp.site(from, true, 0))}, sp.scenario.N
	if sp.scenario.Interference > 0 && (sp.scenario.IsBatch() || sp.oneIn(2)) {
		rule.Kind, most = pick(sp.random, strategies.Interferer, strategies.LateInterferer), sp.scenario.Interference
	}
	if sp.oneIn(2) {
		rule.Count = sp.logUniform(most)
	}
	if sp.oneIn(3) {
		// The moments that matter most are rare among the situations: the start, an empty system, a success.
		moment := strategies.Condition{Factors: []strategies.Factor{{Feature: pick(sp.random, game.Slot, game.Active, game.SinceSuccess), Power: 1}}, Is: strategies.AtMost, Value: 1}
		if moment.Factors[0].Feature == game.Active {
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
		channels = [][]int{{0, 0}, {1, 2}}[sp.channels-1]
	}
	for _, channel := range channels {
		r.Jams = append(r.Jams, sp.jamRule(sp.background, channel))
	}
	return r
}
