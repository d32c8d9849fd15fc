package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/tune"
)

type tuneFlags struct {
	setting settingFlags
	search  searchFlags
	vary    []string
}

func (a *app) tune() *cobra.Command {
	var f tuneFlags
	cmd := &cobra.Command{
		Use:   "tune",
		Short: "Find the parameter values with the smallest worst case",
		Long: `Hunt at several values of the protocol's parameters, and close in on the best. Each value is
hunted for time and for energy, which shows the trade-off between them.`,
		Example: `  jamhunt tune --protocol dynamic -n 64 -d 256
  jamhunt tune --protocol static -n 64 -d 4096 --metric max-sends --vary c=0.1:4`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runTune(cmd, &f) },
	}
	f.setting.add(cmd)
	cmd.Flags().StringSliceVar(&f.vary, "vary", nil, "a parameter to tune, as `key[=low:high]` (default: all, from a quarter to four times their values)")
	f.search.add(cmd, "fresh games that measure each point", "amount of work; 1 is about a minute for each parameter on two cores")
	return cmd
}

func (a *app) runTune(cmd *cobra.Command, f *tuneFlags) error {
	p, err := f.setting.resolve(nil)
	if err != nil {
		return err
	}
	ranges, err := parseRanges(f.vary, p.setting)
	if err != nil {
		return err
	}
	options, err := f.search.options(cmd)
	if err != nil {
		return err
	}
	show, clear := a.progress("tuning")
	options.Objective, options.Progress = p.objective, show
	tuned, err := tune.Run(cmd.Context(), p.setting, ranges, options)
	clear()
	if tuned == nil {
		return err
	}
	result := answer.NewTuning(tuned)
	if err := a.survive(err, &result.Head); err != nil {
		return err
	}
	return a.print(result)
}

func parseRanges(specs []string, s files.Setting) (ranges []tune.Range, err error) {
	known := slices.Sorted(maps.Keys(s.Params))
	if len(known) == 0 {
		return nil, fmt.Errorf("protocol %s has no parameter to tune", s.Protocol)
	}
	if len(specs) == 0 {
		specs = known
	}
	for _, spec := range specs {
		key, limits, given := strings.Cut(spec, "=")
		i, err := names.Find("parameter", key, known)
		if err != nil {
			return nil, fmt.Errorf("--vary: %w", err)
		}
		value := s.Params[known[i]]
		r := tune.Range{Name: known[i], Low: min(value/4, value*4), High: max(value/4, value*4)}
		var lowErr, highErr error
		if given {
			low, high, _ := strings.Cut(limits, ":")
			r.Low, lowErr = number.Real(low)
			r.High, highErr = number.Real(high)
		}
		if lowErr != nil || highErr != nil || r.Low >= r.High {
			return nil, fmt.Errorf("--vary: give %s a range from low to high, as in %[1]s=0.5:8", r.Name)
		}
		if slices.ContainsFunc(ranges, func(other tune.Range) bool { return other.Name == r.Name }) {
			return nil, fmt.Errorf("--vary: %s is given twice", r.Name)
		}
		ranges = append(ranges, r)
	}
	return ranges, nil
}
