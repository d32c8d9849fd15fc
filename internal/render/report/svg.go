package report

import (
	"bytes"
	"fmt"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas notes the width that the layout gave each text.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// encodeSVG holds each text to its width, since a viewer may draw it in a wider font than it was measured in.
func (f *Figure) encodeSVG() ([]byte, error) {
	const (
		textTag      = "<text "
		measuredFont = "font-family:Liberation Sans;"
		likeFonts    = "font-family:Liberation Sans,Arial,Helvetica,sans-serif;"
	)
	canvas := &svgCanvas{Canvas: vgsvg.New(figureWidth, f.height())}
	f.draw(draw.New(canvas))
	var drawn bytes.Buffer
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return nil, err
	}
	// A user's text is escaped, so it holds no tag.
	pieces := bytes.Split(drawn.Bytes(), []byte(textTag))
	var fitted bytes.Buffer
	fitted.Write(pieces[0])
	for i, piece := range pieces[1:] {
		fmt.Fprintf(&fitted, `%stextLength="%.2f" lengthAdjust="spacingAndGlyphs" `, textTag, canvas.widths[i])
		fitted.Write(bytes.Replace(piece, []byte(measuredFont), []byte(likeFonts), 1))
	}
	return fitted.Bytes(), nil
}
