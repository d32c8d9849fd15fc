package bounds

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/formula"
)

// Shape is the growth that a bound allows, as a formula in n and d. In it lg(x) is max(1, log2(x)).
type Shape string

// ShapeOf is the shape of the protocol's theorem for a metric. A protocol without one gets that of
// theorem 1.2, as a yardstick.
func ShapeOf(p game.Protocol, m game.Metric) Shape {
	info := p.Info()
	energy := cmp.Or(info.EnergyShape, "lg(n)^2 + lg(d)^2")
	switch {
	case m == game.TotalSends:
		return Shape("n*(" + energy + ")")
	case m.CountsSends():
		return Shape(energy)
	}
	return Shape(cmp.Or(info.TimeShape, "n*lg(n) + d"))
}

// At is the shape's value, which must be positive and finite.
func (s Shape) At(n, d int64) (float64, error) {
	value, err := formula.Evaluate(string(s), map[string]float64{"n": float64(n), "d": float64(d)})
	if err != nil {
		return 0, fmt.Errorf("shape: %w", err)
	}
	if !(value > 0) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("the shape %s is %v at n = %d, d = %d; it must be above 0 and finite", s, value, n, d)
	}
	return value, nil
}
