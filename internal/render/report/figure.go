package report

import (
	"bytes"
	"html/template"
	"image/color"

	"gonum.org/v1/plot"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths are in points.
const (
	figureWidth  = 420
	leftMargin   = 2
	rightMargin  = 8
	bottomMargin = 3

	legendIndent = 40
	legendRow    = 13
	belowLegend  = 6
	// An entry of a legend is a thumbnail, a gap, its label, and a wider gap.
	thumbWidth, thumbHeight = 16, 8
	beforeLabel, afterLabel = 4, 12
)

// Figure is one or more charts, stacked, with a legend above each.
type Figure struct {
	// Kind names the figure in file names.
	Kind, Caption string
	charts        []*chart
}

func newFigure(kind, caption string, charts ...*chart) *Figure {
	return &Figure{Kind: kind, Caption: caption + explainSymbols(charts), charts: charts}
}

// SVG is the figure as markup. The SVG writer escapes all text.
func (f *Figure) SVG() (template.HTML, error) {
	data, err := f.encodeSVG()
	afterProlog := max(0, bytes.Index(data, []byte("<svg")))
	return template.HTML(data[afterProlog:]), err
}

func (f *Figure) encode(format string) ([]byte, error) {
	if format == "pdf" {
		return f.encodePDF()
	}
	return f.encodeSVG()
}

func (f *Figure) height() vg.Length {
	var height vg.Length
	for _, c := range f.charts {
		_, legendHeight := c.layLegend()
		height += c.height + legendHeight
	}
	return height
}

func (f *Figure) draw(canvas draw.Canvas) {
	canvas.FillPolygon(color.White, []vg.Point{canvas.Min, {X: canvas.Max.X}, canvas.Max, {Y: canvas.Max.Y}})
	var areas []draw.Canvas
	var dataLeft vg.Length
	top := canvas.Max.Y
	for _, c := range f.charts {
		settle(&c.X, c.logX)
		settle(&c.Y, c.logY)
		top -= c.drawLegend(canvas, top)
		area := part(canvas,
			vg.Point{X: leftMargin, Y: top - c.height + bottomMargin},
			vg.Point{X: figureWidth - rightMargin, Y: top})
		areas = append(areas, area)
		dataLeft = max(dataLeft, c.DataCanvas(area).Min.X)
		top -= c.height
	}
	for i, c := range f.charts {
		// Stacked charts share their x axis, so their data must start at one place.
		areas[i].Min.X += dataLeft - c.DataCanvas(areas[i]).Min.X
		c.Draw(areas[i])
	}
}

// part is the rectangle of a canvas between two corners.
func part(canvas draw.Canvas, low, high vg.Point) draw.Canvas {
	return draw.Canvas{Canvas: canvas.Canvas, Rectangle: vg.Rectangle{Min: low, Max: high}}
}

var legendStyle = plottext.Style{
	Color:   color.Black,
	Font:    sans,
	YAlign:  plottext.YCenter,
	Handler: plot.DefaultTextHandler,
}

// fitLegend takes the middle out of a label that is wider than a row. Labels often differ only at one end.
func fitLegend(label string) string {
	const room = figureWidth - legendIndent - thumbWidth - beforeLabel - rightMargin
	letters := []rune(label)
	for kept := len(letters) / 2; legendStyle.Width(label) > room; kept-- {
		label = string(letters[:kept]) + "…" + string(letters[len(letters)-kept:])
	}
	return label
}

// legendPlace is where an entry starts, and how far the foot of its row is below the legend's top.
type legendPlace struct{ x, depth vg.Length }

// layLegend places the entries in rows.
func (c *chart) layLegend() (places []legendPlace, height vg.Length) {
	next := legendPlace{x: figureWidth} // so that the first entry opens a row
	for _, entry := range c.legend {
		width := thumbWidth + beforeLabel + afterLabel + legendStyle.Width(entry.label)
		if next.x+width > figureWidth {
			next = legendPlace{x: legendIndent, depth: next.depth + legendRow}
		}
		places = append(places, next)
		next.x += width
	}
	return places, next.depth + belowLegend
}

// drawLegend draws the legend from top down, and returns its height.
func (c *chart) drawLegend(canvas draw.Canvas, top vg.Length) vg.Length {
	places, height := c.layLegend()
	for i, entry := range c.legend {
		x := places[i].x
		y := top - places[i].depth + legendRow/2
		thumb := part(canvas, vg.Point{X: x, Y: y - thumbHeight/2}, vg.Point{X: x + thumbWidth, Y: y + thumbHeight/2})
		entry.thumb.Thumbnail(&thumb)
		canvas.FillText(legendStyle, vg.Point{X: x + thumbWidth + beforeLabel, Y: y + 1}, entry.label)
	}
	return height
}
