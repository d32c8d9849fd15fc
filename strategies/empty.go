package strategies

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

// The engines give an empty system one node if no rule injects any. No rule shows that, so the words must.

const intoEmptyWords = "inject 1 node whenever the system is empty"

// outlook is what can be said of a condition or a rule in an empty system, whatever the game so far.
type outlook int

const (
	neverHolds outlook = iota
	mayHold
	surelyHolds
)

// emptySystemInWords tells what becomes of an empty system, unless one of the rules surely serves it.
func (r *Rules) emptySystemInWords() (words string, needed bool) {
	words = intoEmptyWords
	for _, rule := range r.Injections {
		chance := surelyHolds
		for _, c := range rule.When {
			chance = min(chance, c.inEmptySystem())
		}
		if chance == surelyHolds && rule.Kind == Normal {
			return "", false
		}
		if chance != neverHolds {
			words = "otherwise, " + intoEmptyWords
		}
	}
	return words, true
}

// inEmptySystem decides a condition where a feature that is 0 without nodes settles it.
func (c Condition) inEmptySystem() outlook {
	isOpen := func(f Factor) bool { return !isZeroWithoutNodes(f.Feature) && !isPositiveBeforeArrival(f.Feature) }
	isZero := func(f Factor) bool { return isZeroWithoutNodes(f.Feature) }
	if c.validate() != nil || slices.ContainsFunc(c.Factors, isOpen) || !slices.ContainsFunc(c.Factors, isZero) {
		return mayHold
	}
	if holds, _ := c.test(emptyView{}); holds {
		return surelyHolds
	}
	return neverHolds
}

// meansEmpty reports whether a condition holds just when no node is active.
func (c Condition) meansEmpty() bool {
	isOfActive := slices.Equal(c.Factors, []Factor{{game.Active, 1}}) && c.Modulo == 0
	return isOfActive && c.Is <= Equal && c.accepts(0) && !c.accepts(1)
}

func isZeroWithoutNodes(f game.Feature) bool {
	return f == game.Active || f == game.Interferers || f >= game.Contention1 && f <= game.VictimChance2
}

func isPositiveBeforeArrival(f game.Feature) bool { return f == game.Pending || f == game.Slot }

// emptyView stands for any empty system, in a product that has a factor of 0.
type emptyView struct{}

func (emptyView) Groups() []game.Group { return nil }
func (emptyView) Flip(float64) bool    { return false }

func (emptyView) Get(f game.Feature) float64 {
	if isZeroWithoutNodes(f) {
		return 0
	}
	return 1
}
