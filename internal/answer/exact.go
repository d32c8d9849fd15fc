package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/format/files"
)

// Exactly holds the parts of a Game that only the exact engines give.
type Exactly struct {
	// ExactValue stands beside a hunt's sampled value, where it was cheap to compute.
	ExactValue *float64 `json:"exact_value,omitempty"`
	// SuccessesBy says that the figures count the successes up to that slot, not the metric.
	SuccessesBy  int64    `json:"successes_by,omitempty"`
	Mean         *Figure  `json:"mean,omitempty"`
	Distribution []Chance `json:"distribution,omitempty"`
	// ByBudget is the optimum for each budget from 0 on.
	ByBudget   []float64  `json:"by_budget,omitempty"`
	Situations int        `json:"situations,omitempty"`
	Policy     *PolicyMap `json:"policy,omitempty"`
}

// Chance is one value of a distribution.
type Chance struct {
	Value       int64   `json:"value"`
	Probability float64 `json:"probability"`
	// Above is the probability of a larger value.
	Above float64 `json:"above"`
}

func exactFigure(f exact.Figure) Figure {
	return Figure{Value: &f.Value, Method: files.Exact, Unfinished: f.Unfinished, Truncated: f.Truncated}
}

// SetDistribution fills in an exact result.
func (g *Game) SetDistribution(r exact.Result) {
	g.Figure, g.HorizonUsed, g.Quantiles = exactFigure(r.Figure), r.Horizon, map[string]int64{}
	g.Pruned = r.Pruned
	mean := g.Figure
	mean.Value, mean.Truncated = new(r.Distribution.Mean()), r.MeanTruncated
	g.Mean = &mean
	unknown := r.Pruned
	if g.Horizon == 0 {
		unknown += r.Open
	}
	for _, q := range quantiles {
		// Games that were cut off could end anywhere above, so a quantile must not depend on them.
		if value := r.Distribution.Quantile(q); r.Distribution.Above(float64(value))+unknown <= (1-q)*(1+1e-9) {
			g.Quantiles[quantileKey(q)] = value
		}
	}
	var above float64
	for value, p := range slices.Backward(r.Distribution) {
		if p > 0 {
			g.Distribution = append(g.Distribution, Chance{int64(value), p, min(1, above)})
			above += p
		}
	}
	slices.Reverse(g.Distribution)
}

// SetSolution fills in the solver's result.
func (g *Game) SetSolution(s exact.Solution) {
	g.Figure, g.HorizonUsed, g.Optimal = exactFigure(s.Figure), s.Horizon, new(!s.Truncated)
	g.ByBudget, g.Situations, g.Policy = s.ByBudget, s.Situations, mapOf(s.Visits)
}

func (g *Game) writeDistribution(p *page) {
	if len(g.Distribution) == 0 {
		return
	}
	var rows [][]string
	if g.Exceeds != nil {
		rows = append(rows, []string{"mean", g.Mean.Number()})
	}
	var cells []string
	for _, q := range quantiles {
		if value, ok := g.Quantiles[quantileKey(q)]; ok {
			cells = append(cells, Short(100*q, 4)+"%: "+count(value))
		}
	}
	if len(cells) > 0 {
		rows = append(rows, []string{"quantiles", strings.Join(cells, "   ")})
	}
	p.table(rows)
	if g.Mean.Truncated {
		p.heading("Distribution, with the games that were cut off at their cost until then:")
	} else {
		p.heading("Distribution:")
	}
	p.table(histogram(g.Distribution))
}

// histogram has up to 20 bars over the bulk, and one for each end.
func histogram(all []Chance) [][]string {
	const bars, longest, tail = 20, 40, 1e-3
	first := slices.IndexFunc(all, func(c Chance) bool { return c.Above < 1-tail/10 })
	last := slices.IndexFunc(all, func(c Chance) bool { return c.Above < tail })
	low := all[first].Value
	width := (all[last].Value-low)/bars + 1
	type bar struct {
		from, to           int64
		probability, above float64
	}
	var joined []bar
	previous, highest := int64(-2), 0.0
	for _, c := range all {
		index := min(max(c.Value-low+width, 0)/width, (all[last].Value-low)/width+2)
		if index != previous {
			joined, previous = append(joined, bar{from: c.Value}), index
		}
		b := &joined[len(joined)-1]
		b.to, b.probability, b.above = c.Value, b.probability+c.Probability, c.Above
		highest = max(highest, b.probability)
	}
	rows := [][]string{{"value", "probability", "above", ""}}
	for _, b := range joined {
		rows = append(rows, []string{rangeText(b.from, b.to), Short(b.probability, 3), Short(b.above, 3), strings.Repeat("#", int(math.Round(longest*b.probability/highest)))})
	}
	return rows
}

func rangeText(from, to int64) string {
	if from == to {
		return count(from)
	}
	return fmt.Sprintf("%d-%d", from, to)
}

func (g *Game) writeSolution(p *page) {
	if len(g.ByBudget) > 1 {
		budgets, values := []string{"budget"}, []string{"value"}
		last := len(g.ByBudget) - 1
		for i, shown := 0, min(8, last); i <= shown; i++ {
			b := i * last / shown
			budgets, values = append(budgets, count(int64(b))), append(values, Short(g.ByBudget[b], 6))
		}
		p.heading(map[bool]string{false: "The optimum by budget:", true: "Lower bounds by budget:"}[g.Truncated])
		p.table([][]string{budgets, values})
	}
	if g.Policy != nil {
		g.Policy.write(p)
	}
}
