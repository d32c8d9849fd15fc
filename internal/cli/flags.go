package cli

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/format/number"
)

// parsed is a flag with a parser of our own, so that flags and files read numbers alike.
type parsed[T comparable] struct {
	target *T
	kind   string
	parse  func(string) (T, error)
}

func (p parsed[T]) Type() string { return p.kind }

func (p parsed[T]) String() string {
	var zero T
	if *p.target == zero {
		return ""
	}
	return fmt.Sprint(*p.target)
}

func (p parsed[T]) Set(text string) (err error) {
	*p.target, err = p.parse(text)
	return err
}

func countFlag(target *int64, least int64) parsed[int64] {
	return parsed[int64]{target, "count", func(text string) (int64, error) { return number.Count(text, least) }}
}

func realFlag(target *float64) parsed[float64] { return parsed[float64]{target, "number", number.Real} }

func positiveFlag(target *float64) parsed[float64] {
	return parsed[float64]{target, "number", number.Positive}
}

func durationFlag(target *time.Duration) parsed[time.Duration] {
	return parsed[time.Duration]{target, "duration", func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return 0, fmt.Errorf("%q is not a time above 0; write it like 30s or 2m", text)
		}
		return d, nil
	}}
}

// randomFlags are the flags of every command that samples.
type randomFlags struct {
	seed    uint64
	runs    int64
	workers int
}

func (f *randomFlags) add(cmd *cobra.Command, runsHelp string) {
	f.seed = 1
	cmd.Flags().Var(parsed[uint64]{&f.seed, "number", number.Seed}, "seed", "seed of all random choices")
	if runsHelp != "" {
		cmd.Flags().Var(countFlag(&f.runs, 1), "runs", runsHelp)
	}
	addWorkers(cmd, &f.workers)
}

func addWorkers(cmd *cobra.Command, workers *int) {
	cmd.Flags().Var(parsed[int]{workers, "count", func(text string) (int, error) {
		n, err := number.Count(text, 1)
		if err == nil && n > 4096 {
			return 0, errors.New("must be at most 4096")
		}
		return int(n), err
	}}, "workers", "threads to use; the result does not depend on it (default: all cores)")
}

// complete offers fixed values for a flag, and file names if files is set.
func complete(cmd *cobra.Command, flag string, files bool, values ...string) {
	directive := cobra.ShellCompDirectiveNoFileComp
	if files {
		directive = cobra.ShellCompDirectiveDefault
	}
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, directive)); err != nil {
		panic(err) // only a misspelt flag in this package
	}
}
