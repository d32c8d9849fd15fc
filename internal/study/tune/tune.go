// Package tune looks for the parameter values under which a protocol's worst case is smallest.
package tune

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/search"
)

// Range is the values that a parameter may take. A positive range is covered on a log scale.
type Range struct {
	Name      string
	Low, High float64
}

// at maps 0 to Low and 1 to High.
func (r Range) at(x float64) float64 {
	value := r.Low + x*(r.High-r.Low)
	if r.Low > 0 {
		value = r.Low * math.Pow(r.High/r.Low, x)
	}
	return min(max(number.Round(value, 3), r.Low), r.High)
}

// The numbers of points for each parameter, and the share of the effort that one hunt gets.
const (
	gridPoints   = 7
	refinePoints = 5
	huntShare    = 0.08
)

type tuner struct {
	setting files.Setting
	ranges  []Range
	options search.Options
	result  *Result
	// places holds the coordinates of each point, and winners the attacks found for each objective.
	places  [][]float64
	winners [2][]search.Start
	hunts   int
}

// Run tries a coarse grid, and then refines the best point with Nelder-Mead. At each point it hunts
// for the setting's objective and for the other kind of cost. If the context ends, it returns the
// points so far with the context's error.
func Run(ctx context.Context, setting files.Setting, ranges []Range, o search.Options) (*Result, error) {
	t := &tuner{setting: setting, ranges: ranges, options: o, result: &Result{Setting: setting, Ranges: ranges}}
	t.result.OtherMetric = game.MaxSends
	if o.Objective.Metric.CountsSends() {
		t.result.OtherMetric = game.ActiveSlots
	}
	err := t.explore(ctx)
	if len(t.result.Points) == 0 {
		return nil, err
	}
	best := t.result.Points[t.best()]
	t.result.Setting.Params, t.result.Worst = best.Params, best.Worst
	if err == nil {
		// The smallest of several noisy values is too small, so the chosen point is hunted afresh.
		t.options.Seed, t.options.Effort = random.Derive(o.Seed, 1)%1e9, 2*o.Effort
		var fresh figure.Figure
		if fresh, _, err = t.hunt(ctx, best.Params, 0); err == nil {
			t.result.Worst = fresh
		}
	}
	t.annotate(best)
	return t.result, err
}

func (t *tuner) explore(ctx context.Context) error {
	// A lattice whose axes advance at different rates covers every parameter's range evenly.
	points := (gridPoints-1)*len(t.ranges) + 1
	for i := range points {
		x := make([]float64, len(t.ranges))
		for axis := range x {
			_, x[axis] = math.Modf(0.5 + float64(i)*math.Sqrt(float64(axis*axis+1)))
		}
		x[0] = float64(i) / float64(points-1)
		if _, err := t.visit(ctx, x); err != nil {
			return err
		}
	}
	var failure error
	problem := optimize.Problem{
		Func: func(x []float64) (cost float64) {
			cost, failure = t.visit(ctx, x)
			return cost
		},
		Status: func() (optimize.Status, error) {
			if failure != nil || len(t.places) >= points+refinePoints*len(t.ranges) {
				return optimize.FunctionEvaluationLimit, nil
			}
			return optimize.NotTerminated, nil
		},
	}
	start, step := t.places[t.best()], 0.5/(gridPoints-1)
	if start[0] > 0.5 {
		step = -step
	}
	// Every point is recorded, so how the method ended does not matter.
	_, _ = optimize.Minimize(problem, start, &optimize.Settings{FuncEvaluations: 20 * len(t.ranges)}, &optimize.NelderMead{SimplexSize: step})
	return failure
}

// cost ranks a value that is only a lower bound behind all others.
func cost(f figure.Figure) float64 {
	logValue := math.Log(f.Value + 1e-300)
	if f.Truncated {
		return 1000 + logValue
	}
	return logValue
}

func (t *tuner) best() (best int) {
	for i, p := range t.result.Points {
		if cost(p.Worst) < cost(t.result.Points[best].Worst) {
			best = i
		}
	}
	return best
}

func (t *tuner) visit(ctx context.Context, x []float64) (float64, error) {
	point, place := Point{Params: maps.Clone(t.setting.Params)}, slices.Clone(x)
	for i, r := range t.ranges {
		place[i] = min(max(x[i], 0), 1)
		point.Params[r.Name] = r.at(place[i])
	}
	for _, known := range t.result.Points {
		if maps.Equal(known.Params, point.Params) {
			return cost(known.Worst), nil
		}
	}
	var err error
	if point.Worst, point.Optimal, err = t.hunt(ctx, point.Params, 0); err != nil {
		return 0, err
	}
	if point.Other, _, err = t.hunt(ctx, point.Params, 1); err != nil {
		return 0, err
	}
	t.result.Points, t.places = append(t.result.Points, point), append(t.places, place)
	return cost(point.Worst), nil
}

// hunt attacks one point: for the objective if which is 0, and for the other metric if it is 1.
// It starts from the attacks on the last points, so that no point looks good by a weak search alone.
func (t *tuner) hunt(ctx context.Context, params map[string]float64, which int) (worst figure.Figure, optimal bool, err error) {
	setting, o := t.setting, t.options
	setting.Params = params
	if which == 1 {
		setting.Metric, setting.Exceeds = t.result.OtherMetric.String(), nil
		if o.Method == search.Solve {
			o.Method = search.Auto // energy is often out of the solver's reach where time is not
		}
	}
	scenario, objective, err := setting.Resolve()
	if err != nil {
		return worst, false, err
	}
	o.Objective, o.Effort, o.From, o.Progress = objective, o.Effort*huntShare, t.winners[which][max(0, len(t.winners[which])-8):], nil
	r, err := search.Hunt(ctx, scenario, o)
	if err != nil {
		return worst, false, fmt.Errorf("at %v: %w", number.Named(params), err)
	}
	if r.Solution == nil {
		t.winners[which] = append(t.winners[which], search.Start{Strategy: r.Strategy, Scenario: scenario, Objective: objective})
	}
	if t.hunts++; t.options.Progress != nil {
		t.options.Progress(float64(t.hunts) / float64(2*(gridPoints+refinePoints)*len(t.ranges)+2))
	}
	return figure.OfHunt(r, objective), r.Solution != nil && !r.Solution.Truncated, nil
}

func (t *tuner) annotate(best Point) {
	points := t.result.Points
	for i := range points {
		p := &points[i]
		p.Efficient = !slices.ContainsFunc(points, func(q Point) bool {
			return cost(q.Worst) < cost(p.Worst) && cost(q.Other) < cost(p.Other)
		})
		p.TiesBest = !p.Worst.Truncated && p.Worst.Overlaps(best.Worst)
	}
	slices.SortStableFunc(points, func(a, b Point) int {
		return cmp.Compare(a.Params[t.ranges[0].Name], b.Params[t.ranges[0].Name])
	})
}
