package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
	"github.com/jamhunt/jamhunt/search"
)

type lowerboundFlags struct {
	setting          settingFlags
	random           randomFlags
	t, n, d          int64
	constant, effort float64
	ladder           []string
	compare          string
}

func (a *app) lowerbound() *cobra.Command {
	var f lowerboundFlags
	cmd := &cobra.Command{
		Use:   "lowerbound NAME",
		Short: "Check a lower-bound construction step by step",
		Example: `  jamhunt lowerbound random-jam --protocol beb --constant 1 -t 10000
  jamhunt lowerbound prefix-jam -d 1e12
  jamhunt lowerbound trickle -n 4096 -d 4096 --ladder 256,1024 --compare static`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runLowerbound(cmd, &f, args) },
	}
	cmd.Long = "Run a construction of section 5 against a one-channel protocol, and print each step of its proof\nbeside what was computed. The constructions, with the flag that gives their size:\n"
	for _, c := range lowerbound.All() {
		cmd.Long += fmt.Sprintf("\n  %-11s -%s  %s", c.Name, c.SizeName, c.Summary)
		cmd.ValidArgs = append(cmd.ValidArgs, c.Name)
	}
	f.setting.addProtocol(cmd)
	cmd.Flags().VarP(countFlag(&f.t, 1), "slots", "t", "number of slots")
	cmd.Flags().VarP(countFlag(&f.n, 1), "nodes", "n", "number of nodes")
	cmd.Flags().VarP(countFlag(&f.d, 0), "budget", "d", "number of jams; trickle spends them on its first slots")
	cmd.Flags().Var(positiveFlag(&f.constant), "constant", "the time bound's C (default 1), or pigeonhole's even c (default 4)")
	cmd.Flags().StringSliceVar(&f.ladder, "ladder", nil, "the `sizes` to fit on (default: the size over the powers of 4)")
	cmd.Flags().StringVar(&f.compare, "compare", "", "for trickle, also hunt this `protocol` at each size")
	f.effort = 0.1
	cmd.Flags().Var(positiveFlag(&f.effort), "effort", "the work of each such hunt")
	f.random.add(cmd, "games for each sampled figure")
	return cmd
}

func (f *lowerboundFlags) options(c lowerbound.Construction) (o lowerbound.Options, err error) {
	p, err := f.setting.resolve(nil)
	if err != nil {
		return o, err
	}
	sizes := map[string]int64{"t": f.t, "n": f.n, "d": f.d}
	o = lowerbound.Options{
		Protocol: p.scenario.Protocol, Size: sizes[c.SizeName], Constant: f.constant, Budget: f.d,
		Search: search.Options{Seed: f.random.seed, Workers: f.random.workers, Runs: f.random.runs, Effort: f.effort},
	}
	isTrickle, lone := c.Name == "trickle", strings.HasSuffix(c.Name, "-jam")
	for _, name := range []string{"t", "n", "d"} {
		if name != c.SizeName && sizes[name] > 0 && !(isTrickle && name == "d") && !(lone && name == "n" && f.n == 1) {
			return o, fmt.Errorf("%s takes its size from -%s, and sets the rest itself; leave out -%s", c.Name, c.SizeName, name)
		}
	}
	if o.Size == 0 && c.SizeName == "d" && f.setting.cmd.Flags().Changed("budget") {
		return o, fmt.Errorf("%s needs a d of at least 2", c.Name)
	}
	for _, text := range f.ladder {
		size, err := number.Count(text, 1)
		if err != nil {
			return o, fmt.Errorf("--ladder: %w", err)
		}
		o.Ladder = append(o.Ladder, size)
	}
	if f.compare == "" {
		return o, nil
	}
	if !isTrickle {
		return o, fmt.Errorf("--compare belongs to trickle, not to %s", c.Name)
	}
	rival := files.Setting{N: 1}
	if err := rival.UseProtocol(f.compare, ""); err != nil {
		return o, err
	}
	scenario, _, err := rival.Resolve()
	o.Rival = scenario.Protocol
	return o, err
}

func (a *app) runLowerbound(cmd *cobra.Command, f *lowerboundFlags, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("name one construction: %s", strings.Join(cmd.ValidArgs, ", "))
	}
	construction, err := lowerbound.Find(args[0])
	if err != nil {
		return err
	}
	options, err := f.options(construction)
	if err != nil {
		return err
	}
	show, clear := a.progress("computing")
	options.Search.Progress = show
	result, err := construction.Run(cmd.Context(), options)
	clear()
	if err != nil {
		return err
	}
	return a.print(answer.NewConstruction(result))
}
