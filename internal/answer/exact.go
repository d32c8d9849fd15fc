package answer

import (
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// Exactly holds the parts of a Game that only the exact engines give.
type Exactly struct {
	// ExactValue stands beside a hunt's sampled value, where it was cheap to compute.
	ExactValue *float64 `json:"exact_value,omitempty"`
	// SuccessesBy says that the figures count the successes up to that slot, not the metric.
	SuccessesBy  int64    `json:"successes_by,omitempty"`
	Mean         *Figure  `json:"mean,omitempty"`
	Distribution []Chance `json:"distribution,omitempty"`
	// StillOn bounds the probability, under every adversary, of a game that could change the solver's
	// value beyond the horizon used.
	StillOn *float64 `json:"still_on,omitempty"`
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

// SetDistribution fills in an exact result.
func (g *Game) SetDistribution(r exact.Result) {
	g.Figure = newFigure(figure.OfResult(r))
	g.Pruned = r.Pruned
	g.HorizonUsed = r.Horizon
	g.Distribution = Chances(r)

	mean := g.Figure
	mean.Value = new(r.Distribution.Mean())
	mean.Truncated = r.MeanTruncated
	mean.CutOffBy = r.MeanCutoff.Names()
	mean.Warnings = nil // they are about the objective
	g.Mean = &mean

	unknown := r.Pruned
	if g.Horizon == 0 {
		unknown += r.Open
	}
	g.Quantiles = settledQuantiles(r, unknown)
}

// settledQuantiles leaves out those that depend on the games that were cut off, which have the
// probability unknown and could end anywhere above.
func settledQuantiles(r exact.Result, unknown float64) map[string]int64 {
	const rounding = 1 + 1e-9
	quantiles := map[string]int64{}
	for _, level := range QuantileLevels() {
		value := r.Distribution.Quantile(level)
		if r.Distribution.Above(float64(value))+unknown <= (1-level)*rounding {
			quantiles[QuantileKey(level)] = value
		}
	}
	return quantiles
}

// Chances lists the values that occur in a result's distribution, in rising order.
func Chances(r exact.Result) []Chance {
	var chances []Chance
	var above float64
	for value, p := range slices.Backward(r.Distribution) {
		if p > 0 {
			chances = append(chances, Chance{Value: int64(value), Probability: p, Above: min(1, above)})
			above += p
		}
	}
	slices.Reverse(chances)
	return chances
}

// SetSolution fills in the solver's result.
func (g *Game) SetSolution(s exact.Solution) {
	g.Figure = newFigure(figure.OfSolution(s))
	g.HorizonUsed = s.Horizon
	g.Optimal = new(files.IsOptimal(s))
	g.ByBudget = s.ByBudget
	if g.Horizon == 0 {
		g.StillOn = &s.StillOn
	}
	g.Situations = s.Situations
	g.Policy = newPolicyMap(s.Visits)
}
