package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/render/text"
	"github.com/jamhunt/jamhunt/sim"
)

// addGame adds the answer of hunt, simulate, exact or solve. Given the strategy, it also plays
// some games for the timeline and the tail.
func (p *Page) addGame(ctx context.Context, g *answer.Game, eve game.Strategy) error {
	s := p.section(text.Title(g.Setting), text.Headline(g))
	if s.Text = text.Render(g); g.Claim != nil {
		s.Lead = append(s.Lead, text.ClaimLine(g)+" Verdict: "+g.Verdict+".")
	}
	s.Lead = append(s.Lead, text.StrategyHeading(g))
	for _, rule := range g.Words {
		s.Lead = append(s.Lead, "• "+rule)
	}
	if eve != nil && g.SuccessesBy == 0 && !g.Interrupted {
		scenario, objective, err := g.Resolve()
		if err != nil {
			return err
		}
		for _, build := range []func() (*Figure, error){
			func() (*Figure, error) { return timeline(ctx, scenario, eve) },
			func() (*Figure, error) { return tail(ctx, g, scenario, objective.Metric, eve) },
		} {
			if figure, err := build(); err == nil {
				s.Figures = append(s.Figures, figure)
			} else if !errors.Is(err, game.ErrTooLarge) {
				return err
			}
		}
	}
	if g.Policy != nil && len(g.Policy.Cells) > 0 {
		s.Figures = append(s.Figures, policyMap(g.Policy))
	}
	if len(g.ByBudget) > 1 {
		s.Figures = append(s.Figures, byBudget(g))
	}
	// A search that never hit its tail has no progress to show.
	if g.Search != nil && g.Value != nil && slices.ContainsFunc(g.Search.History, func(step [2]float64) bool { return step[1] > 0 }) {
		s.Figures = append(s.Figures, progress(g))
	}
	return nil
}

// tailPoints is P(metric > x): exact if that is cheap, and else sampled.
func tailPoints(ctx context.Context, g *answer.Game, s game.Scenario, m game.Metric, eve game.Strategy) (points plotter.XYs, basis string, err error) {
	distribution, objective := g.Distribution, game.Objective{Metric: m}
	floor, unfinished := g.Pruned, g.Unfinished
	if distribution == nil {
		if r, err := exact.Evaluate(ctx, s, eve, exact.Options{Objective: objective, MaxWork: 3e8, Prune: 1e-18}); err == nil {
			var evaluated answer.Game
			evaluated.SetDistribution(r)
			distribution, floor, unfinished = evaluated.Distribution, r.Pruned, r.Unfinished
		} else if !errors.Is(err, game.ErrTooLarge) {
			return nil, "", err
		}
	}
	if distribution != nil {
		floor = max(100*floor, 1e-9)
		if g.Exceeds != nil && g.Value != nil && *g.Value > 0 {
			floor = min(floor, *g.Value/100)
		}
		for _, c := range distribution {
			if c.Above > floor && c.Above < 1-1e-6 && (len(points) < 200 || c.Above < 0.98*points[len(points)-1].Y) {
				points = append(points, plotter.XY{X: float64(c.Value), Y: c.Above})
			}
		}
		return points, "exact; unfinished " + number.Short(unfinished, 2), nil
	}
	cost, err := engine.Cost(ctx, s, eve, objective, 1e9)
	if err != nil {
		return nil, "", err
	}
	runs := int64(min(max(engine.Budget(0.1)/cost, 10), 100_000))
	r, err := sim.Run(ctx, s, eve, sim.Options{Objective: objective, Runs: runs, OnlyMetric: true})
	left := runs
	for i, value := range r.Metrics[m].Values {
		left -= r.Metrics[m].Counts[i]
		points = append(points, plotter.XY{X: float64(value), Y: float64(left) / float64(runs)})
	}
	return points, fmt.Sprintf("sampled from %d runs, so its low end rests on single runs; unfinished %s", runs, number.Short(r.Unfinished, 2)), err
}

func tail(ctx context.Context, g *answer.Game, s game.Scenario, m game.Metric, eve game.Strategy) (*Figure, error) {
	points, basis, err := tailPoints(ctx, g, s, m, eve)
	if err != nil {
		return nil, err
	}
	wide := len(points) > 0 && points[0].X > 0 && points[len(points)-1].X > 200*points[0].X
	c := newChart("x", "P("+g.Metric+" > x)", wide, true)
	c.line("this strategy", blue, points).StepStyle = plotter.PostStep
	c.Y.Max = 1
	caption := "The tail of " + g.Metric + " (" + basis + ")."
	if claim := g.Claim; claim != nil {
		right := max(c.X.Max, claim.Threshold*1.1)
		c.dashed("the claim: C·shape = "+number.Short(claim.Threshold, 4)+", probability "+number.Short(claim.Allowed, 3), red,
			plotter.XYs{{X: claim.Threshold, Y: 1}, {X: claim.Threshold, Y: claim.Allowed}, {X: right, Y: claim.Allowed}})
		caption += " The claim forbids the corner above and to the right of the dashed line."
	} else if level := 1 / float64(s.N+s.D); len(points) > 0 {
		c.dashed("1/(n+d), the level of a claim", red, plotter.XYs{{X: c.X.Min, Y: level}, {X: c.X.Max, Y: level}})
	}
	return &Figure{"tail", caption, []*chart{c}}, nil
}

