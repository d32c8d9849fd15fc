package figure

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

// shortMarks are the warnings as a table's cell shows them. Other kinds go by their names.
var shortMarks = map[game.WarningKind]string{
	game.HeavyTail:      "heavy tail",
	game.InfiniteMean:   "may be infinite",
	game.NeverSends:     "never sends",
	game.EqualRuns:      "all runs equal",
	game.HorizonDecides: "set by the horizon",
	game.OffPolicy:      "off the policy's table",
}

var notAboutValue = []game.WarningKind{game.Advice, game.UnseenRules, game.UnsureLimit}

// Marks says in a word or two each what limits the trust in the figure, beyond its being a lower bound.
func (f Figure) Marks() []string {
	var marks []string
	kinds := f.WarningKinds()
	for _, kind := range kinds {
		if kind == game.HeavyTail && slices.Contains(kinds, game.InfiniteMean) {
			continue // it goes without saying
		}
		mark, hasWords := shortMarks[kind]
		if !hasWords {
			mark = string(kind)
		}
		marks = append(marks, mark)
	}
	return marks
}

// WarningKinds lists the kinds of the figure's warnings and flags once each. It leaves out those
// that are not about its value.
func (f Figure) WarningKinds() []game.WarningKind {
	var kinds []game.WarningKind
	add := func(kind game.WarningKind, applies bool) {
		if applies && !slices.Contains(kinds, kind) {
			kinds = append(kinds, kind)
		}
	}
	for _, warning := range f.Warnings {
		add(warning.Kind, !slices.Contains(notAboutValue, warning.Kind))
	}
	add(game.InfiniteMean, f.Cutoff.Has(game.CutByInfiniteMean))
	add(game.Unreliable, f.Unreliable)
	add(game.HeavyTail, f.HeavyTail)
	add(game.EqualRuns, f.EqualRuns && !f.Truncated)
	return kinds
}
