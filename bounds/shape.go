package bounds

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/format/formula"
)

// Shape is the growth that a bound allows, as a formula in n and d. In it lg(x) is max(1, log2(x)).
type Shape string

// The shapes of theorem 1.2.
const (
	yardstickTime   = "n*lg(n) + d"
	yardstickEnergy = "lg(n)^2 + lg(d)^2"
)

// ShapeOf is the shape of the protocol's theorem for a metric. A protocol without one gets that of
// theorem 1.2, as a yardstick. It is empty for a metric that is neither a time nor a number of sends.
func ShapeOf(p game.Protocol, m game.Metric) Shape {
	info := p.Info()
	energy := cmp.Or(info.EnergyShape, yardstickEnergy)
	traits := metric.Of(m)
	switch {
	case traits.IsTime():
		return Shape(cmp.Or(info.TimeShape, yardstickTime))
	case traits.CountsSends() && traits.Scope == metric.AllNodes:
		return Shape("n*(" + energy + ")")
	case traits.CountsSends():
		return Shape(energy)
	}
	return ""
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
