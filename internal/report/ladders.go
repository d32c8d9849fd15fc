package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/files"
)

const intervalsNote = " Bars are 95% intervals, and a triangle is only a lower bound."

// AddGrowth adds the answer of growth.
func (p *Page) AddGrowth(g *answer.Growth) {
	s := p.section("Growth of "+g.Metric+" under "+answer.Protocol(g.Protocol, g.Params), "Trend: "+g.Trend)
	c := newChart("n, or d where n is fixed", "90% quantile / ("+g.Shape+")", true, true)
	for i, l := range g.Ladders {
		var points []measured
		for _, r := range l.Rungs {
			x := r.N
			if l.Rungs[0].N == l.Rungs[len(l.Rungs)-1].N {
				x = r.D
			}
			points = append(points, measured{float64(x), r.Constant.Value, r.Constant.Low, *cmp.Or(r.Constant.High, &r.Constant.Value), r.Constant.High == nil})
		}
		c.series(l.Name+" ("+l.Trend+")", palette[i%len(palette)], points)
		s.Lead = append(s.Lead, l.Name+": "+l.Summary())
	}
	s.Text, s.Figures = g.Text(), []*Figure{{"growth", "The constant along each ladder. Where the shape is right, it levels off." + intervalsNote, []*chart{c}}}
}

// AddConstruction adds the answer of lowerbound.
func (p *Page) AddConstruction(r *answer.Construction) {
	s := p.section(r.Name+" against "+answer.Protocol(r.Protocol, r.Params), r.Meaning+": "+r.Shown(6))
	c := newChart(r.SizeName, r.Fitted, true, false)
	var points []measured
	for _, in := range r.Ladder {
		ratio, margin := in.Quantity/in.Shape, 0.0
		if in.Interval != nil && *in.Value == in.Quantity {
			margin = (in.Interval[1] - in.Quantity) / in.Shape
		}
		points = append(points, measured{float64(in.Size), ratio, ratio - margin, ratio + margin, in.Truncated})
	}
	c.series("", blue, points)
	c.Y.Min = 0
	s.Text, s.Figures = r.Text(), []*Figure{{"lower-bound", "The construction's constant along its ladder." + intervalsNote, []*chart{c}}}
}

// AddTuning adds the answer of tune.
func (p *Page) AddTuning(t *answer.Tuning) {
	s := p.section("Tuning: "+answer.Title(t.Setting), "Worst "+answer.Objective(t.Setting)+" at the best point: "+t.Figure.String())
	name, positive := t.Varied[0], t.Points[0].Params[t.Varied[0]] > 0
	own, other := newChart("", answer.Objective(t.Setting), positive, true), newChart(name, "mean "+t.OtherMetric, positive, true)
	var owns, others []measured
	for _, point := range t.Points {
		owns, others = append(owns, figureAt(point.Params[name], point.Figure)), append(others, figureAt(point.Params[name], point.Other))
	}
	own.series("", blue, owns)
	other.series("", orange, others)
	own.height, other.height = 130, 140
	s.Text, s.Figures = t.Text(), []*Figure{{"tuning", "The worst case found at each value, in both costs." + intervalsNote, []*chart{own, other}}}
}

// AddVerification adds the answer of verify.
func (p *Page) AddVerification(v *answer.Verification) {
	verdicts := map[string]int{}
	s := p.section("The paper's statements", "")
	s.Table = [][]string{{"statement", "verdict", "seen, pinned", "what it says", "evidence"}}
	c := newChart("largest ratio seen / pinned constant", "", false, false)
	var marks plot.ConstantTicks
	for _, row := range slices.Backward(v.Statements) {
		if row.Measured != nil && row.Constant != nil && !row.Lower {
			marks = append(marks, plot.Tick{Value: float64(len(marks)), Label: label(row.ID)})
			c.dot(blue, measured{x: *row.Measured / *row.Constant, y: float64(len(marks) - 1)}).Radius = 3
		}
	}
	for _, row := range v.Statements {
		s.Table = append(s.Table, []string{row.ID, row.Verdict, row.Limit(), row.Says, row.Evidence})
		if verdicts[row.Verdict]++; row.Finding != "" {
			s.Lead = append(s.Lead, "Finding, "+row.ID+": "+row.Finding)
		}
	}
	var counts []string
	for _, verdict := range slices.Sorted(maps.Keys(verdicts)) {
		counts = append(counts, fmt.Sprint(verdicts[verdict], " ", verdict))
	}
	s.Lead[0] = strings.Join(counts, ", ")
	c.dashed("the pinned constant", red, plotter.XYs{{X: 1, Y: -0.5}, {X: 1, Y: float64(len(marks)) - 0.5}})
	c.X.Min, c.X.Max, c.Y.Tick.Marker, c.height = 0, max(c.X.Max, 1.1), marks, 320
	s.Figures = []*Figure{{"statements", "How close the attacks came to each upper bound. The bounds of lemmas 2.1 and 2.3 have no margin: 1 means tight.", []*chart{c}}}
}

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
			value, byObjective[objective] = r.Brief(), append(byObjective[objective], r)
		}
		if r.Shape != nil {
			ratio = answer.Short(r.Shape.Ratio, 3)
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
