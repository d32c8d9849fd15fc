package report

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/render/text"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// chart is a plot that takes any numbers: what its axes cannot show is left out.
type chart struct {
	*plot.Plot
	logX, logY bool
	height     vg.Length
	legend     []legendEntry
	// hasBars, hasTriangles, hasWeights and marks are what the caption must explain.
	hasBars, hasTriangles, hasWeights bool
	marks                             []string
}

type legendEntry struct {
	label string
	thumb plot.Thumbnailer
}

// axis describes an axis of a new chart.
type axis struct {
	name string
	log  bool
	// whole is for a count, which has no marks at fractions.
	whole bool
}

func linear(name string) axis { return axis{name: name} }

func logarithmic(name string) axis { return axis{name: name, log: true} }

func (a axis) ofCounts() axis {
	a.whole = true
	return a
}

func (a axis) applyTo(drawn *plot.Axis) {
	drawn.Label.Text = label(a.name)
	drawn.Label.TextStyle.Font = sans
	drawn.Tick.Label.Font = sans
	drawn.Tick.Marker = ticks{log: a.log, whole: a.whole}
	drawn.Padding = axisPadding
	if a.log {
		drawn.Scale = plot.LogScale{}
	}
}

// label makes a user's text fit for a figure. XML has no way to write control characters.
func label(raw string) string {
	return strings.Map(func(r rune) rune {
		if r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, names.Clip(text.Printable(raw)))
}

func newChart(x, y axis) *chart {
	c := &chart{Plot: plot.New(), logX: x.log, logY: y.log, height: chartHeight}
	x.applyTo(&c.X)
	y.applyTo(&c.Y)
	grid := plotter.NewGrid()
	grid.Vertical.Color = pale
	grid.Horizontal.Color = pale
	c.Add(grid)
	return c
}

func drawable(x float64, log bool) bool {
	const largest, smallestOnLogScale = 1e300, 1e-300
	return math.Abs(x) < largest && (!log || x > smallestOnLogScale)
}

func (c *chart) visible(points plotter.XYs) plotter.XYs {
	return slices.DeleteFunc(slices.Clone(points), func(p plotter.XY) bool {
		return !drawable(p.X, c.logX) || !drawable(p.Y, c.logY)
	})
}

// name adds an entry to the legend, unless the name is empty.
func (c *chart) name(name string, thumb plot.Thumbnailer) {
	if name != "" {
		c.legend = append(c.legend, legendEntry{label: fitLegend(label(name)), thumb: thumb})
	}
}

// line draws a line, and returns it for a change of style.
func (c *chart) line(name string, colour color.Color, points plotter.XYs) *plotter.Line {
	l := &plotter.Line{XYs: c.visible(points), LineStyle: draw.LineStyle{Color: colour, Width: lineWidth}}
	if len(l.XYs) > 0 {
		c.Add(l)
		c.name(name, l)
	}
	return l
}

func (c *chart) dashed(name string, colour color.Color, points plotter.XYs) {
	l := c.line(name, colour, points)
	l.Dashes = []vg.Length{dash, dashGap}
	l.Width = thinLineWidth
}

// steps draws a line that keeps each value until the next point.
func (c *chart) steps(name string, colour color.Color, points plotter.XYs) {
	l := c.line(name, colour, points)
	l.StepStyle = plotter.PostStep
}

// measured is a point with its interval. One that is only a lower bound is drawn as a triangle.
type measured struct {
	x, y, low, high   float64
	atLeast, weighted bool
	// marks limit the trust in the point, which is then drawn as a ring.
	marks []string
}

// figureAt takes a figure that has a value.
func figureAt(x float64, f answer.Figure) measured { return typedAt(x, f.Typed()) }

func typedAt(x float64, f figure.Figure) measured {
	low, high := f.Bounds()
	return measured{x: x, y: f.Value, low: low, high: high, atLeast: f.Truncated, weighted: f.Weighted, marks: f.Marks()}
}

// series draws points with their intervals, joined by a line.
func (c *chart) series(name string, colour color.Color, points []measured) {
	var centres plotter.XYs
	for _, p := range points {
		centre := plotter.XY{X: p.x, Y: p.y}
		centres = append(centres, centre)
		bar := c.line("", colour, plotter.XYs{{X: p.x, Y: p.low}, centre, {X: p.x, Y: p.high}})
		bar.Width = barWidth
		c.hasBars = c.hasBars || p.low < p.high
		c.dot(colour, p)
	}
	c.line(name, colour, centres)
}

// dot draws a point without its interval, and returns it for a change of style.
func (c *chart) dot(colour color.Color, p measured) *plotter.Scatter {
	style := draw.GlyphStyle{Color: colour, Radius: dotRadius, Shape: draw.CircleGlyph{}}
	c.hasWeights = c.hasWeights || p.weighted
	if p.atLeast {
		style = draw.GlyphStyle{Color: colour, Radius: triangleRadius, Shape: draw.PyramidGlyph{}}
		c.hasTriangles = true
	}
	if len(p.marks) > 0 {
		c.ring(colour, p)
	}
	dot := &plotter.Scatter{XYs: c.visible(plotter.XYs{{X: p.x, Y: p.y}}), GlyphStyle: style}
	if len(dot.XYs) > 0 {
		c.Add(dot)
	}
	return dot
}

// ring draws a ring around a point that has marks.
func (c *chart) ring(colour color.Color, p measured) {
	style := draw.GlyphStyle{Color: colour, Radius: ringRadius, Shape: draw.RingGlyph{}}
	ring := &plotter.Scatter{XYs: c.visible(plotter.XYs{{X: p.x, Y: p.y}}), GlyphStyle: style}
	if len(ring.XYs) > 0 {
		c.Add(ring)
		c.marks = append(c.marks, p.marks...)
	}
}

// explainSymbols is the end of a caption. It names only the symbols that the charts show.
func explainSymbols(charts []*chart) (sentences string) {
	var marks []string
	for _, c := range charts {
		marks = append(marks, c.marks...)
	}
	if slices.ContainsFunc(charts, func(c *chart) bool { return c.hasBars }) {
		sentences += " Bars are 95% intervals."
	}
	if slices.ContainsFunc(charts, func(c *chart) bool { return c.hasTriangles }) {
		sentences += " A triangle is only a lower bound."
	}
	if slices.ContainsFunc(charts, func(c *chart) bool { return c.hasWeights }) {
		sentences += " Rare tails are weighted estimates, whose upper limits are not guaranteed."
	}
	if len(marks) > 0 {
		slices.Sort(marks)
		sentences += " A ringed point carries a warning: " + strings.Join(slices.Compact(marks), "; ") + "."
	}
	return sentences
}

// settle gives an axis a range that is not empty, and that a log scale can take.
func settle(a *plot.Axis, log bool) {
	const (
		leastRatio = 1.01
		// A range within this share of its values counts as a point, and gets room on both sides.
		pointLike            = 1e-9
		roomShare, leastRoom = 1e-3, 0.5
	)
	hasData := a.Min <= a.Max
	switch {
	case !hasData:
		a.Min, a.Max = 1, 10
	case log && a.Max < a.Min*leastRatio:
		a.Min /= 2
		a.Max *= 2
	case a.Max-a.Min <= pointLike*math.Abs(a.Max):
		room := max(roomShare*math.Abs(a.Max), leastRoom)
		a.Min -= room
		a.Max += room
	}
}
