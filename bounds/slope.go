package bounds

import (
	"math"

	"github.com/jamhunt/jamhunt/internal/core/stats"
)

// SlopeThreshold parts flagged growth from flat. A sound protocol that nears its constant from below
// stays under 0.1 on the default ladders; a missing factor of log n would add about 0.2 there.
const SlopeThreshold = 0.15

const (
	// largeRungs is the number of rungs, from the top, that the slope is fitted to.
	largeRungs = 3
	// slopeStdErrs is the number of standard errors for a one-sided error rate of 0.001.
	slopeStdErrs = 3.09
	// intervalStdErrs is the number of standard errors from a value to an end of its 95% interval.
	intervalStdErrs = 1.96
	// negligibleWeight tells the middle rung, whose weight is 0 but for rounding. Its interval may be
	// infinite without harm.
	negligibleWeight = 1e-9
)

// fit sets the slope with its limits, and the trend that they show.
func (l *Ladder) fit() {
	l.Slope, l.SlopeLow, l.SlopeHigh = slopeOf(l.Rungs[len(l.Rungs)-largeRungs:])
	switch {
	case l.SlopeLow > SlopeThreshold:
		l.Trend = Flagged
	case l.SlopeHigh < SlopeThreshold:
		l.Trend = Flat
	default:
		l.Trend = Undecided
	}
}

// slopeOf takes the least-squares slope of the constants' logarithms, and carries their errors over to it.
func slopeOf(rungs []Rung) (slope, low, high float64) {
	var stdErrDown, stdErrUp float64
	for i, weight := range slopeWeights(rungs) {
		c := rungs[i].Constant
		if !(c.Value > 0) || math.IsNaN(weight) {
			return 0, math.Inf(-1), math.Inf(1)
		}
		if math.Abs(weight) < negligibleWeight {
			continue
		}
		down := weight * math.Log(c.Value/c.Low) / intervalStdErrs
		up := weight * math.Log(c.High/c.Value) / intervalStdErrs
		if weight < 0 {
			down, up = up, down
		}
		slope += weight * math.Log(c.Value)
		stdErrDown = math.Hypot(stdErrDown, down)
		stdErrUp = math.Hypot(stdErrUp, up)
	}
	return slope, slope - slopeStdErrs*stdErrDown, slope + slopeStdErrs*stdErrUp
}

// slopeWeights gives each rung's weight in a least-squares slope against the logarithm of the size.
// The size is n, or d where n is fixed.
func slopeWeights(rungs []Rung) []float64 {
	nIsFixed := rungs[0].N == rungs[len(rungs)-1].N
	var logSizes []float64
	var spread stats.Moments
	for _, r := range rungs {
		size := r.N
		if nIsFixed {
			size = max(1, r.D)
		}
		logSize := math.Log(float64(size))
		logSizes = append(logSizes, logSize)
		spread.Add(logSize, 1)
	}
	var weights []float64
	for _, logSize := range logSizes {
		weights = append(weights, (logSize-spread.Mean)/spread.Squares)
	}
	return weights
}
