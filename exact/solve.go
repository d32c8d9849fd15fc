package exact

import (
	"context"
	"errors"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Solution is what Solve found.
type Solution struct {
	// Figure is the optimum. Unfinished is that of Policy; in a large problem it may be too high by up to 1e-20.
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
	v := newSolver(ctx, s, o)
	var solution Solution
	var err error
	if s.Horizon > 0 || v.timeTail() {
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

// extend solves with ever longer horizons. They share the model, so only the sweeps are repeated.
func (v *solver) extend() (Solution, error) {
	// Beyond this much work, a result is given as it stands rather than with more digits.
	const patience = 2.5e10
	s, limit := v.scenario, v.options.MaxWork
	horizon := int64(min(1.25*float64(s.D)+2*float64(s.N+s.Interference)+16, game.MaxCount))
	giveUp := engine.Horizon(s, v.options.Objective)
	last := Solution{Figure: Figure{Unfinished: 1}}
	for {
		before := v.work
		next, err := v.solve(horizon)
		if errors.Is(err, game.ErrTooLarge) && (last.Unfinished < 0.5 || last.Horizon >= giveUp) {
			return last, nil
		}
		if err != nil {
			return Solution{}, err
		}
		next.Truncated = !v.settled(next, last)
		if !next.Truncated || horizon >= giveUp && (v.work > 5e8 || horizon >= 1<<16) {
			return next, nil
		}
		if next.Unfinished < 0.5 && (limit == 0 || limit > patience) {
			v.options.MaxWork = max(patience, 4*v.work)
			limit = patience
		}
		// Where the cost climbs steeply with the horizon, small steps waste less on overshooting.
		step := 2.0
		if cost := v.work - before; cost > 1e8 {
			step = math.Pow(3, math.Log(2)/math.Log(2*v.widths.ahead(2*horizon, 2)))
		}
		last, horizon = next, min(int64(float64(horizon)*min(max(step, 1.15), 2)), game.MaxCount)
	}
}

// settled reports whether a longer horizon could still change the value. It takes what is left to
// last as long again, which holds only while that is dying out fast. A longer horizon could also
// make another policy the best, so the value must have nearly stopped moving too.
func (v *solver) settled(now, before Solution) bool {
	if before.Horizon == 0 || now.Unfinished > 0.7*before.Unfinished || math.Abs(now.Value-before.Value) > 1e-4*now.Value {
		return false
	}
	if v.options.Objective.Tail {
		return now.Unfinished <= settledWithin*now.Value
	}
	if v.metric == game.ActiveSlots && now.Unfinished > 0 && slot.TailIndex(v.scenario.Protocol) < 1.01 {
		return false
	}
	return now.Unfinished*float64(now.Horizon) <= settledWithin*now.Value
}
