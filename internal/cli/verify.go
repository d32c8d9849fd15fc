package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/render/report"
	"github.com/jamhunt/jamhunt/internal/study/paper"
	"github.com/jamhunt/jamhunt/search"
)

type verifyFlags struct {
	random   randomFlags
	effort   float64
	thorough bool
	report   string
}

func (a *app) verify() *cobra.Command {
	f := verifyFlags{effort: 1}
	cmd := &cobra.Command{
		Use:   "verify",
		Short: "Test each statement of the paper",
		Long: `Give each statement of Jiang and Zheng's paper a verdict, with its evidence and its pinned constant.
The statements that are known to fail as written are shown as findings, and do not change the exit status.`,
		Example: "  jamhunt verify\n  jamhunt verify --thorough",
		Args:    noArguments,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.runVerify(cmd, &f) },
	}
	cmd.Flags().BoolVar(&f.thorough, "thorough", false, "use more and larger sizes, and longer searches; takes some minutes")
	cmd.Flags().Var(positiveFlag(&f.effort), "effort", "scales the work of the hunts")
	f.random.add(cmd, "")
	addReport(cmd, &f.report)
	return cmd
}

func (a *app) runVerify(cmd *cobra.Command, f *verifyFlags) error {
	if err := checkOutput(f.report); err != nil {
		return err
	}
	show, clear := a.progress("verifying")
	verified, err := paper.Verify(cmd.Context(), search.Options{Seed: f.random.seed, Workers: f.random.workers, Effort: f.effort, Progress: show}, f.thorough)
	clear()
	switch verified.Verdict() {
	case bounds.Violated:
		a.status = exitViolated
	case bounds.Inconclusive:
		a.status = exitUndecided
	}
	result := answer.NewVerification(verified)
	if err := a.survive(err, &result.Head); err != nil {
		return err
	}
	return cmp.Or(a.print(result), writeReport(f.report, func(page *report.Page) error { return page.Add(cmd.Context(), result, nil) }))
}
