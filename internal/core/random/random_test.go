package random

import (
	"math"
	"testing"
)

func checkShare(t *testing.T, what string, hits, draws int, p float64) {
	t.Helper()
	if mean := float64(draws) * p; math.Abs(float64(hits)-mean) > 4.5*math.Sqrt(mean*(1-p)) {
		t.Errorf("%s: %d of %d, want about %.1f", what, hits, draws, mean)
	}
}

func TestExpHasTheExponentialTail(t *testing.T) {
	const draws = 4_000_000
	points := []float64{0.001, 0.03, 0.5, 1, 2, 4, 7, 7.7, 9, 11}
	above := make([]int, len(points))
	var s Source
	for range draws {
		x := s.Exp()
		for i := 0; i < len(points) && x > points[i]; i++ {
			above[i]++
		}
	}
	for i, x := range points {
		checkShare(t, "tail", above[i], draws, math.Exp(-x))
	}
}

func TestScatterPicksEachIndexIndependently(t *testing.T) {
	const draws, p = 400_000, 0.3
	var s Source
	var picks [4]int64
	var bySubset [8]int
	gap := s.Exp()
	for range draws {
		var picked, subset int
		picked, gap = s.Scatter(picks[:], 5, 8, -math.Log(1-p), gap)
		for _, index := range picks[:picked] {
			subset |= 1 << (index - 5)
		}
		bySubset[subset]++
	}
	for subset, hits := range bySubset {
		size := float64(subset&1 + subset>>1&1 + subset>>2)
		checkShare(t, "subset", hits, draws, math.Pow(p, size)*math.Pow(1-p, 3-size))
	}
}