func byBudget(g *answer.Game) *Figure {
	c := newChart("jamming budget d", text.Objective(g.Setting), false, g.Exceeds != nil && g.ByBudget[0] > 0)
	c.X.Tick.Marker = ticks{whole: true}
	var points plotter.XYs
	for b, value := range g.ByBudget {
		if b%(len(g.ByBudget)/1000+1) == 0 || b == len(g.ByBudget)-1 {
			points = append(points, plotter.XY{X: float64(b), Y: value})
		}
	}
	c.line("", blue, points)
	caption := "The optimum over all adaptive adversaries, for each budget (exact)."
	if g.Truncated {
		caption = "Lower bounds on the optimum for each budget: the values had not settled at the horizon."
	}
	return &Figure{"budget", caption, []*chart{c}}
}

func progress(g *answer.Game) *Figure {
	c := newChart("share of the search", text.Objective(g.Setting), false, false)
	var history plotter.XYs
	for _, step := range g.Search.History {
		history = append(history, plotter.XY{X: step[0], Y: step[1]})
	}
	c.line("the leader, as the search saw it", blue, history).StepStyle = plotter.PostStep
	final := figureAt(1.02, g.Figure)
	c.series("", color.Black, []measured{final})
	c.name("the winner, measured afresh", c.dot(color.Black, final))
	baselines := slices.DeleteFunc(slices.Clone(g.Baselines), func(b answer.Baseline) bool { return b.Value == nil })
	slices.SortStableFunc(baselines, func(a, b answer.Baseline) int { return cmp.Compare(*b.Value, *a.Value) })
	shown := 0
	for i, b := range baselines {
		if i < 3 || b.Strategy == "none" || b.Strategy == "prefix" {
			shown++
			c.dashed(b.Strategy, palette[shown%len(palette)], plotter.XYs{{X: 0, Y: *b.Value}, {X: 1, Y: *b.Value}})
		}
	}
	return &Figure{"search", "The search's progress against the best built-in adversaries. The leader's own figure is biased upward by selection; the winner's bar is its 95% interval.", []*chart{c}}
}

func policyMap(m *answer.PolicyMap) *Figure {
	c := newChart("slot", "active nodes", false, false)
	c.X.Tick.Marker, c.Y.Tick.Marker = ticks{whole: true}, ticks{whole: true}
	// The corners of a blend: no jam, channel 1, channel 2, both.
	corners := []color.Color{rgb(0xdcdcdc), blue, orange, rgb(0x222222)}
	box := func(x, y, width, height float64, fill color.Color) *plotter.Polygon {
		return &plotter.Polygon{Color: fill, XYs: []plotter.XYs{{{X: x, Y: y}, {X: x + width, Y: y}, {X: x + width, Y: y + height}, {X: x, Y: y + height}}}}
	}
	var used [4]bool
	for _, cell := range m.Cells {
		if !m.Reached(cell) || cell.Slots <= 0 {
			continue
		}
		first, second := cell.Jams[0]/cell.Slots, cell.Jams[1]/cell.Slots
		var mixed [3]float64
		for i, weight := range []float64{(1 - first) * (1 - second), first * (1 - second), (1 - first) * second, first * second} {
			r, g, b, _ := corners[i].RGBA()
			mixed, used[i] = [3]float64{mixed[0] + weight*float64(r>>8), mixed[1] + weight*float64(g>>8), mixed[2] + weight*float64(b>>8)}, used[i] || weight > 0.1
		}
		x, y, width, height := float64(cell.Slot)-0.5, float64(cell.Active)-0.5, float64(m.SlotStep), float64(m.ActiveStep)
		polygon := box(x, y, width, height, color.RGBA{uint8(mixed[0]), uint8(mixed[1]), uint8(mixed[2]), 255})
		polygon.LineStyle.Color, polygon.LineStyle.Width = polygon.Color, 0.3
		c.Add(polygon)
	}
	for i, name := range []string{"no jam", "jams channel 1", "jams channel 2", "jams both"} {
		if used[i] {
			c.name(name, box(0, 0, 1, 1, corners[i]))
		}
	}
	named := false
	for _, cell := range m.Cells {
		if m.Reached(cell) && cell.Injected >= 0.25*cell.Slots {
			dot := c.dot(green, measured{x: float64(cell.Slot) + float64(m.SlotStep-1)/2, y: float64(cell.Active) + float64(m.ActiveStep-1)/2})
			if !named {
				c.name("injects", dot)
			}
			named = true
		}
	}
	return &Figure{"policy", "The solver's policy over the games that occur. A paler cell is jammed in only some of them, since the budget left also counts; a blank one is rarely reached.", []*chart{c}}
}
