package answer

import (
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// Figure is a number together with how far it can be trusted.
type Figure struct {
	// Value is absent only where a command was stopped before it had any.
	Value  *float64 `json:"value,omitempty"`
	Method string   `json:"method,omitempty"`
	StdErr *float64 `json:"stderr,omitempty"`
	// Interval is the 95% interval of a sampled value.
	Interval   *[2]float64 `json:"interval,omitempty"`
	Runs       int64       `json:"runs,omitempty"`
	Unfinished float64     `json:"unfinished"`
	Truncated  bool        `json:"truncated"`
	// Pruned is the probability that an exact computation dropped.
	Pruned    float64 `json:"pruned,omitempty"`
	HeavyTail bool    `json:"heavy_tail,omitempty"`
}

func newFigure(f figure.Figure) Figure {
	if !f.IsMeasured() {
		return Figure{}
	}
	converted := Figure{
		Value:      &f.Value,
		Method:     string(f.Method),
		Runs:       f.Runs,
		Unfinished: f.Unfinished,
		Truncated:  f.Truncated,
		HeavyTail:  f.HeavyTail,
	}
	if f.HasInterval {
		converted.StdErr = &f.StdErr
		converted.Interval = &[2]float64{f.Low, f.High}
	}
	return converted
}

// RecordedFigure converts a witness's result. isTail says that its value is a probability.
func RecordedFigure(r files.Result, isTail bool) Figure {
	f := Figure{
		Value:      &r.Value,
		Method:     r.Method,
		StdErr:     r.StdErr,
		Runs:       r.Runs,
		Unfinished: r.Unfinished,
		Truncated:  r.Truncated,
	}
	if low, high, known := r.Interval(isTail); known {
		f.Interval = &[2]float64{low, high}
	}
	return f
}

// Typed converts the figure back, to compute with it or to write it.
func (f Figure) Typed() figure.Figure {
	if f.Value == nil {
		return figure.Figure{}
	}
	typed := figure.Figure{
		Value:      *f.Value,
		Method:     figure.Method(f.Method),
		Runs:       f.Runs,
		Unfinished: f.Unfinished,
		Truncated:  f.Truncated,
		HeavyTail:  f.HeavyTail,
	}
	if f.StdErr != nil {
		typed.StdErr = *f.StdErr
	}
	if f.Interval != nil {
		typed.HasInterval = true
		typed.Low, typed.High = f.Interval[0], f.Interval[1]
	}
	return typed
}
