package policy

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

const (
	// tolerance is the relative distance that a last-bit difference in each of many slots can add up to.
	tolerance = 1e-10
	// largestCounter is the size up to which different whole numbers are counts, and not roundings.
	largestCounter = 1 << 50
)

func isCounter(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < largestCounter }

// isRounded reports whether a state has a variable that another processor could compute differently.
func isRounded(s *game.State) bool {
	return slices.ContainsFunc(s[:], func(x float64) bool { return !isCounter(x) })
}

// gap is the relative distance of two values, and 1 where rounding cannot explain it.
func gap(x, y float64) float64 {
	switch {
	case x == y:
		return 0
	case isCounter(x) && isCounter(y), math.IsInf(x, 0), math.IsInf(y, 0):
		return 1
	}
	return math.Abs(x-y) / max(math.Abs(x), math.Abs(y))
}

func stateGap(a, b *game.State) (widest float64) {
	for i := range a {
		widest = max(widest, gap(a[i], b[i]))
	}
	return widest
}

// grid sorts the values of some rows' variables into classes, so that values within the tolerance
// share a class. A class can be wider than the tolerance, so it only finds candidates.
type grid [len(game.State{})]struct {
	// values is sorted, and least holds the first value of each one's class.
	values, least []float64
}

func newGrid(rows []Row) *grid {
	var g grid
	for variable := range g {
		var values []float64
		for i := range rows {
			for j := range rows[i].Groups {
				x := rows[i].Groups[j].State[variable]
				if len(values) == 0 || x != values[len(values)-1] {
					values = append(values, x)
				}
			}
		}
		slices.Sort(values)
		values = slices.Clone(slices.Compact(values))
		least := slices.Clone(values)
		for i := 1; i < len(values); i++ {
			if gap(values[i-1], values[i]) <= 2*tolerance {
				least[i] = least[i-1]
			}
		}
		g[variable].values = values
		g[variable].least = least
	}
	return &g
}

// class names the class of a state. It fails if a variable is near none of the rows' values.
func (g *grid) class(s game.State) (game.State, bool) {
	for variable, x := range s {
		values := g[variable].values
		i, _ := slices.BinarySearch(values, x)
		if i == len(values) || i > 0 && gap(x, values[i-1]) < gap(x, values[i]) {
			i--
		}
		if i < 0 || !(gap(x, values[i]) <= tolerance) {
			return s, false
		}
		s[variable] = g[variable].least[i]
	}
	return s, true
}
