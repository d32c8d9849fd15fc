package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/stats"
)

// duel sets a challenger against the strategy that it would replace.
type duel struct {
	challenger, holder *candidate
	// handicap is added to the challenger's score. It is negative for a more complicated one.
	handicap float64
	// lead is the challenger's margin, handicap included, once it has won.
	lead float64
	won  bool
}

// margin is the paired difference of two candidates on some legs.
func margin(a, b *candidate, legs []int) (m stats.Moments) {
	for _, i := range legs {
		for block, score := range a.legs[i].scores {
			m.Add(score-b.legs[i].scores[block], 1)
		}
	}
	return m
}

// race settles duels on the given legs. It doubles the legs of the duels that are still open, so
// that the games go to the close calls.
func (a *arena) race(ctx context.Context, duels []*duel, legs []int) error {
	open := slices.Clone(duels)
	for played := min(2, len(legs)); len(open) > 0; played = min(2*played, len(legs)) {
		var field []*candidate
		for _, d := range open {
			field = append(field, d.challenger, d.holder)
		}
		if err := a.play(ctx, field, legs[:played]); err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(d *duel) bool {
			m := margin(d.challenger, d.holder, legs[:played])
			d.lead = m.Mean + d.handicap
			if played == len(legs) {
				d.won = d.lead > 0.5*m.StdErr()
				return true
			}
			// Most challengers are worse, so a doubt is enough to drop one.
			return d.lead+0.5*m.StdErr() <= 0
		})
	}
	return nil
}

// rank returns the best of a field, best first, by playing twice as long with the better half.
func (a *arena) rank(ctx context.Context, field []*candidate, keep, firstLegs, lastLegs int) ([]*candidate, error) {
	field = slices.Clone(field)
	for legs := firstLegs; ; legs = min(2*legs, lastLegs) {
		if err := a.play(ctx, field, firstOf(legs)); err != nil {
			return nil, err
		}
		field = sortedDistinct(field, legs)
		if legs >= lastLegs {
			return field[:min(keep, len(field))], nil
		}
		field = field[:min(len(field), max(keep, len(field)*2/5))]
	}
}

// sortedDistinct sorts by the score on the first legs. Of candidates that played those games
// alike, it keeps the simplest.
func sortedDistinct(field []*candidate, legs int) []*candidate {
	scores := map[*candidate]float64{}
	for _, c := range field {
		scores[c] = c.scoreOn(legs)
	}
	slices.SortStableFunc(field, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(scores[b], scores[a]), size(a.rules)-size(b.rules))
	})
	return slices.CompactFunc(field, func(a, b *candidate) bool { return scores[a] == scores[b] })
}

func (c *candidate) scoreOn(legs int) (score float64) {
	for i := range legs {
		score += c.legs[i].score() / float64(legs)
	}
	return score
}

func firstOf(legs int) []int {
	first := make([]int, legs)
	for i := range first {
		first[i] = i
	}
	return first
}
