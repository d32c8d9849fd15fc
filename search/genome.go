package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/strategies"
)

// Limits that keep a strategy readable.
const (
	maxRules      = 7
	maxConditions = 4
	maxFactors    = 4
)

func clone(r *strategies.Rules) *strategies.Rules {
	copied := &strategies.Rules{Injections: slices.Clone(r.Injections), Jams: slices.Clone(r.Jams)}
	for _, when := range clauses(copied) {
		*when = slices.Clone(*when)
		for i := range *when {
			(*when)[i].Factors = slices.Clone((*when)[i].Factors)
		}
	}
	return copied
}

// clauses points at the conditions of each rule, the injections first.
func clauses(r *strategies.Rules) []*[]strategies.Condition {
	var all []*[]strategies.Condition
	for i := range r.Injections {
		all = append(all, &r.Injections[i].When)
	}
	for i := range r.Jams {
		all = append(all, &r.Jams[i].When)
	}
	return all
}

func conditions(r *strategies.Rules) []*strategies.Condition {
	var all []*strategies.Condition
	for _, when := range clauses(r) {
		for i := range *when {
			all = append(all, &(*when)[i])
		}
	}
	return all
}

func dropRule(r *strategies.Rules, i int) {
	if j := i - len(r.Injections); j >= 0 {
		r.Jams = slices.Delete(r.Jams, j, j+1)
	} else {
		r.Injections = slices.Delete(r.Injections, i, i+1)
	}
}

// size counts the things that a reader must take in.
func size(r *strategies.Rules) int {
	total := len(r.Injections) + len(r.Jams)
	for _, c := range conditions(r) {
		total += max(1, len(c.Factors))
	}
	return total
}

// isWhole reports whether a condition compares a whole number.
func isWhole(c *strategies.Condition) bool {
	if len(c.Factors) != 1 || c.Factors[0].Power != 1 {
		return false
	}
	return c.Factors[0].Feature < game.Contention1 || c.Factors[0].Feature > game.VictimChance2
}

// canonical returns the one spelling of a strategy, so that the cache knows it again. Conditions
// whose answers last longest come first, which lets the engine ask less often.
func canonical(r *strategies.Rules) *strategies.Rules {
	r = clone(r)
	for _, when := range clauses(r) {
		for i := range *when {
			tidy(&(*when)[i])
		}
		slices.SortFunc(*when, compareConditions)
		*when = nilIfEmpty(slices.CompactFunc(*when, func(a, b strategies.Condition) bool { return compareConditions(a, b) == 0 }))
	}
	compareJams := func(a, b strategies.JamRule) int {
		return cmp.Or(a.Channel-b.Channel, slices.CompareFunc(a.When, b.When, compareConditions))
	}
	slices.SortFunc(r.Jams, compareJams)
	r.Jams = nilIfEmpty(slices.CompactFunc(r.Jams, func(a, b strategies.JamRule) bool { return compareJams(a, b) == 0 }))
	r.Injections = nilIfEmpty(r.Injections)
	return r
}

func nilIfEmpty[T any](list []T) []T {
	if len(list) == 0 {
		return nil
	}
	return list
}

func tidy(c *strategies.Condition) {
	slices.SortFunc(c.Factors, func(a, b strategies.Factor) int {
		return cmp.Or(cmp.Compare(math.Copysign(1, b.Power), math.Copysign(1, a.Power)), cmp.Compare(a.Feature, b.Feature))
	})
	if len(c.Factors) == 1 && c.Factors[0].Power != 1 && c.Value > 0 {
		power := c.Factors[0].Power
		c.Factors[0].Power, c.Value = 1, math.Pow(c.Value, 1/power)
		if power < 0 {
			c.Is = opposite(c.Is)
		}
	}
	c.Value = min(max(c.Value, -1e100), 1e100)
	switch {
	case c.Until > 0:
		c.Factors, c.Value = nil, math.Round(min(c.Value, game.MaxCount))
	case len(c.Factors) == 0:
		c.Factors, c.Value = nil, number.Round(min(c.Value, 1), 3)
	case !isWhole(c):
		c.Value = number.Round(c.Value, 3)
	case c.Is == strategies.Below:
		c.Is, c.Value = strategies.AtMost, math.Ceil(c.Value)-1
	case c.Is == strategies.Above:
		c.Is, c.Value = strategies.AtLeast, math.Floor(c.Value)+1
	default:
		c.Value = math.Round(c.Value)
	}
}

// opposite mirrors a comparison: below becomes above.
func opposite(is strategies.Comparison) strategies.Comparison { return strategies.Above - is }

func compareConditions(a, b strategies.Condition) int {
	lastFeature := func(c strategies.Condition) (last game.Feature) {
		for _, f := range c.Factors {
			last = max(last, f.Feature)
		}
		return last
	}
	compareFactors := func(a, b strategies.Factor) int {
		return cmp.Or(cmp.Compare(a.Feature, b.Feature), cmp.Compare(a.Power, b.Power))
	}
	return cmp.Or(cmp.Compare(lastFeature(a), lastFeature(b)), slices.CompareFunc(a.Factors, b.Factors, compareFactors),
		cmp.Compare(a.Modulo, b.Modulo), cmp.Compare(a.Until, b.Until), cmp.Compare(a.Is, b.Is), cmp.Compare(a.Value, b.Value))
}
