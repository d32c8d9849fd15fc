package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
)

// command is one that a plan can run. Its keys are those of its request's inputs.
type command struct {
	name    string
	request func() job.Request
	// makesWitness says that a cell keeps a witness, and fillsMemory that it may use all of its limit.
	makesWitness, fillsMemory bool
}

var commands = []command{
	{name: "simulate", request: func() job.Request { return &job.Simulate{} }},
	{name: "exact", request: func() job.Request { return &job.Exact{} }, fillsMemory: true},
	{name: "solve", request: func() job.Request { return &job.Solve{} }, fillsMemory: true, makesWitness: true},
	{name: "hunt", request: func() job.Request { return &job.Hunt{} }, fillsMemory: true, makesWitness: true},
	{name: "lowerbound", request: func() job.Request { return &job.LowerBound{} }},
}

func commandNames() (all []string) {
	for _, c := range commands {
		all = append(all, c.name)
	}
	return all
}

// command returns the cell's command. A job's file could name any.
func (c Cell) command() (command, error) {
	i, err := names.Find("command", c.Command, commandNames())
	return commands[i], err
}

func (c Cell) makesWitness() bool {
	found, err := c.command()
	return err == nil && found.makesWitness
}

func withPlanKey(inputs []input.Input, key string) (input.Input, bool) {
	i := slices.IndexFunc(inputs, func(in input.Input) bool { return in.PlanKey == key })
	if i < 0 {
		return input.Input{}, false
	}
	return inputs[i], true
}

// request turns the cell into a request. The paths are those of its files, and extra holds the
// values of flags that are no part of a cell, for a command that has them.
func (c Cell) request(paths, extra map[string]string) (job.Request, error) {
	found, err := c.command()
	if err != nil {
		return nil, err
	}
	request := found.request()
	inputs := request.Bind()
	for _, name := range inputNames(c) {
		key, value := name, c.Inputs[name]
		if path, isFile := paths[name]; isFile {
			value = path
		}
		if param, isParam := strings.CutPrefix(name, paramPrefix); isParam {
			key = input.Param.PlanKey
			value = param + "=" + value
		}
		in, isTaken := withPlanKey(inputs, key)
		if !isTaken {
			return nil, fmt.Errorf("%s does not take %s", c.Command, key)
		}
		if err := set(in, value); err != nil {
			return nil, err
		}
	}
	for _, in := range inputs {
		if value, isSet := extra[in.Flag]; isSet {
			if err := set(in, value); err != nil {
				return nil, err
			}
		}
	}
	return request, nil
}

func set(in input.Input, value string) error {
	if err := in.Set(value); err != nil {
		return fmt.Errorf("%s: %w", in.Label(), err)
	}
	return nil
}
