package search

import (
	"cmp"
	"fmt"
	"math"
	"time"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// fewestGames are needed to tune a few numbers at the hunt's own size.
const fewestGames = 500

// warnIfStarved says so if the search could pay for few games like its leader's, and what would do.
func (h *hunt) warnIfStarved() {
	const margin = 1.1 // rounding to two digits must not fall short
	paid := h.budget.total
	if h.options.Time > 0 {
		paid = h.budget.spent
	}
	games := max(paid/h.gameWork(h.leader()), math.SmallestNonzeroFloat32)
	if games >= fewestGames || h.exactly != nil || !h.hasChoice() {
		return
	}
	factor := margin * fewestGames / games
	remedy := fmt.Sprintf("--effort %v", number.Round(factor*cmp.Or(h.options.Effort, 1), 2))
	if h.options.Time > 0 {
		const longest = 1000 * time.Hour
		seconds := min(number.Round(factor*h.options.Time.Seconds(), 2), longest.Seconds())
		remedy = fmt.Sprintf("--time %v", time.Duration(math.Ceil(seconds))*time.Second)
	}
	const format = "the search was starved: it could pay for about %.0f games of this size, " +
		"so a much worse strategy may exist; %s would pay for the %d that it needs"
	text := fmt.Sprintf(format, number.Round(games, 2), remedy, fewestGames)
	h.warnings = append(h.warnings, game.Warning{Kind: game.Starved, Text: text})
}
