package exact

import (
	"context"
	"errors"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
)

// Solution is what Solve found.
type Solution struct {
	// Figure is the optimum. Unfinished is that of Policy; in a large problem it may be too high
	// by up to 1e-20.
	Figure
	// ByBudget holds the optimum for each budget from 0 on. It ends at d, or earlier where Eve
	// could not spend more within the horizon.
	ByBudget []float64
	// Policy attains Value.
	Policy game.Strategy
	// Visits tells what Policy does.
	Visits []Visit
	// Situations is the number of different configurations of nodes.
	Situations int
	// StillOn bounds the probability that a game which could change the value is still on at Horizon,
	// under every adversary. It is 0 if the scenario sets the horizon, and 1 if no bound was computed.
	StillOn float64
	// Warnings are about Value.
	Warnings []game.Warning
}

// Visit sums up the games in which a slot has a certain number of active nodes.
type Visit struct {
	Slot, Active int64
	Probability  float64
	// Injected and Jammed are expected numbers, counting other games as 0.
	Injected float64
	Jammed   [2]float64
}

// Solve computes the highest objective that any adaptive adversary can reach. If the scenario sets
// no horizon, it tries longer ones until the value has settled.
func Solve(ctx context.Context, s game.Scenario, o Options) (Solution, error) {
	if err := errors.Join(s.Validate(), o.Objective.Validate(), o.validate()); err != nil {
		return Solution{}, err
	}
	if o.CountCutOff && !o.Objective.Tail {
		return Solution{}, errors.New("only a tail can count cut-off games as exceeding")
	}
	v, err := newSolver(ctx, s, o)
	if err != nil {
		return Solution{}, err
	}
	var solution Solution
	if s.Horizon > 0 || v.deciding > 0 {
		solution, err = v.solve(s.Horizon)
	} else {
		solution, err = v.extend()
	}
	advice := "lower n, d or the horizon, allow more memory, or search with hunt"
	if !s.IsBatch() {
		advice = "take batch arrivals, " + advice
	}
	return solution, advise(err, advice)
}

// solve finds the optimum within a horizon, which may be 0 for the tail of a time.
func (v *solver) solve(horizon int64) (Solution, error) {
	const mostBudgets = 1 << 30
	w := &backward{solver: v, last: horizon}
	if v.options.CountCutOff {
		w.terminal = 1
	}
	if v.deciding > 0 && (horizon == 0 || v.deciding <= horizon) {
		// A game passes the threshold if it is still on before the deciding slot, which need not be played.
		w.last = v.deciding - 1
		w.terminal = 1
	}
	spendable := min(v.scenario.D, int64(v.states.info.Channels)*w.last, math.MaxInt32)
	v.budgets = int(spendable) + 1
	v.choiceBytes = 0
	if v.budgets > mostBudgets {
		return Solution{}, tooLarge("it would need a value for each of more than a billion budgets")
	}
	if err := v.unfold(w.last); err != nil {
		return Solution{}, err
	}
	if err := w.run(); err != nil {
		return Solution{}, err
	}
	solution := Solution{ByBudget: w.optima(), Situations: v.usage().situations}
	solution.Value = solution.ByBudget[v.budgets-1]
	solution.Horizon = max(horizon, w.last)
	err := w.follow(&solution)
	return solution, err
}

// extend solves with ever longer horizons. They share the graph, so only the passes are repeated.
func (v *solver) extend() (Solution, error) {
	const (
		// Beyond this much work, a result is given as it stands rather than with more digits.
		patience = 2.5e10
		// A result is worth giving once less than this probability is unfinished.
		mostUnfinished = 0.5
		// Past the horizon at which to give up, only cheap and short games are followed further.
		cheapWork, longest = 5e8, 1 << 16
	)
	giveUp := engine.Horizon(v.scenario, v.options.Objective)
	horizon := firstHorizon(v.scenario)
	patient := v.options.MaxWork == 0 || v.options.MaxWork > patience
	last := Solution{Figure: Figure{Unfinished: 1}}
	for {
		workBefore := v.work
		next, err := v.solve(horizon)
		limit := limitMet(err)
		if limit != 0 && (last.Unfinished < mostUnfinished || last.Horizon >= giveUp) {
			last.setCutoff(last.Cutoff | limit)
			return last, nil
		}
		if err != nil {
			return Solution{}, err
		}
		next.setCutoff(v.cutoff(next, last))
		if !next.Truncated || horizon >= giveUp && (v.work > cheapWork || horizon >= longest) {
			return next, nil
		}
		if patient && next.Unfinished < mostUnfinished {
			v.options.MaxWork = max(patience, 4*v.work)
			patient = false
		}
		last = next
		horizon = v.longerHorizon(horizon, v.work-workBefore)
	}
}

// firstHorizon is a little more than Eve can jam and the nodes need at best.
func firstHorizon(s game.Scenario) int64 {
	return int64(min(1.25*float64(s.D)+2*float64(s.N+s.Interference)+16, game.MaxCount))
}

// longerHorizon follows a horizon that cost so much work. It doubles, but where the cost climbs
// steeply it aims to triple the cost, since small steps waste less on overshooting.
func (v *solver) longerHorizon(horizon int64, cost float64) int64 {
	const cheapWork, costFactor, leastStep, mostStep = 1e8, 3, 1.15, 2.0
	step := mostStep
	if cost > cheapWork {
		costOfDoubling := 2 * v.widths.ahead(2*horizon)
		step = math.Pow(costFactor, math.Log(2)/math.Log(costOfDoubling))
	}
	step = min(max(step, leastStep), mostStep)
	return min(int64(float64(horizon)*step), game.MaxCount)
}
