package bounds

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// claimEffort is the effort of the hunt behind a claim file that names none: about a second.
const claimEffort = 0.04

// recheck is the work on one file.
type recheck struct {
	Checked
	options   CheckOptions
	record    *files.Witness
	scenario  game.Scenario
	objective game.Objective
	// changed is the witness's present result, if that differs from its record.
	changed *files.Result
}

func (r *recheck) run(ctx context.Context) error {
	v, err := document.Load(r.Path)
	if err != nil {
		return err
	}
	if r.record, err = files.DecodeRecord(v, r.options.Protocol); err != nil {
		return err
	}
	if r.scenario, r.objective, err = r.record.Resolve(); err != nil {
		return err
	}
	if r.record.Strategy != nil {
		if err := r.replay(ctx); err != nil {
			return err
		}
	}
	if r.record.Claim != nil {
		if err := r.rejudge(ctx); err != nil {
			return err
		}
	}
	unrecorded := r.record.Claim != nil && r.record.Claim.Verdict == ""
	if !r.options.Update || r.Status == Holds && !unrecorded {
		return nil
	}
	r.Status = Updated
	return files.UpdateRecord(r.Path, r.Verdict, r.changed)
}

func (r *recheck) fail(detail string) { r.Status, r.Details = Failed, append(r.Details, detail) }

// replay measures the witness as it was measured before. An optimum is also solved for again.
func (r *recheck) replay(ctx context.Context) error {
	was, eve := r.record.Result, r.record.Strategy
	if was.Method == files.Sampled {
		sample, err := sim.Run(ctx, r.scenario, eve, sim.Options{Objective: r.objective, Seed: was.Seed, Runs: was.Runs, Workers: r.options.Search.Workers})
		if err == nil {
			r.compare("the value", files.SampledResult(sample, was.Seed))
		}
		return err
	}
	s, options := r.scenario, exact.Options{Objective: r.objective, Workers: r.options.Search.Workers, MaxMemory: r.options.Search.MaxMemory}
	if was.Truncated {
		s.Horizon = cmp.Or(s.Horizon, was.HorizonUsed) // a lower bound belongs to its horizon
	}
	// A solver's table fits only its own protocol. Against another, the optimum alone is compared.
	if !was.Optimal || eve.Check(s) == nil {
		result, err := exact.Evaluate(ctx, s, eve, options)
		if err != nil {
			return err
		}
		result.Truncated = result.Truncated || was.Truncated
		r.compare("the value", files.ExactResult(result.Figure))
	}
	if !was.Optimal {
		return nil
	}
	solution, err := exact.Solve(ctx, s, options)
	if err != nil {
		return err
	}
	// The stored strategy keeps its own value, and is no longer known to be the best.
	if own := r.changed; r.compare("the optimum", files.ExactResult(solution.Figure)) {
		was.Optimal = false
		r.changed = cmp.Or(own, &was)
	}
	return nil
}

// compare notes a result that differs from the record by more than rounding or sampling explains.
func (r *recheck) compare(what string, now files.Result) (differs bool) {
	was := r.record.Result
	allowed := 1e-8 * math.Abs(was.Value)
	if now.StdErr != nil {
		// The same seed gives the same games on one processor, but need not on another.
		allowed += 4 * math.Hypot(*now.StdErr, *cmp.Or(was.StdErr, now.StdErr))
	}
	if math.Abs(now.Value-was.Value) <= allowed {
		return false
	}
	r.changed = &now
	r.fail(fmt.Sprintf("%s of %s was %.10g, and is now %.10g (%s)", what, r.objective, was.Value, now.Value, now.Method))
	return true
}

func (r *recheck) rejudge(ctx context.Context) error {
	was := r.record.Claim
	c := Claim{Scenario: r.scenario, Metric: r.objective.Metric, Shape: Shape(was.Shape), Constant: was.Constant, Beta: was.Beta, ErrorRate: was.ErrorRate}
	if _, _, err := c.Event(); err != nil {
		return fmt.Errorf("%s: %w", r.Path, err)
	}
	j, err := r.repeat(ctx, c.withDefaults())
	if err == nil && r.options.Hunt && j.Verdict != Violated && j.Verdict != Proved {
		o := r.options.Search
		o.From = []search.Start{{Strategy: j.Hunt.Strategy, Scenario: r.scenario, Objective: r.objective}}
		var fresh Judgement
		if fresh, err = Judge(ctx, c, o); fresh.Verdict == Violated {
			j = fresh
		}
	}
	if err != nil {
		return err
	}
	switch r.Verdict = j.Verdict.String(); {
	case r.Verdict == was.Verdict:
		return nil
	case was.Verdict == NotRefuted.String() && j.Verdict == Proved:
		return nil // what is proved is also not refuted
	case was.Verdict != "":
		r.fail(fmt.Sprintf("the verdict was %s, and is now %s", was.Verdict, r.Verdict))
	case j.Verdict == Violated:
		r.fail("the claim is violated")
	case j.Verdict == Inconclusive && r.Status == Holds:
		r.Status, r.Details = Open, append(r.Details, "the claim is inconclusive; give it a larger effort")
	}
	if j.Verdict != Violated {
		return nil
	}
	return r.saveViolation(ctx, j)
}

// repeat gives the verdict in the way that the record names: by its strategy, or else by a hunt.
func (r *recheck) repeat(ctx context.Context, c Claim) (Judgement, error) {
	was, eve := r.record.Claim, r.record.Strategy
	o := search.Options{Seed: was.Seed, Effort: cmp.Or(was.Effort, claimEffort), Runs: was.MaxRuns, Workers: r.options.Search.Workers, MaxMemory: r.options.Search.MaxMemory}
	if was.Verdict == Proved.String() || eve != nil && r.record.Result.Optimal {
		solving := o
		solving.Method = search.Solve
		if j, err := Judge(ctx, c, solving); !errors.Is(err, game.ErrTooLarge) {
			return j, err
		}
		eve = nil
	}
	if eve == nil {
		return Judge(ctx, c, o)
	}
	t := newTrial(c, o)
	t.strategies = max(1, was.Strategies)
	return judgeOne(ctx, t, eve)
}

func (r *recheck) saveViolation(ctx context.Context, j Judgement) error {
	j, err := Shrink(ctx, j, r.options.Search)
	if err != nil {
		return err
	}
	s := j.Claim.Scenario
	name := fmt.Sprintf("%s.violation-n%d-d%d.yaml", strings.TrimSuffix(filepath.Base(r.Path), filepath.Ext(r.Path)), s.N, s.D)
	path := filepath.Join(cmp.Or(r.options.SaveIn, filepath.Dir(r.Path)), name)
	detail := fmt.Sprintf("it is also violated at n = %d, d = %d: ", s.N, s.D)
	if _, err := os.Lstat(path); err == nil {
		r.Details = append(r.Details, detail+path+" exists already, and was left as it is")
	} else if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), j.Save(path)); err != nil {
		r.Details = append(r.Details, detail+err.Error())
	} else {
		r.Saved, r.Details = path, append(r.Details, detail+"saved as "+path)
	}
	return nil
}
