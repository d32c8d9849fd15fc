package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// AddSweep adds the rows of a sweep.
func (p *Page) AddSweep(name string, rows []answer.SweepRow) {
	const maxRows, maxFigures = 2000, 12
	values := map[string]map[string]bool{}
	for _, r := range rows {
		for input, value := range r.Inputs {
			if values[input] == nil {
				values[input] = map[string]bool{}
			}
			values[input][value] = true
		}
	}
	var fixed, varied []string
	for _, input := range slices.Sorted(maps.Keys(values)) {
		if len(values[input]) > 1 {
			varied = append(varied, input)
		} else {
			fixed = append(fixed, input+" = "+slices.Collect(maps.Keys(values[input]))[0])
		}
	}
	s := p.section("Sweep "+name, fmt.Sprintf("%d cells", len(rows)), strings.Join(fixed, ", "))
	s.Table = [][]string{append(slices.Clone(varied), "value", "ratio to the shape", "")}
	byObjective := map[string][]answer.SweepRow{}
	for i, r := range rows {
		var line []string
		for _, input := range varied {
			line = append(line, r.Inputs[input])
		}
		value, ratio := r.Status, ""
		if r.Value != nil {
			objective := cmp.Or(r.Meaning, "mean "+r.Metric)
			if r.Exceeds != nil {
				objective = "P(" + r.Metric + " > threshold)"
			}
			value, byObjective[objective] = r.Typed().Brief(), append(byObjective[objective], r)
		}
		if r.Shape != nil {
			ratio = number.Short(r.Shape.Ratio, 3)
		}
		if i < maxRows {
			s.Table = append(s.Table, append(line, value, ratio, r.Verdict+r.Error))
		}
	}
	if len(rows) > maxRows {
		s.Lead = append(s.Lead, fmt.Sprintf("The table shows the first %d; results.csv has all.", maxRows))
	}
	for _, objective := range slices.Sorted(maps.Keys(byObjective)) {
		if axis := sweepAxis(rows, varied); axis != "" && len(s.Figures) < maxFigures {
			s.Figures = append(s.Figures, sweepFigure(objective, axis, varied, byObjective[objective]))
		}
	}
}

func inputNumber(r answer.SweepRow, input string) float64 {
	x, err := strconv.ParseFloat(r.Inputs[input], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// sweepAxis is the input to plot against: a size if one varies, and else any number.
func sweepAxis(rows []answer.SweepRow, varied []string) string {
	for _, input := range slices.Concat([]string{"n", "t", "d"}, varied) {
		if slices.Contains(varied, input) && !math.IsNaN(inputNumber(rows[0], input)) {
			return input
		}
	}
	return ""
}

// seriesOf groups rows by their other inputs. An input that moves with the axis, as d = n² does,
// goes by its rank among the rows that are otherwise alike.
func seriesOf(rows []answer.SweepRow, axis string, varied []string) (order []string, series map[string][]answer.SweepRow) {
	var labels, followers []string
	for _, input := range varied {
		axes, axesOf := map[string]bool{}, map[string]map[string]bool{}
		for _, r := range rows {
			if axesOf[r.Inputs[input]] == nil {
				axesOf[r.Inputs[input]] = map[string]bool{}
			}
			axes[r.Inputs[axis]], axesOf[r.Inputs[input]][r.Inputs[axis]] = true, true
		}
		follows := slices.ContainsFunc(slices.Collect(maps.Values(axesOf)), func(seen map[string]bool) bool { return len(seen) < len(axes) })
		if input != axis && follows && !math.IsNaN(inputNumber(rows[0], input)) {
			followers = append(followers, input)
		} else if input != axis && len(axesOf) > 1 {
			labels = append(labels, input)
		}
	}
	series, ranks := map[string][]answer.SweepRow{}, map[[2]string]int{}
	for _, r := range rows {
		var parts []string
		for _, input := range labels {
			parts = append(parts, map[bool]string{true: input + " = "}[!math.IsNaN(inputNumber(r, input))]+r.Inputs[input])
		}
		name := strings.Join(parts, ", ")
		at := [2]string{name, r.Inputs[axis]}
		if ranks[at]++; ranks[at] > 1 {
			name += fmt.Sprintf(" (%s no. %d)", strings.Join(followers, ", "), ranks[at])
		}
		if series[name] == nil {
			order = append(order, name)
		}
		series[name] = append(series[name], r)
	}
	return order, series
}

func sweepFigure(objective, axis string, varied []string, rows []answer.SweepRow) *Figure {
	xs := slices.Sorted(func(yield func(float64) bool) {
		for _, r := range rows {
			yield(inputNumber(r, axis))
		}
	})
	hasZero := slices.ContainsFunc(rows, func(r answer.SweepRow) bool { return *r.Value <= 0 })
	logX := xs[0] > 0 && xs[len(xs)-1] >= 8*xs[0]
	c := newChart(axis, objective, logX, logX && !hasZero)
	order, series := seriesOf(rows, axis, varied)
	caption := "The " + objective + " against " + axis + "."
	if len(order) > len(palette) {
		caption += fmt.Sprintf(" Only the first %d of %d series are drawn.", len(palette), len(order))
	}
	for i, name := range order[:min(len(order), len(palette))] {
		part := series[name]
		slices.SortStableFunc(part, func(a, b answer.SweepRow) int { return cmp.Compare(inputNumber(a, axis), inputNumber(b, axis)) })
		var points []measured
		var shape plotter.XYs
		for _, r := range part {
			if points = append(points, figureAt(inputNumber(r, axis), r.Figure)); r.Shape != nil && part[0].Shape != nil {
				shape = append(shape, plotter.XY{X: inputNumber(r, axis), Y: r.Shape.Value * part[0].Shape.Ratio})
			}
		}
		c.series(name, palette[i], points)
		if c.dashed("", palette[i], shape); len(shape) > 0 && i == 0 {
			caption += " Each dashed line is the bound's shape, scaled to the first point."
		}
	}
	if slices.ContainsFunc(rows, func(r answer.SweepRow) bool { return r.Method == files.Sampled || r.Truncated }) {
		caption += intervalsNote
	}
	return &Figure{"growth", caption, []*chart{c}}
}
