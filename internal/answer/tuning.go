package answer

import (
	"fmt"

	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/study/tune"
)

// Tuning is the answer of tune. Its params are the best found, and its value the worst case there.
type Tuning struct {
	Head
	files.Setting
	Figure
	Varied      []string      `json:"varied"`
	OtherMetric string        `json:"other_metric"`
	Points      []TuningPoint `json:"points"`
}

// TuningPoint is the worst case found at one choice of parameters.
type TuningPoint struct {
	Params map[string]float64 `json:"params"`
	Figure
	Optimal bool `json:"optimal"`
	// Other is the worst mean of the other metric, which a strategy of its own reaches.
	Other Figure `json:"other"`
	// TiesBest says that the interval overlaps the best point's.
	TiesBest bool `json:"ties_best"`
	// Efficient says that no other point is lower in both figures.
	Efficient bool `json:"efficient"`
}

// NewTuning converts the result of tuning.
func NewTuning(r *tune.Result) *Tuning {
	isTail := r.Setting.Exceeds != nil
	t := &Tuning{
		Head:        HeadOf("tune"),
		Setting:     r.Setting,
		Figure:      newFigure(r.Worst).WithEstimator(isTail),
		OtherMetric: r.OtherMetric.String(),
	}
	for _, varied := range r.Ranges {
		t.Varied = append(t.Varied, varied.Name)
	}
	for _, name := range r.AtEndOfRange() {
		t.Notes = append(t.Notes, fmt.Sprintf("the best %s lies at an end of its range; widen that with --vary", name))
	}
	for _, p := range r.Points {
		t.Points = append(t.Points, TuningPoint{
			Params:    p.Params,
			Figure:    newFigure(p.Worst).WithEstimator(isTail),
			Optimal:   p.Optimal,
			Other:     newFigure(p.Other),
			TiesBest:  p.TiesBest,
			Efficient: p.Efficient,
		})
	}
	return t
}
