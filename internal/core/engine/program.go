package engine

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/strategies"
)

// features holds what Eve knows, by game.Feature. Its length spares the bounds checks.
type features [32]float64

// program is a rule list in a form that can be tested on features without a call to the strategy.
type program struct {
	injections, jams []clause
	// reads is the features that were read since it was last cleared, and work their cost.
	reads slot.Reads
	work  int64
}

// clause is a rule. A jam has channels, and an injection is of normal nodes or of interferers.
type clause struct {
	checks     []check
	channels   game.Channels
	interferes bool
}

// check is a condition: a number must lie from low to high. Unless it is plain, that number is a
// remainder or a product.
type check struct {
	low, high float64
	feature   game.Feature
	reads     slot.Reads
	plain     bool
	modulo    int64
	factors   []strategies.Factor
}

// compile returns nil unless the strategy is a rule list without coins.
func compile(eve game.Strategy) *program {
	rules, ok := eve.(*strategies.Rules)
	if !ok {
		return nil
	}
	p := &program{}
	checksOf := func(when []strategies.Condition) (checks []check) {
		for _, c := range when {
			if ok = ok && len(c.Factors) > 0; ok {
				checks = append(checks, checkOf(c))
			}
		}
		return checks
	}
	for _, rule := range rules.Injections {
		p.injections = append(p.injections, clause{checks: checksOf(rule.When), interferes: rule.Kind != strategies.Normal})
	}
	for _, rule := range rules.Jams {
		channels := [...]game.Channels{game.BothChannels, game.Channel1, game.Channel2}[rule.Channel]
		p.jams = append(p.jams, clause{checks: checksOf(rule.When), channels: channels})
	}
	if !ok {
		return nil
	}
	return p
}

func checkOf(c strategies.Condition) check {
	k := check{low: c.Value - slot.Tie(c.Value), high: c.Value + slot.Tie(c.Value), feature: c.Factors[0].Feature, modulo: c.Modulo, factors: c.Factors}
	k.plain = len(c.Factors) == 1 && c.Factors[0].Power == 1 && c.Modulo == 0
	for _, f := range c.Factors {
		k.reads |= 1 << f.Feature
	}
	switch infinity := math.Inf(1); c.Is {
	case strategies.Below:
		k.low, k.high = -infinity, math.Nextafter(k.low, -infinity)
	case strategies.AtMost:
		k.low = -infinity
	case strategies.AtLeast:
		k.high = infinity
	case strategies.Above:
		k.low, k.high = math.Nextafter(k.high, infinity), infinity
	}
	return k
}

func (k *check) number(x *features) float64 {
	if k.modulo > 0 {
		return slot.Remainder(x[k.feature&31], k.modulo)
	}
	above, below := 1.0, 1.0
	for _, f := range k.factors {
		if f.Power > 0 {
			above *= slot.Raise(x[f.Feature&31], f.Power)
		} else {
			below *= slot.Raise(x[f.Feature&31], -f.Power)
		}
	}
	return above / below
}

func (p *program) holds(checks []check, x *features) bool {
	for i := range checks {
		k := &checks[i]
		p.reads, p.work = p.reads|k.reads, p.work+3
		number := x[k.feature&31]
		if !k.plain {
			number, p.work = k.number(x), p.work+4*int64(len(k.factors))
		}
		if !(number >= k.low && number <= k.high) {
			return false
		}
	}
	return true
}

// injects reports whether any node that Eve still has would come.
func (p *program) injects(x *features) bool {
	for i := range p.injections {
		c, stock := &p.injections[i], x[game.Pending]
		if c.interferes {
			stock = x[game.PendingInterferers]
		}
		if stock > 0 && p.holds(c.checks, x) {
			return true
		}
	}
	return false
}

func (p *program) jam(x *features) (channels game.Channels) {
	for i := range p.jams {
		if c := &p.jams[i]; channels|c.channels != channels && p.holds(c.checks, x) {
			channels |= c.channels
		}
	}
	return channels
}
