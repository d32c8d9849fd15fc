package tune

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// Result is what Run found.
type Result struct {
	// Setting has the best parameters found, and Worst is the worst case there.
	Setting files.Setting
	Worst   figure.Figure
	Ranges  []Range
	// OtherMetric is the other kind of cost, which is also hunted at each point.
	OtherMetric game.Metric
	// Points is sorted by the first range's parameter.
	Points []Point
}

// Point is the worst case found at one choice of parameters.
type Point struct {
	Params map[string]float64
	Worst  figure.Figure
	// Optimal says that no adversary does worse than Worst.
	Optimal bool
	// Other is the worst mean of the other metric, which a strategy of its own reaches.
	Other figure.Figure
	// TiesBest says that the interval overlaps the best point's.
	TiesBest bool
	// Efficient says that no other point is lower in both figures.
	Efficient bool
}

// AtEndOfRange names the parameters whose best value may lie beyond their range.
func (r *Result) AtEndOfRange() []string {
	var names []string
	for _, varied := range r.Ranges {
		best := r.Setting.Params[varied.Name]
		if best == varied.Low || best == varied.High {
			names = append(names, varied.Name)
		}
	}
	return names
}
