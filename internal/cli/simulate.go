package cli

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

type simulateFlags struct {
	play       playFlags
	random     randomFlags
	trace      string
	onlyMetric bool
}

func (a *app) simulate() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate [WITNESS]",
		Short: "Sample what a strategy does",
		Long: `Sample games against one strategy, and print each metric's mean, interval and quantiles.
A witness supplies every flag that you leave out, so "simulate WITNESS" replays it.`,
		Example: `  jamhunt simulate --protocol static -n 1000 -d 5000 --strategy prefix
  jamhunt simulate -n 64 -d 200 --strategy hold:level=6,p=0.05 --exceeds 1500
  jamhunt simulate worst.yaml --trace run.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runSimulate(cmd, &f, args) },
	}
	f.play.add(cmd)
	f.random.add(cmd, "games to sample (default 1000, fewer above n = 2000)")
	cmd.Flags().StringVar(&f.trace, "trace", "", "write the first game to this CSV `file`, a row for each active slot")
	cmd.Flags().BoolVar(&f.onlyMetric, "only-metric", false, "measure the chosen metric alone, which is faster for time metrics")
	cmd.MarkFlagsMutuallyExclusive("trace", "only-metric")
	return cmd
}

func (a *app) runSimulate(cmd *cobra.Command, f *simulateFlags, args []string) error {
	p, err := f.play.resolve(args)
	if err != nil {
		return err
	}
	if err := checkOutput(f.trace, p.path, p.setting.ProtocolPath()); err != nil {
		return err
	}
	options := sim.Options{Objective: p.objective, Runs: f.random.runs, Seed: f.random.seed, Workers: f.random.workers, OnlyMetric: f.onlyMetric}
	if p.witness != nil && !cmd.Flags().Changed("seed") {
		options.Seed = p.witness.Result.Seed
	}
	if p.witness != nil && !cmd.Flags().Changed("runs") {
		options.Runs = p.witness.Result.Runs
	}
	g, err := p.answer("simulate")
	if err != nil {
		return err
	}
	show, clear := a.progress("simulating")
	options.Progress = show
	result, err := sim.Run(cmd.Context(), p.scenario, p.eve, options)
	clear()
	if err := a.survive(err, &g.Head); err != nil {
		return err
	}
	g.SetSample(result, options.Seed)
	setShape(g, p.problem, "")
	if f.trace != "" && !g.Interrupted {
		err := atomicfile.Stream(f.trace, func(w io.Writer) error { return writeTrace(cmd.Context(), w, p, options) })
		if err := a.survive(err, &g.Head); err != nil {
			return err
		}
	}
	return a.print(g)
}

func writeTrace(ctx context.Context, w io.Writer, p play, options sim.Options) error {
	channels, table := p.scenario.Protocol.Info().Channels, csv.NewWriter(w)
	row := []string{"slot", "injected", "active", "budget"}
	for ch := range channels {
		for _, column := range []string{"contention", "chance", "jammed", "senders", "success"} {
			row = append(row, column+strconv.Itoa(ch+1))
		}
	}
	if err := table.Write(row); err != nil {
		return err
	}
	count, bit := func(n int64) string { return strconv.FormatInt(n, 10) }, map[bool]string{false: "0", true: "1"}
	err := sim.Trace(ctx, p.scenario, p.eve, options, func(s sim.Slot) error {
		row = append(row[:0], count(s.Number), count(s.Injected), count(s.Active), count(s.Budget))
		for ch := range channels {
			row = append(row, number.Text(s.Contention[ch]), number.Text(s.Chance[ch]), bit[s.Jammed[ch]], count(s.Senders[ch]), bit[s.Success[ch]])
		}
		return table.Write(row)
	})
	if err != nil {
		return err
	}
	table.Flush()
	return table.Error()
}
