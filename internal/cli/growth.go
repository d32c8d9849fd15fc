package cli

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/render/report"
)

type growthFlags struct {
	setting       settingFlags
	search        searchFlags
	shape, report string
	ladders       []string
}

func (a *app) growth() *cobra.Command {
	var f growthFlags
	cmd := &cobra.Command{
		Use:   "growth",
		Short: "Test whether a bound's constant grows with the size",
		Long: `Hunt along ladders of sizes, and judge the trend of the constant: flagged (exit 1), flat (exit 0)
or undecided (exit 3). The ladders are d=0, d=n, d=n^2, and n=16 with d growing.`,
		Example: `  jamhunt growth --protocol restart-2ch --metric max-sends --ladder 'd=n^2'
  jamhunt growth --protocol dynamic --shape 'n + d' -n 512`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runGrowth(cmd, &f) },
	}
	f.setting.add(cmd)
	f.setting.given.N = 256
	top := cmd.Flags().Lookup("nodes")
	top.Usage, top.DefValue, top.Value = "the nodes of the top rung, from 32", "256", countFlag(&f.setting.given.N, 32)
	cmd.Flags().Lookup("interference").Usage = "with any count above 0, each rung has n interference nodes"
	for _, name := range []string{"budget", "exceeds"} {
		cmd.Flags().Lookup(name).Hidden = true
	}
	addShape(cmd, &f.shape)
	addReport(cmd, &f.report)
	cmd.Flags().StringSliceVar(&f.ladders, "ladder", nil, "a ladder to climb, by `name` (default: all four)")
	f.search.add(cmd, "games that measure each rung", "amount of work; 1 is about 10 s for each ladder on two cores")
	cmd.Flags().Lookup("method").Hidden = true
	return cmd
}

func (f *growthFlags) chosenLadders() ([]bounds.Ladder, error) {
	all := bounds.Ladders(f.setting.given.N)
	if len(f.ladders) == 0 {
		return all, nil
	}
	var known []string
	for _, l := range all {
		known = append(known, l.Name)
	}
	var chosen []bounds.Ladder
	for _, name := range f.ladders {
		i, err := names.Find("ladder", name, known)
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (a *app) runGrowth(cmd *cobra.Command, f *growthFlags) error {
	if flags := cmd.Flags(); flags.Changed("budget") || flags.Changed("exceeds") || flags.Changed("method") || f.setting.given.N > 1e7 {
		return errors.New("growth sets each rung's budget and searches for the mean; leave out -d, --exceeds and --method, and keep n within 1e7")
	}
	p, err := f.setting.resolve(nil)
	if err != nil {
		return err
	}
	ladders, err := f.chosenLadders()
	if err != nil {
		return err
	}
	options, err := f.search.options(cmd)
	if err = cmp.Or(err, checkOutput(f.report, p.setting.ProtocolPath())); err != nil {
		return err
	}
	claim := bounds.Claim{Scenario: p.scenario, Metric: p.objective.Metric, Shape: cmp.Or(bounds.Shape(f.shape), bounds.ShapeOf(p.scenario.Protocol, p.objective.Metric))}
	show, clear := a.progress("climbing")
	options.Progress = show
	climbed, err := bounds.Climb(cmd.Context(), claim, ladders, options)
	clear()
	result := answer.NewGrowth(p.setting, climbed)
	a.status = map[string]int{bounds.Flagged.String(): exitViolated, bounds.Undecided.String(): exitUndecided}[result.Trend]
	if err := a.survive(err, &result.Head); err != nil {
		return err
	}
	return cmp.Or(a.print(result), writeReport(f.report, func(page *report.Page) error { return page.Add(cmd.Context(), result, nil) }))
}
