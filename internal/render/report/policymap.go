package report

import (
	"image/color"

	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/internal/answer"
)

// jamKinds is what Eve can do in a slot. A cell's colour blends them by their shares.
var jamKinds = [...]struct {
	name   string
	colour color.RGBA
}{
	{"no jam", rgb(0xdcdcdc)},
	{"jams channel 1", blue},
	{"jams channel 2", orange},
	{"jams both", rgb(0x222222)},
}

// jamShares holds a share for each of jamKinds.
type jamShares [len(jamKinds)]float64

// sharesOf takes the two channels' jams as independent.
func sharesOf(cell answer.Cell) jamShares {
	first, second := cell.JamShare(0), cell.JamShare(1)
	return jamShares{(1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second}
}

func (shares jamShares) blend() color.RGBA {
	var r, g, b float64
	for i, kind := range jamKinds {
		r += shares[i] * float64(kind.colour.R)
		g += shares[i] * float64(kind.colour.G)
		b += shares[i] * float64(kind.colour.B)
	}
	return color.RGBA{R: uint8(r), G: uint8(g), B: uint8(b), A: opaque}
}

func policyMap(m *answer.PolicyMap) *Figure {
	c := newChart(linear("slot").ofCounts(), linear("active nodes").ofCounts())
	drawJams(c, m)
	drawInjections(c, m)
	caption := "The solver's policy over the games that occur. A paler cell is jammed in only some of them, " +
		"since the budget left also counts; a blank one is rarely reached."
	return newFigure("policy", caption, c)
}

func drawJams(c *chart, m *answer.PolicyMap) {
	const (
		// The legend names a kind that has more than this share of some cell.
		namedShare = 0.1
		// An outline in its own colour closes the seams between cells.
		outline = 0.3
	)
	var isNamed [len(jamKinds)]bool
	for _, cell := range m.Cells {
		if !m.Reached(cell) || cell.Slots <= 0 {
			continue
		}
		shares := sharesOf(cell)
		for i, share := range shares {
			isNamed[i] = isNamed[i] || share > namedShare
		}
		corner := plotter.XY{X: float64(cell.Slot) - 0.5, Y: float64(cell.Active) - 0.5}
		tile := box(corner, float64(m.SlotStep), float64(m.ActiveStep), shares.blend())
		tile.LineStyle.Color = tile.Color
		tile.LineStyle.Width = outline
		c.Add(tile)
	}
	for i, kind := range jamKinds {
		if isNamed[i] {
			c.name(kind.name, box(plotter.XY{}, 1, 1, kind.colour))
		}
	}
}

func box(corner plotter.XY, width, height float64, fill color.Color) *plotter.Polygon {
	x, y := corner.X, corner.Y
	ring := plotter.XYs{corner, {X: x + width, Y: y}, {X: x + width, Y: y + height}, {X: x, Y: y + height}}
	return &plotter.Polygon{Color: fill, XYs: []plotter.XYs{ring}}
}

func drawInjections(c *chart, m *answer.PolicyMap) {
	const markedRate = 0.25 // nodes a slot
	var dots []*plotter.Scatter
	for _, cell := range m.Cells {
		if m.Reached(cell) && cell.Injected >= markedRate*cell.Slots {
			centre := measured{
				x: float64(cell.Slot) + float64(m.SlotStep-1)/2,
				y: float64(cell.Active) + float64(m.ActiveStep-1)/2,
			}
			dots = append(dots, c.dot(green, centre))
		}
	}
	if len(dots) > 0 {
		c.name("injects", dots[0])
	}
}
