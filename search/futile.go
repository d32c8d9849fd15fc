package search

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/waits"
)

// futileEffort is the most effort that the samples of a futile hunt are fitted to.
const futileEffort = 0.02

// futility says why no strategy can do better than another, if that is plain before any game.
func (h *hunt) futility() (why game.Warning, isFutile bool) {
	const noSearch = "no search was made, because "
	if len(engine.HorizonWarnings(h.scenario, h.objective)) > 0 {
		return game.Warning{Kind: game.HorizonDecides, Text: noSearch + "the horizon gives every strategy this figure"}, true
	}
	if len(waits.Silence(h.scenario, h.builtin("prefix").rules)) > 0 {
		return game.Warning{Kind: game.NeverSends, Text: noSearch + "no node was seen to send, jammed or not"}, true
	}
	return game.Warning{}, false
}

// skipSearch leaves the batch without jamming in the lead, and little work for measuring it.
func (h *hunt) skipSearch(why game.Warning) {
	h.warnings = append(h.warnings, why)
	h.islands[0].champion = h.calm
	h.budget.total = min(h.budget.total, engine.Budget(futileEffort))
}
