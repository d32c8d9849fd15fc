package report

import (
	"image/color"

	"gonum.org/v1/plot/font"
)

// The colours of Okabe and Ito, which colour-blind readers can tell apart, and two greys.
var (
	blue   = rgb(0x0072b2)
	orange = rgb(0xe69f00)
	green  = rgb(0x009e73)
	red    = rgb(0xd55e00)
	purple = rgb(0xcc79a7)
	sky    = rgb(0x56b4e9)
	grey   = rgb(0x555555)
	pale   = rgb(0xe8e8e8)

	palette = []color.Color{blue, orange, green, red, purple, sky, grey}
)

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9.5}

// Lengths are in points.
const (
	chartHeight = 240
	axisPadding = 3

	lineWidth      = 1.3
	thinLineWidth  = 1
	barWidth       = 0.8
	dash, dashGap  = 4, 3
	dotRadius      = 2.2
	triangleRadius = 4
	ringRadius     = 5.5
)

const opaque = 255

func rgb(code uint32) color.RGBA {
	return color.RGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: opaque}
}

// paletteAt starts over after the last colour.
func paletteAt(i int) color.Color { return palette[i%len(palette)] }
