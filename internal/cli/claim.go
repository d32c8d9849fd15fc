package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/search"
)

// claimFlags are hunt's flags for judging a claim.
type claimFlags struct {
	constant, beta, errorRate float64
	shape, shrunk             string
}

func addShape(cmd *cobra.Command, shape *string) {
	cmd.Flags().StringVar(shape, "shape", "", "the bound's growth, as a `formula` in n and d (default: the protocol's theorem)")
}

func (f *claimFlags) add(cmd *cobra.Command) {
	f.beta, f.errorRate = 1, 0.001
	cmd.Flags().Var(positiveFlag(&f.constant), "constant", "judge the claim that P(metric > constant*shape) <= (n+d)^-beta")
	addShape(cmd, &f.shape)
	cmd.Flags().Var(positiveFlag(&f.beta), "beta", "the claim's exponent")
	cmd.Flags().Var(positiveFlag(&f.errorRate), "error-rate", "the most probability that sampling gives a wrong verdict")
	cmd.Flags().StringVar(&f.shrunk, "shrink", "", "shrink a violation to a smaller n and d, and write that witness to this `file`")
}

func (f *claimFlags) of(p problem) bounds.Claim {
	return bounds.Claim{Scenario: p.scenario, Metric: p.objective.Metric, Shape: bounds.Shape(f.shape), Constant: f.constant, Beta: f.beta, ErrorRate: f.errorRate}
}

// check finds the mistakes in the flags before any long work.
func (f *claimFlags) check(cmd *cobra.Command, p problem) error {
	switch flags := cmd.Flags(); {
	case f.constant > 0 && flags.Changed("exceeds"):
		return errors.New("--constant sets the threshold itself; leave out --exceeds")
	case f.constant == 0 && (flags.Changed("shrink") || flags.Changed("error-rate")):
		return errors.New("--shrink and --error-rate belong to a claim; give --constant")
	case f.constant == 0 && !flags.Changed("shape") && !flags.Changed("beta"):
		return nil
	}
	c := f.of(p)
	c.Constant = cmp.Or(c.Constant, 1)
	_, _, err := c.Event()
	return cmp.Or(err, checkOutput(f.shrunk, p.setting.ProtocolPath()))
}

func (f *claimFlags) setSmallestConstant(ctx context.Context, g *answer.Game, p problem, result search.Result) error {
	c := f.of(p)
	c.Constant = 1
	_, allowed, err := c.Event()
	if err != nil || g.Value == nil || g.Interrupted {
		return nil // a protocol's own shape need not fit every size, and setShape says so
	}
	constant, err := bounds.SmallestConstant(ctx, c, result)
	g.SmallestConstant = answer.NewConstant(constant, allowed)
	return err
}

func (a *app) judge(ctx context.Context, f *huntFlags, p problem, options search.Options) error {
	claim := f.claim.of(p)
	p.objective, _, _ = claim.Event()
	p.setting.Describe(p.scenario, p.objective)
	show, clear := a.progress("judging")
	options.Progress = show
	j, err := bounds.Judge(ctx, claim, options)
	clear()
	g, err := a.huntAnswer(p, j.Hunt, err)
	if err != nil {
		return err
	}
	if g.Verdict, g.Claim = j.Verdict.String(), answer.NewClaim(j); !g.Interrupted {
		a.status = map[bounds.Verdict]int{bounds.Violated: exitViolated, bounds.Inconclusive: exitUndecided}[j.Verdict]
	}
	var shrinkErr error
	if f.claim.shrunk != "" && j.Verdict == bounds.Violated {
		var small bounds.Judgement
		if small, shrinkErr = bounds.Shrink(ctx, j, options); shrinkErr == nil {
			shrinkErr = small.Save(f.claim.shrunk)
		}
		if s := small.Claim.Scenario; shrinkErr == nil {
			g.Notes = append(g.Notes, fmt.Sprintf("the claim is also violated at n = %d, d = %d; that witness is %s", s.N, s.D, f.claim.shrunk))
		}
	}
	return cmp.Or(a.deliver(ctx, g, j.Hunt.Strategy, f.out, j.Save), shrinkErr)
}
