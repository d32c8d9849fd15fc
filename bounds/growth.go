package bounds

import (
	"context"
	"fmt"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/search"
)

// Ladder is a sequence of sizes. Its slope is taken against n, or against d where n is fixed.
type Ladder struct {
	Name  string
	Rungs []Rung
	// Growth fills in the rest.
	Trend Trend
	// Kind is empty unless the ladder is flagged.
	Kind GrowthKind
	// Slope is that of the constant's logarithm on the large rungs. It lies between SlopeLow and
	// SlopeHigh, which may be infinite, unless the games misled with probability 0.002.
	Slope, SlopeLow, SlopeHigh float64
	// LogExponent is k in lg(size)^k, fitted to the top five rungs, and TopLogExponent to their upper half.
	LogExponent, TopLogExponent Fitted
	// LowerGain and UpperGain are what each doubling of the size adds to the constant, in the two halves
	// of those rungs. A missing logarithm makes them equal.
	LowerGain, UpperGain Fitted
}

// Ladders returns the four standard ladders up to a number of nodes, which should be at least 32:
// d = 0, d = n, d = n², and n = 16 with d growing.
func Ladders(top int64) []Ladder {
	const (
		doublings = 4
		fixedN    = 16
		// jamsPerTopNode sets the top budget of the ladder with a fixed n.
		jamsPerTopNode = 64
	)
	var unjammed, linear, square, fixed []Rung
	for halvings := doublings; halvings >= 0; halvings-- {
		n := top >> halvings
		unjammed = append(unjammed, Rung{N: n})
		linear = append(linear, Rung{N: n, D: n})
		square = append(square, Rung{N: n / 2, D: n * n / 4})
		fixed = append(fixed, Rung{N: fixedN, D: (jamsPerTopNode * top) >> (2 * halvings)})
	}
	return []Ladder{
		{Name: "d=0", Rungs: unjammed},
		{Name: "d=n", Rungs: linear},
		{Name: "d=n^2", Rungs: square},
		{Name: "n=16", Rungs: fixed},
	}
}

// Growth hunts along a ladder, and judges whether the claim's constant grows. It ignores the
// claim's size and constant. Each rung gets the options' effort, and starts from the rung before.
func Growth(ctx context.Context, c Claim, ladder Ladder, o search.Options) (Ladder, error) {
	if len(ladder.Rungs) < largeRungs {
		const format = "ladder %s has %d rungs, and a slope needs %d"
		return ladder, fmt.Errorf(format, ladder.Name, len(ladder.Rungs), largeRungs)
	}
	a := newAscent(c, o)
	climbed := Ladder{Name: ladder.Name}
	for i, size := range ladder.Rungs {
		rung, err := a.step(ctx, size)
		if err != nil {
			return climbed, err
		}
		climbed.Rungs = append(climbed.Rungs, rung)
		if o.Progress != nil {
			o.Progress(float64(i+1) / float64(len(ladder.Rungs)))
		}
	}
	climbed.fit()
	hidesGrowth := func(r Rung) bool { return r.hidesGrowth }
	if climbed.Trend == Flat && (a.sawHeavyTail || slices.ContainsFunc(climbed.Rungs, hidesGrowth)) {
		climbed.Trend = Undecided // the growth may lie beyond the quantile
	}
	return climbed, nil
}

// ascent is what one rung of a ladder hands to the next.
type ascent struct {
	claim Claim
	// hunting gathers the winners so far in its From.
	hunting      search.Options
	sawHeavyTail bool
}

func newAscent(c Claim, o search.Options) *ascent {
	o.Objective = game.Objective{Metric: c.Metric}
	o.Method = search.Search
	o.Progress = nil
	o.From = slices.Clone(o.From)
	return &ascent{claim: c, hunting: o}
}

// step hunts at one size, and measures the winner.
func (a *ascent) step(ctx context.Context, size Rung) (Rung, error) {
	c := a.claim
	c.Scenario = size.resize(c.Scenario)
	shape, _, err := c.shapeAndLevel()
	if err != nil {
		return Rung{}, err
	}
	found, err := search.Hunt(ctx, c.Scenario, a.hunting)
	if err != nil {
		return Rung{}, err
	}
	winner := search.Start{Strategy: found.Strategy, Scenario: c.Scenario, Objective: a.hunting.Objective}
	a.hunting.From = append(a.hunting.From, winner)
	a.sawHeavyTail = a.sawHeavyTail || found.Sample.HeavyTail
	g := gauge{scenario: c.Scenario, metric: c.Metric, shape: shape, options: a.hunting}
	return g.rung(ctx, found.Strategy)
}
