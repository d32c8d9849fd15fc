package job

import (
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/search"
)

// samplingInputs are those of every command that samples games.
type samplingInputs struct {
	seed    input.Optional[uint64]
	runs    input.Optional[int64]
	workers int
}

func (in *samplingInputs) bind(runsHelp string) []input.Input {
	return []input.Input{
		input.Seed.IntoOptional(&in.seed),
		input.Runs.WithHelp(runsHelp).IntoOptional(&in.runs),
		input.Workers.Into(&in.workers),
	}
}

// searchInputs are those of every command that hunts.
type searchInputs struct {
	samplingInputs
	method input.Optional[string]
	effort input.Optional[float64]
	memory int64
}

func (in *searchInputs) bind(runsHelp, effortHelp string) []input.Input {
	return append(in.samplingInputs.bind(runsHelp),
		input.Method.IntoOptional(&in.method),
		input.Effort.WithHelp(effortHelp).IntoOptional(&in.effort),
		input.MaxMemory.Into(&in.memory),
	)
}

func (in *searchInputs) options(host Host) (search.Options, error) {
	method, err := names.Find("method", in.method.Value, input.Methods)
	return search.Options{
		Method:    search.Method(method),
		Effort:    in.effort.Value,
		MaxMemory: host.UsableMemory(in.memory),
		Seed:      in.seed.Value,
		Workers:   in.workers,
		Runs:      in.runs.Value,
	}, err
}

// ignored accepts a number that nothing exact depends on, so that a script can pass the same flags
// to every command.
func ignored(spec input.Spec) input.Input {
	row := input.Seed.Unlisted()
	row.Flag = spec.Flag
	return row.Into(new(uint64))
}
