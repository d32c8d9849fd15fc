package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/jamhunt/jamhunt/internal/format/number"
)

// sweepSeries is the points of one curve, from left to right.
type sweepSeries struct {
	name   string
	points []sweepPoint
}

// seriesOf parts sorted points by their other inputs: first by those that stay put along the axis,
// and then by those that move with it, as d = n^2 does.
func seriesOf(points []sweepPoint, along string, varied []string) []sweepSeries {
	if len(points) == 0 {
		return nil
	}
	all := []sweepSeries{{points: points}}
	var followers []string
	for _, input := range varied {
		byValue := groupBy(points, func(p sweepPoint) string { return p.row.Inputs[input] })
		switch {
		case input == along || len(byValue) == 1:
		case followsAxis(points, byValue, input):
			followers = append(followers, input)
		default:
			all = refine(all, func(points []sweepPoint) []sweepSeries { return partByValue(points, input) })
		}
	}
	for _, input := range followers {
		all = refine(all, func(points []sweepPoint) []sweepSeries { return partByRelation(points, input, along) })
	}
	return all
}

// groupBy gives the groups in the order of their first points.
func groupBy[Key comparable](points []sweepPoint, keyOf func(sweepPoint) Key) (groups [][]sweepPoint) {
	index := map[Key]int{}
	for _, p := range points {
		key := keyOf(p)
		if _, known := index[key]; !known {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], p)
	}
	return groups
}

// followsAxis reports whether an input is a number with a value that some places on the axis lack.
func followsAxis(points []sweepPoint, byValue [][]sweepPoint, input string) bool {
	places := countPlaces(points)
	follows := false
	for _, group := range byValue {
		if !isNumber(group[0].row, input) {
			return false
		}
		follows = follows || countPlaces(group) < places
	}
	return follows
}

func countPlaces(sorted []sweepPoint) (places int) {
	for i, p := range sorted {
		if i == 0 || p.x != sorted[i-1].x {
			places++
		}
	}
	return places
}

// refine parts each series further, and joins the names.
func refine(all []sweepSeries, part func([]sweepPoint) []sweepSeries) (finer []sweepSeries) {
	for _, whole := range all {
		for _, piece := range part(whole.points) {
			if whole.name != "" && piece.name != "" {
				piece.name = ", " + piece.name
			}
			piece.name = whole.name + piece.name
			finer = append(finer, piece)
		}
	}
	return finer
}

// partByValue names the input only where its value is a number, which would say little alone.
func partByValue(points []sweepPoint, input string) (parts []sweepSeries) {
	for _, group := range groupBy(points, func(p sweepPoint) string { return p.row.Inputs[input] }) {
		name := group[0].row.Inputs[input]
		if isNumber(group[0].row, input) {
			name = input + " = " + name
		}
		parts = append(parts, sweepSeries{name: name, points: group})
	}
	return parts
}

// partByRelation makes a series of each formula that the input follows. A point where two formulas
// meet is in both, since a plan computes that cell once.
func partByRelation(points []sweepPoint, input, along string) (parts []sweepSeries) {
	values := newValueTable(points, input)
	for _, r := range values.relations() {
		parts = append(parts, sweepSeries{name: input + " = " + r.formula(along), points: values.pointsOn(r)})
	}
	return append(parts, partByRank(values.unexplained(), input)...)
}

// partByRank joins the lowest value at each place, then the next lowest, and names each series by its range.
func partByRank(places []map[float64][]sweepPoint, input string) (parts []sweepSeries) {
	var taken [][]float64
	for _, place := range places {
		for rank, value := range slices.Sorted(maps.Keys(place)) {
			if rank == len(parts) {
				parts = append(parts, sweepSeries{})
				taken = append(taken, nil)
			}
			parts[rank].points = append(parts[rank].points, place[value]...)
			taken[rank] = append(taken[rank], value)
		}
	}
	for rank, values := range taken {
		parts[rank].name = rangeName(input, slices.Min(values), slices.Max(values))
	}
	return parts
}

func rangeName(input string, low, high float64) string {
	const digits = 7
	if low == high {
		return input + " = " + number.Text(low)
	}
	return fmt.Sprintf("%s from %s to %s", input, number.Short(low, digits), number.Short(high, digits))
}
