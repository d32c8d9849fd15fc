package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

type exactFlags struct {
	play        playFlags
	memory      int64
	prune       float64
	successesBy int64
	csv         string
}

func (a *app) exact() *cobra.Command {
	var f exactFlags
	cmd := &cobra.Command{
		Use:   "exact [WITNESS]",
		Short: "Compute the whole distribution under a strategy",
		Long: `Compute a metric's distribution, mean, quantiles and tails without sampling.
Without --horizon, games are followed until the result has settled.`,
		Example: `  jamhunt exact --protocol dynamic-2ch -n 16 -d 64 --strategy prefix
  jamhunt exact -n 8 -d 20 --strategy last:k=2 --exceeds 1000 --csv tail.csv
  jamhunt exact --protocol static-2ch -n 8 --successes-by 30`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runExact(cmd, &f, args) },
	}
	f.play.add(cmd)
	cmd.Flags().Var(countFlag(&f.successesBy, 1), "successes-by", "in place of a metric, count the nodes that succeed up to this slot")
	cmd.Flags().Var(positiveFlag(&f.prune), "prune", "drop situations less likely than this, such as 1e-15, and report their sum")
	cmd.Flags().StringVar(&f.csv, "csv", "", "write the distribution to this CSV `file`")
	addMaxMemory(cmd, &f.memory)
	acceptSamplingFlags(cmd, "seed", "workers")
	cmd.MarkFlagsMutuallyExclusive("successes-by", "metric")
	return cmd
}

// acceptSamplingFlags lets a script pass the same flags to every command. Nothing exact depends on them.
func acceptSamplingFlags(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cmd.Flags().Var(parsed[uint64]{new(uint64), "number", number.Seed}, name, "has no effect here")
		cmd.Flags().Lookup(name).Hidden = true
	}
}

func (a *app) runExact(cmd *cobra.Command, f *exactFlags, args []string) error {
	p, err := f.play.resolve(args)
	if err != nil {
		return err
	}
	if err := checkOutput(f.csv, p.path, p.setting.ProtocolPath()); err != nil {
		return err
	}
	g, err := p.answer("exact")
	if err != nil {
		return err
	}
	show, clear := a.progress("computing")
	options := exact.Options{Objective: p.objective, MaxMemory: usableMemory(cmd.Context(), f.memory), Prune: f.prune, Progress: show}
	var result exact.Result
	if g.SuccessesBy = f.successesBy; f.successesBy > 0 {
		g.Metric, g.Recorded = "successes", nil
		result, err = exact.Successes(cmd.Context(), p.scenario, p.eve, f.successesBy, options)
	} else {
		result, err = exact.Evaluate(cmd.Context(), p.scenario, p.eve, options)
	}
	clear()
	if err != nil {
		return err
	}
	if g.SetDistribution(result); f.successesBy == 0 {
		setShape(g, p.problem, "")
	}
	if err := a.print(g); err != nil || f.csv == "" {
		return err
	}
	return atomicfile.Stream(f.csv, func(w io.Writer) error { return writeDistribution(w, g.Distribution) })
}

func writeDistribution(w io.Writer, distribution []answer.Chance) error {
	_, err := fmt.Fprintln(w, "value,probability,above")
	for i := 0; i < len(distribution) && err == nil; i++ {
		c := distribution[i]
		_, err = fmt.Fprintf(w, "%d,%s,%s\n", c.Value, number.Text(c.Probability), number.Text(c.Above))
	}
	return err
}
