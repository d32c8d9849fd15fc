package text

import (
	"math"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const (
	// A histogram has up to bulkBars bars over the bulk of a distribution, and one for each end.
	bulkBars = 20
	// lowEnd and highEnd are the most probability outside the bulk.
	lowEnd, highEnd = 1e-4, 1e-3
	longestBar      = 40
)

// summaryOfDistribution gives the rows that stand under the headline.
func summaryOfDistribution(g *answer.Game) (rows [][]string) {
	if len(g.Distribution) == 0 {
		return nil
	}
	if g.Exceeds != nil {
		rows = append(rows, []string{"mean", g.Mean.Typed().Marked()})
	}
	var quantiles []string
	for _, level := range knownLevels(g.Quantiles) {
		quantiles = append(quantiles, percent(level, 4)+": "+count(g.Quantiles[answer.QuantileKey(level)]))
	}
	if len(quantiles) > 0 {
		rows = append(rows, []string{"quantiles", strings.Join(quantiles, "   ")})
	}
	return rows
}

func (p *page) distribution(g *answer.Game) {
	if len(g.Distribution) == 0 {
		return
	}
	if g.Mean.Truncated {
		p.heading("Distribution, with the games that were cut off at their cost until then:")
	} else {
		p.heading("Distribution:")
	}
	p.histogram(barsOf(g.Distribution))
}

// bar joins neighbouring values of a distribution.
type bar struct {
	from, to           int64
	probability, above float64
}

func barsOf(all []answer.Chance) []bar {
	first := slices.IndexFunc(all, func(c answer.Chance) bool { return c.Above < 1-lowEnd })
	last := slices.IndexFunc(all, func(c answer.Chance) bool { return c.Above < highEnd })
	low, high := all[first].Value, all[last].Value
	width := (high-low)/bulkBars + 1
	// The low end has place 0, and the bulk starts at place 1.
	placeOfHighEnd := (high-low)/width + 2
	var bars []bar
	previous := int64(-1)
	for _, c := range all {
		place := min(max(c.Value-low+width, 0)/width, placeOfHighEnd)
		if place != previous {
			bars = append(bars, bar{from: c.Value})
			previous = place
		}
		b := &bars[len(bars)-1]
		b.to = c.Value
		b.probability += c.Probability
		b.above = c.Above
	}
	return bars
}

func (p *page) histogram(bars []bar) {
	var highest float64
	for _, b := range bars {
		highest = max(highest, b.probability)
	}
	rows := [][]string{{"value", "probability", "above", ""}}
	for _, b := range bars {
		drawn := strings.Repeat("#", int(math.Round(longestBar*b.probability/highest)))
		values := rangeText(b.from, b.to)
		rows = append(rows, []string{values, number.Short(b.probability, 3), number.Short(b.above, 3), drawn})
	}
	p.table(rows)
}
