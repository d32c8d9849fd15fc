// Package replay measures a witness again in the way that it was measured before, and says what has
// changed. It serves both bounds.Check and package witness.
package replay

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/sim"
)

const (
	// roundingTolerance is the relative change that rounding explains.
	roundingTolerance = 1e-8
	// samplingTolerance is the number of standard errors that sampling explains. The same seed gives
	// the same games on one processor, but need not on another.
	samplingTolerance = 4
)

// Task is a witness, with the limits on replaying it.
type Task struct {
	Scenario  game.Scenario
	Objective game.Objective
	Strategy  game.Strategy
	Recorded  files.Result

	Workers   int
	MaxMemory int64
}

// Outcome is what a replay found.
type Outcome struct {
	// Measured is the strategy's result. It is nil for an optimal policy that does not fit the scenario.
	Measured *files.Result
	// Optimum is the solver's result, where the recorded one is optimal.
	Optimum *files.Result
	// Changes has a sentence for each of the two that differs from the recorded value.
	Changes []string
	// Update is the result that the witness should now record. It is nil if nothing has changed.
	Update *files.Result
}

// Run replays a witness. With an error it returns what it had found until then.
func Run(ctx context.Context, t Task) (Outcome, error) {
	var outcome Outcome
	if t.Recorded.Method == files.Sampled {
		err := outcome.sample(ctx, t)
		return outcome, err
	}
	if t.Recorded.Truncated {
		// A lower bound belongs to its horizon.
		t.Scenario.Horizon = cmp.Or(t.Scenario.Horizon, t.Recorded.HorizonUsed)
	}
	// A solver's table fits only its own protocol. Against another, the optimum alone is compared.
	if !t.Recorded.Optimal || t.Strategy.Check(t.Scenario) == nil {
		if err := outcome.evaluate(ctx, t); err != nil {
			return outcome, err
		}
	}
	if !t.Recorded.Optimal {
		return outcome, nil
	}
	err := outcome.solve(ctx, t)
	return outcome, err
}

func (o *Outcome) sample(ctx context.Context, t Task) error {
	options := sim.Options{Objective: t.Objective, Seed: t.Recorded.Seed, Runs: t.Recorded.Runs, Workers: t.Workers}
	sampled, err := sim.Run(ctx, t.Scenario, t.Strategy, options)
	if err != nil {
		return err
	}
	o.setMeasured(t, files.SampledResult(sampled, t.Recorded.Seed))
	return nil
}

func (o *Outcome) evaluate(ctx context.Context, t Task) error {
	evaluated, err := exact.Evaluate(ctx, t.Scenario, t.Strategy, t.exactOptions())
	if err != nil {
		return err
	}
	now := files.ExactResult(evaluated.Figure)
	now.Truncated = now.Truncated || t.Recorded.Truncated
	o.setMeasured(t, now)
	return nil
}

func (o *Outcome) setMeasured(t Task, now files.Result) {
	o.Measured = &now
	if differs(t.Recorded, now) {
		o.Changes = append(o.Changes, t.describeChange("the value", now))
		o.Update = &now
	}
}

func (o *Outcome) solve(ctx context.Context, t Task) error {
	solution, err := exact.Solve(ctx, t.Scenario, t.exactOptions())
	if err != nil {
		return err
	}
	now := files.SolvedResult(solution)
	o.Optimum = &now
	if !differs(t.Recorded, now) {
		return nil
	}
	o.Changes = append(o.Changes, t.describeChange("the optimum", now))
	if o.Update == nil {
		// The stored strategy keeps its own value, and is no longer known to be the best.
		demoted := t.Recorded
		demoted.Optimal = false
		o.Update = &demoted
	}
	return nil
}

func (t Task) exactOptions() exact.Options {
	return exact.Options{Objective: t.Objective, Workers: t.Workers, MaxMemory: t.MaxMemory}
}

func (t Task) describeChange(what string, now files.Result) string {
	const format = "%s of %s was %.10g, and is now %.10g (%s)"
	return fmt.Sprintf(format, what, t.Objective, t.Recorded.Value, now.Value, now.Method)
}

// differs reports whether two results lie further apart than rounding or sampling explains.
func differs(was, now files.Result) bool {
	tolerance := roundingTolerance * math.Abs(was.Value)
	if now.StdErr != nil {
		earlierStdErr := *cmp.Or(was.StdErr, now.StdErr)
		tolerance += samplingTolerance * math.Hypot(*now.StdErr, earlierStdErr)
	}
	agrees := math.Abs(now.Value-was.Value) <= tolerance
	return !agrees
}
