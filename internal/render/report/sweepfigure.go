package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/internal/answer"
)

// sweepSeries is the rows that make one curve.
type sweepSeries struct {
	name string
	rows []answer.SweepRow
}

// sweepFigure plots the rows of one objective along an input.
func sweepFigure(objective, along string, varied []string, rows []answer.SweepRow) *Figure {
	logX := spansWidely(rows, along)
	hasZero := slices.ContainsFunc(rows, func(r answer.SweepRow) bool { return *r.Value <= 0 })
	c := newChart(axis{name: along, log: logX}, axis{name: objective, log: logX && !hasZero})
	caption := "The " + objective + " against " + along + "."
	all := seriesOf(rows, along, varied)
	if len(all) > len(palette) {
		caption += fmt.Sprintf(" Only the first %d of %d series are drawn.", len(palette), len(all))
		all = all[:len(palette)]
	}
	for i, series := range all {
		points, shape := series.curves(along)
		c.series(series.name, palette[i], points)
		c.dashed("", palette[i], shape)
		if i == 0 && len(shape) > 0 {
			caption += " Each dashed line is the bound's shape, scaled to the first point."
		}
	}
	return newFigure("growth", caption, c)
}

// spansWidely reports whether an input's values suit a log scale.
func spansWidely(rows []answer.SweepRow, input string) bool {
	const wideRatio = 8
	var values []float64
	for _, r := range rows {
		values = append(values, inputNumber(r, input))
	}
	lowest := slices.Min(values)
	return lowest > 0 && slices.Max(values) >= wideRatio*lowest
}

// curves gives the series' points in order, and the bound's shape through the first of them.
func (s sweepSeries) curves(along string) (points []measured, shape plotter.XYs) {
	rows := slices.SortedStableFunc(slices.Values(s.rows), func(a, b answer.SweepRow) int {
		return cmp.Compare(inputNumber(a, along), inputNumber(b, along))
	})
	first := rows[0]
	for _, r := range rows {
		x := inputNumber(r, along)
		points = append(points, figureAt(x, r.Figure))
		if r.Shape != nil && first.Shape != nil {
			shape = append(shape, plotter.XY{X: x, Y: r.Shape.Value * first.Shape.Ratio})
		}
	}
	return points, shape
}

// seriesOf groups rows by their other inputs. An input that moves with the axis, as d = n² does,
// goes by its rank among the rows that are otherwise alike.
func seriesOf(rows []answer.SweepRow, along string, varied []string) []sweepSeries {
	labels, followers := classifyInputs(rows, along, varied)
	type place struct{ name, x string }
	ranks := map[place]int{}
	index := map[string]int{}
	var all []sweepSeries
	for _, r := range rows {
		name := seriesName(r, labels)
		at := place{name: name, x: r.Inputs[along]}
		ranks[at]++
		if ranks[at] > 1 {
			name += fmt.Sprintf(" (%s no. %d)", strings.Join(followers, ", "), ranks[at])
		}
		if _, known := index[name]; !known {
			index[name] = len(all)
			all = append(all, sweepSeries{name: name})
		}
		series := &all[index[name]]
		series.rows = append(series.rows, r)
	}
	return all
}

// classifyInputs gives the inputs that tell series apart, and the numbers that move with the axis.
func classifyInputs(rows []answer.SweepRow, along string, varied []string) (labels, followers []string) {
	allXs := map[string]bool{}
	for _, r := range rows {
		allXs[r.Inputs[along]] = true
	}
	for _, input := range varied {
		if input == along {
			continue
		}
		xsOfValue := valueSets{}
		for _, r := range rows {
			xsOfValue.add(r.Inputs[input], r.Inputs[along])
		}
		follows := false
		for _, xs := range xsOfValue {
			follows = follows || len(xs) < len(allXs)
		}
		if follows && isNumber(rows[0], input) {
			followers = append(followers, input)
		} else if len(xsOfValue) > 1 {
			labels = append(labels, input)
		}
	}
	return labels, followers
}

// seriesName names an input only where its value is a number, which would say little alone.
func seriesName(r answer.SweepRow, labels []string) string {
	var parts []string
	for _, input := range labels {
		if isNumber(r, input) {
			parts = append(parts, input+" = "+r.Inputs[input])
		} else {
			parts = append(parts, r.Inputs[input])
		}
	}
	return strings.Join(parts, ", ")
}
