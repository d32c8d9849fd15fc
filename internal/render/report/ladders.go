package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

const intervalsNote = " Bars are 95% intervals, and a triangle is only a lower bound."

// addGrowth adds the answer of growth.
func (p *Page) addGrowth(g *answer.Growth) {
	s := p.section("Growth of "+g.Metric+" under "+text.Protocol(g.Protocol, g.Params), "Trend: "+g.Trend)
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
		s.Lead = append(s.Lead, text.LadderSummary(l))
	}
	s.Text, s.Figures = text.Render(g), []*Figure{{"growth", "The constant along each ladder. Where the shape is right, it levels off." + intervalsNote, []*chart{c}}}
}

// addConstruction adds the answer of lowerbound.
func (p *Page) addConstruction(r *answer.Construction) {
	s := p.section(r.Name+" against "+text.Protocol(r.Protocol, r.Params), r.Meaning+": "+r.Typed().WithDigits(6))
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
	s.Text, s.Figures = text.Render(r), []*Figure{{"lower-bound", "The construction's constant along its ladder." + intervalsNote, []*chart{c}}}
}

// addTuning adds the answer of tune.
func (p *Page) addTuning(t *answer.Tuning) {
	s := p.section("Tuning: "+text.Title(t.Setting), "Worst "+text.Objective(t.Setting)+" at the best point: "+t.Typed().String())
	name, positive := t.Varied[0], t.Points[0].Params[t.Varied[0]] > 0
	own, other := newChart("", text.Objective(t.Setting), positive, true), newChart(name, "mean "+t.OtherMetric, positive, true)
	var owns, others []measured
	for _, point := range t.Points {
		owns, others = append(owns, figureAt(point.Params[name], point.Figure)), append(others, figureAt(point.Params[name], point.Other))
	}
	own.series("", blue, owns)
	other.series("", orange, others)
	own.height, other.height = 130, 140
	s.Text, s.Figures = text.Render(t), []*Figure{{"tuning", "The worst case found at each value, in both costs." + intervalsNote, []*chart{own, other}}}
}

// addVerification adds the answer of verify.
func (p *Page) addVerification(v *answer.Verification) {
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
		s.Table = append(s.Table, []string{row.ID, row.Verdict, text.Limit(row), row.Says, row.Evidence})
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
