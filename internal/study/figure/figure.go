// Package figure holds a number together with how far it can be trusted, whichever engine gave it.
package figure

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// Method is how a figure was obtained.
type Method string

const (
	// Exact is computed, up to rounding.
	Exact Method = files.Exact
	// Sampled is estimated from games.
	Sampled Method = files.Sampled
	// Approximate is a sum by quadrature, with an estimate of its error.
	Approximate Method = "approximate"
	// UpperBound is a union bound, where neither the exact value nor a sample is within reach.
	UpperBound Method = "upper-bound"
)

// Figure is a number with its basis. The zero value has not been measured.
type Figure struct {
	Value  float64
	Method Method
	// Low and High bound the 95% interval of a sampled value. The mean of one run has none.
	HasInterval       bool
	Low, High, StdErr float64
	Runs              int64
	// Error estimates the error of an approximate value.
	Error float64
	// Log10 is given for a computed probability above 0, which may be too small for Value.
	HasLog10 bool
	Log10    float64
	// Unfinished is the share of games that the horizon cut off.
	Unfinished float64
	// Truncated says that Value is only a lower bound, and Cutoff says why.
	Truncated bool
	Cutoff    game.Cutoff
	HeavyTail bool
	// EqualRuns says that all runs gave one value, so that the interval has no width.
	EqualRuns bool
	Warnings  []game.Warning
	Weights
}

// Weights tells how a weighted estimate came about. It is zero for any other figure.
type Weights struct {
	Weighted bool
	// Effective is the number of equal replications that would carry the value as these do.
	Replications int64
	Effective    float64
	Games        int64
	// Unreliable says that a few replications carry the value. High is then that of the plain runs.
	Unreliable bool
}

// OfSample is a sample's objective.
func OfSample(r sim.Result) Figure {
	f := OfEstimate(r.Estimate, r).With(r.Warnings)
	if r.Rare != nil {
		f.Weights = Weights{
			Weighted:     true,
			Replications: int64(len(r.Rare.Replications)),
			Effective:    r.Rare.Effective,
			Games:        r.Rare.Games,
			Unreliable:   r.Rare.Unreliable,
		}
	}
	return f
}

// OfEstimate is one of a sample's estimates.
func OfEstimate(e sim.Estimate, r sim.Result) Figure {
	if r.Runs == 0 {
		return Figure{}
	}
	return Figure{
		Value:       e.Value,
		Method:      Sampled,
		HasInterval: !math.IsInf(e.High, 0),
		Low:         e.Low,
		High:        e.High,
		StdErr:      e.StdErr,
		Runs:        r.Runs,
		Unfinished:  r.Unfinished,
		Truncated:   e.Truncated,
		Cutoff:      e.Cutoff,
		HeavyTail:   e.HeavyTail,
		EqualRuns:   e.EqualRuns,
	}
}

// OfExact is the value of an exact engine.
func OfExact(f exact.Figure) Figure {
	return Figure{Value: f.Value, Method: Exact, Unfinished: f.Unfinished, Truncated: f.Truncated, Cutoff: f.Cutoff}
}

// OfHunt is a hunt's headline: the figure that its witness records.
func OfHunt(r search.Result, o game.Objective) Figure {
	switch {
	case files.HuntResult(r, o).Method == files.Sampled:
		return OfSample(r.Sample).With(r.Warnings)
	case r.Solution != nil:
		return OfSolution(*r.Solution).With(r.Warnings)
	}
	return OfResult(*r.Exact).With(r.Warnings)
}

// OfResult is the objective of an exact evaluation.
func OfResult(r exact.Result) Figure { return OfExact(r.Figure).With(r.Warnings) }

// OfSolution is the solver's value.
func OfSolution(s exact.Solution) Figure { return OfExact(s.Figure).With(s.Warnings) }

// With adds the warnings that the figure does not have yet.
func (f Figure) With(warnings []game.Warning) Figure {
	f.Warnings = slices.Clone(f.Warnings)
	for _, warning := range warnings {
		if !slices.Contains(f.Warnings, warning) {
			f.Warnings = append(f.Warnings, warning)
		}
	}
	return f
}

// OfLogProbability is a probability that is given by its natural logarithm.
func OfLogProbability(ln float64, method Method) Figure {
	ln = min(ln, 0)
	f := Figure{Value: math.Exp(ln), Method: method}
	if !math.IsInf(ln, -1) {
		f.HasLog10 = true
		f.Log10 = ln / math.Ln10
	}
	return f
}

// IsMeasured reports whether there is a value.
func (f Figure) IsMeasured() bool { return f.Method != "" }

// Bounds is the 95% interval, or the value twice if there is none.
func (f Figure) Bounds() (low, high float64) {
	if !f.HasInterval {
		return f.Value, f.Value
	}
	return f.Low, f.High
}

// Overlaps reports whether two figures' intervals meet.
func (f Figure) Overlaps(other Figure) bool {
	low, high := f.Bounds()
	otherLow, otherHigh := other.Bounds()
	return low <= otherHigh && otherLow <= high
}

// Per divides a sampled or exact mean, with its interval.
func (f Figure) Per(divisor float64) Figure {
	f.Value /= divisor
	f.Low /= divisor
	f.High /= divisor
	f.StdErr /= divisor
	return f
}
