package report

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

// The colours of Okabe and Ito, which colour-blind readers can tell apart.
var (
	blue, orange, green, red = rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xd55e00)
	purple, sky, grey, pale  = rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x555555), rgb(0xe8e8e8)
	palette                  = []color.Color{blue, orange, green, red, purple, sky, grey}
)

func rgb(code uint32) color.Color {
	return color.RGBA{uint8(code >> 16), uint8(code >> 8), uint8(code), 255}
}

// Figure is one or more charts, stacked, with a legend above each.
type Figure struct {
	// Kind names the figure in file names.
	Kind, Caption string
	charts        []*chart
}

// chart is a plot that takes any numbers: what its axes cannot show is left out.
type chart struct {
	*plot.Plot
	logX, logY bool
	height     vg.Length
	legend     []legendEntry
}

type legendEntry struct {
	label string
	thumb plot.Thumbnailer
}

const figureWidth = 420

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9.5}

// label makes a user's text fit for a figure. XML has no way to write control characters.
func label(raw string) string {
	return strings.Map(func(r rune) rune {
		if r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, names.Clip(text.Printable(raw)))
}

func newChart(x, y string, logX, logY bool) *chart {
	c := &chart{Plot: plot.New(), logX: logX, logY: logY, height: 240}
	for axis, name := range map[*plot.Axis]string{&c.X: x, &c.Y: y} {
		axis.Label.Text, axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Padding = label(name), sans, sans, 3
		axis.Tick.Marker = ticks{}
	}
	if logX {
		c.X.Scale, c.X.Tick.Marker = plot.LogScale{}, ticks{log: true}
	}
	if logY {
		c.Y.Scale, c.Y.Tick.Marker = plot.LogScale{}, ticks{log: true}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = pale, pale
	c.Add(grid)
	return c
}

func drawable(x float64, log bool) bool { return math.Abs(x) < 1e300 && (!log || x > 1e-300) }

func (c *chart) visible(points plotter.XYs) plotter.XYs {
	return slices.DeleteFunc(slices.Clone(points), func(p plotter.XY) bool { return !drawable(p.X, c.logX) || !drawable(p.Y, c.logY) })
}

func (c *chart) name(text string, thumb plot.Thumbnailer) {
	if text != "" {
		c.legend = append(c.legend, legendEntry{label(text), thumb})
	}
}

// line draws a line, and returns it for a change of style.
func (c *chart) line(name string, colour color.Color, points plotter.XYs) *plotter.Line {
	l := &plotter.Line{XYs: c.visible(points), LineStyle: draw.LineStyle{Color: colour, Width: 1.3}}
	if len(l.XYs) > 0 {
		c.Add(l)
		c.name(name, l)
	}
	return l
}

func (c *chart) dashed(name string, colour color.Color, points plotter.XYs) {
	l := c.line(name, colour, points)
	l.Dashes, l.Width = []vg.Length{4, 3}, 1
}

// measured is a point with its interval. One that is only a lower bound is drawn as a triangle.
type measured struct {
	x, y, low, high float64
	atLeast         bool
}

func figureAt(x float64, f answer.Figure) measured {
	low, high := f.Typed().Bounds()
	return measured{x, *f.Value, low, high, f.Truncated}
}

// series draws points with their intervals, joined by a line.
func (c *chart) series(name string, colour color.Color, points []measured) {
	var centres plotter.XYs
	for _, p := range points {
		centres = append(centres, plotter.XY{X: p.x, Y: p.y})
		c.line("", colour, plotter.XYs{{X: p.x, Y: p.low}, {X: p.x, Y: p.y}, {X: p.x, Y: p.high}}).Width = 0.8
		c.dot(colour, p)
	}
	c.line(name, colour, centres)
}

func (c *chart) dot(colour color.Color, p measured) *plotter.Scatter {
	dot := &plotter.Scatter{XYs: c.visible(plotter.XYs{{X: p.x, Y: p.y}}), GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: draw.CircleGlyph{}}}
	if p.atLeast {
		dot.Shape, dot.Radius = draw.PyramidGlyph{}, 4
	}
	if len(dot.XYs) > 0 {
		c.Add(dot)
	}
	return dot
}

// settle gives an axis a range that is not empty, and that a log scale can take.
func settle(axis *plot.Axis, log bool) {
	switch {
	case !(axis.Min <= axis.Max):
		axis.Min, axis.Max = 1, 10
	case log && axis.Max < axis.Min*1.01:
		axis.Min, axis.Max = axis.Min/2, axis.Max*2
	case axis.Max-axis.Min <= 1e-9*math.Abs(axis.Max):
		room := max(1e-3*math.Abs(axis.Max), 0.5)
		axis.Min, axis.Max = axis.Min-room, axis.Max+room
	}
}

const legendRow = 13

// layLegend places the entries in rows, draws them if it is given a canvas, and returns their height.
func (c *chart) layLegend(on *draw.Canvas) (height vg.Length) {
	const thumb, left = 16, 40
	style := plottext.Style{Color: color.Black, Font: sans, YAlign: plottext.YCenter, Handler: plot.DefaultTextHandler}
	x := vg.Length(figureWidth)
	for _, entry := range c.legend {
		width := thumb + 16 + style.Width(entry.label)
		if x+width > figureWidth {
			x, height = left, height+legendRow
		}
		if on != nil {
			y := on.Max.Y - height + legendRow/2
			entry.thumb.Thumbnail(&draw.Canvas{Canvas: on.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y - 4}, Max: vg.Point{X: x + thumb, Y: y + 4}}})
			on.FillText(style, vg.Point{X: x + thumb + 4, Y: y + 1}, entry.label)
		}
		x += width
	}
	return height + 6
}

func (f *Figure) size() (width, height vg.Length) {
	for _, c := range f.charts {
		height += c.height + c.layLegend(nil)
	}
	return figureWidth, height
}

func (f *Figure) draw(canvas draw.Canvas) {
	canvas.FillPolygon(color.White, []vg.Point{canvas.Min, {X: canvas.Max.X}, canvas.Max, {Y: canvas.Max.Y}})
	var areas []draw.Canvas
	var left vg.Length
	for _, c := range f.charts {
		settle(&c.X, c.logX)
		settle(&c.Y, c.logY)
		canvas.Max.Y -= c.layLegend(&canvas)
		area := draw.Canvas{Canvas: canvas.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: 2, Y: canvas.Max.Y - c.height + 3}, Max: vg.Point{X: figureWidth - 8, Y: canvas.Max.Y}}}
		areas, left, canvas.Max.Y = append(areas, area), max(left, c.DataCanvas(area).Min.X), canvas.Max.Y-c.height
	}
	for i, c := range f.charts {
		// Stacked charts share their x axis, so their data must start at one place.
		areas[i].Min.X += left - c.DataCanvas(areas[i]).Min.X
		c.Draw(areas[i])
	}
}
