package report

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math"
	"strings"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// pdfCanvas draws a figure with its text in Unicode. The canvas of gonum's vgpdf has only one code page.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height vg.Length
	// lineWidths has the width of each state that is pushed, and last the present one.
	lineWidths []vg.Length
}

func (f *Figure) encodePDF() ([]byte, error) {
	const family = "LiberationSans"
	height := f.height()
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: figureWidth, Ht: height.Points()}})
	doc.AddUTF8FontFromBytes(family, "", liberationsansregular.TTF)
	doc.AddPage()
	doc.SetFont(family, "", sans.Size.Points())
	canvas := &pdfCanvas{doc: doc, height: height, lineWidths: []vg.Length{0}}
	vg.Initialize(canvas)
	canvas.Push() // fpdf transforms only a pushed state
	f.draw(draw.NewCanvas(canvas, figureWidth, height))
	canvas.Pop()
	var data bytes.Buffer
	err := doc.Output(&data)
	return data.Bytes(), err
}

// place gives a point as fpdf takes it, from the top.
func (c *pdfCanvas) place(p vg.Point) (x, y float64) {
	return p.X.Points(), (c.height - p.Y).Points()
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.lineWidths[len(c.lineWidths)-1] = width
	c.doc.SetLineWidth(width.Points())
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var lengths []float64
	for _, length := range pattern {
		lengths = append(lengths, length.Points())
	}
	c.doc.SetDashPattern(lengths, offset.Points())
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	parts := color.RGBAModel.Convert(colour).(color.RGBA)
	r, g, b := int(parts.R), int(parts.G), int(parts.B)
	c.doc.SetDrawColor(r, g, b)
	c.doc.SetFillColor(r, g, b)
	c.doc.SetTextColor(r, g, b)
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Scale(x, y float64) { c.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Push() {
	c.lineWidths = append(c.lineWidths, c.lineWidths[len(c.lineWidths)-1])
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.lineWidths = c.lineWidths[:len(c.lineWidths)-1]
	c.doc.TransformEnd()
}

// Stroke skips a line of no width, which PDF would draw as a hairline.
func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.lineWidths[len(c.lineWidths)-1] > 0 {
		c.trace(path)
		c.doc.DrawPath("D")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.trace(path)
	c.doc.DrawPath("F")
}

func (c *pdfCanvas) trace(path vg.Path) {
	const degreesInARadian = 180 / math.Pi
	for _, step := range path {
		x, y := c.place(step.Pos)
		switch step.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			radius := step.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, step.Start*degreesInARadian, (step.Start+step.Angle)*degreesInARadian)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetError(errors.New("a PDF figure cannot hold a Bézier curve"))
		}
	}
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetError(errors.New("a PDF figure cannot hold an image"))
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.doc.SetFontSize(face.Font.Size.Points())
	x, y := c.place(at)
	c.doc.Text(x, y, withinFont(face, text))
}

// withinFont puts a box for each character that the font lacks, and for Hebrew, which would run backwards.
func withinFont(face font.Face, text string) string {
	return strings.Map(func(r rune) rune {
		glyph, err := face.Face.GlyphIndex(nil, r)
		if err != nil || glyph == 0 || unicode.Is(unicode.Hebrew, r) {
			return '□'
		}
		return r
	}, norm.NFC.String(text))
}
