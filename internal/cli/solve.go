package cli

import (
	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/answer"
)

type solveFlags struct {
	setting settingFlags
	workers int
	memory  int64
	out     outputs
}

func (a *app) solve() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Compute the optimum over all adaptive adversaries",
		Long: `Compute the highest mean or tail that any adversary can reach, for every budget up to d, and a
policy that reaches it. Without --horizon, longer horizons are tried until the value has settled.`,
		Example: `  jamhunt solve --protocol dynamic-2ch --arrivals batch -n 16 -d 64
  jamhunt solve -n 3 -d 6 --horizon 48 --out optimal.yaml
  jamhunt solve --protocol static-2ch -n 3 -d 5 --metric first-sends --exceeds 20`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runSolve(cmd, &f) },
	}
	f.setting.add(cmd)
	addWorkers(cmd, &f.workers)
	addMaxMemory(cmd, &f.memory)
	f.out.add(cmd)
	acceptSamplingFlags(cmd, "seed")
	return cmd
}

func (a *app) runSolve(cmd *cobra.Command, f *solveFlags) error {
	p, err := f.setting.resolve(nil)
	if err != nil {
		return err
	}
	if err := f.out.check(p.setting.ProtocolPath()); err != nil {
		return err
	}
	show, clear := a.progress("solving")
	solution, err := exact.Solve(cmd.Context(), p.scenario, exact.Options{Objective: p.objective, Workers: f.workers, MaxMemory: usableMemory(cmd.Context(), f.memory), Progress: show})
	clear()
	if err != nil {
		return err
	}
	g := &answer.Game{Head: answer.HeadOf("solve"), Setting: p.setting}
	g.SetSolution(solution)
	setShape(g, p, "")
	if err := describe(g, solution.Policy); err != nil {
		return err
	}
	return a.deliver(cmd.Context(), g, solution.Policy, f.out, plainWitness(g, solution.Policy))
}
