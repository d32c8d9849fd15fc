package engine

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/strategies"
)

// features holds what Eve knows, by game.Feature. Masking an index with featureMask spares its bounds check.
type features [featureMask + 1]float64

const featureMask = 31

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
	for _, rule := range rules.Injections {
		checks, ok := checksOf(rule.When)
		if !ok {
			return nil
		}
		p.injections = append(p.injections, clause{checks: checks, interferes: rule.Kind != strategies.Normal})
	}
	for _, rule := range rules.Jams {
		checks, ok := checksOf(rule.When)
		if !ok {
			return nil
		}
		p.jams = append(p.jams, clause{checks: checks, channels: jammedBy[rule.Channel]})
	}
	return p
}

// jammedBy is indexed by a jam rule's Channel.
var jammedBy = [...]game.Channels{game.BothChannels, game.Channel1, game.Channel2}

// checksOf fails if a condition is a coin.
func checksOf(when []strategies.Condition) (checks []check, ok bool) {
	for _, c := range when {
		if len(c.Factors) == 0 {
			return nil, false
		}
		checks = append(checks, checkOf(c))
	}
	return checks, true
}

func checkOf(c strategies.Condition) check {
	tie := slot.Tie(c.Value)
	k := check{feature: c.Factors[0].Feature, modulo: c.Modulo, factors: c.Factors}
	k.low, k.high = c.Value-tie, c.Value+tie
	k.plain = len(c.Factors) == 1 && c.Factors[0].Power == 1 && c.Modulo == 0
	for _, f := range c.Factors {
		k.reads |= 1 << f.Feature
	}
	infinity := math.Inf(1)
	switch c.Is {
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
		return slot.Remainder(x[k.feature&featureMask], k.modulo)
	}
	above, below := 1.0, 1.0
	for _, f := range k.factors {
		if f.Power > 0 {
			above *= slot.Raise(x[f.Feature&featureMask], f.Power)
		} else {
			below *= slot.Raise(x[f.Feature&featureMask], -f.Power)
		}
	}
	return above / below
}

func (p *program) holds(checks []check, x *features) bool {
	for i := range checks {
		k := &checks[i]
		p.reads |= k.reads
		p.work += workPerCheck
		number := x[k.feature&featureMask]
		if !k.plain {
			number = k.number(x)
			p.work += workPerFactor * int64(len(k.factors))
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
		c := &p.injections[i]
		stock := x[game.Pending]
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
		c := &p.jams[i]
		addsChannel := channels|c.channels != channels
		if addsChannel && p.holds(c.checks, x) {
			channels |= c.channels
		}
	}
	return channels
}
