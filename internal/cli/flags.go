package cli

import (
	"encoding/csv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
)

// command makes a request's inputs the flags and arguments of a command that runs it.
func (a *app) command(request job.Request, cmd *cobra.Command) *cobra.Command {
	cmd.Args = noArguments
	cmd.Flags().SortFlags = false
	for _, in := range request.Bind() {
		if in.Flag == "" {
			addArguments(cmd, in)
		} else {
			addFlag(cmd, in)
		}
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return a.run(cmd.Context(), request) }
	return cmd
}

func addArguments(cmd *cobra.Command, in input.Input) {
	if in.Choices != nil {
		cmd.ValidArgs = in.Choices()
	}
	cmd.Args = func(_ *cobra.Command, args []string) error { return setEach(in, args) }
}

func addFlag(cmd *cobra.Command, in input.Input) {
	flag := cmd.Flags().VarPF(flagValue{in}, in.Flag, in.Short, in.Help)
	flag.Hidden = in.Hidden
	if in.Form == input.Switch {
		flag.NoOptDefVal = "true"
	}
	if in.Choices == nil {
		return
	}
	directive := cobra.ShellCompDirectiveNoFileComp
	if in.OrFile {
		directive = cobra.ShellCompDirectiveDefault
	}
	// This fails only for a flag that is missing, and the flag was just added.
	_ = cmd.RegisterFlagCompletionFunc(in.Flag, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return in.Choices(), directive
	})
}

// flagValue is an input as pflag takes it.
type flagValue struct{ in input.Input }

// String is asked only for the default.
func (f flagValue) String() string { return f.in.Default }

// Type is also how completion tells that a flag may be repeated.
func (f flagValue) Type() string {
	if f.in.Form == input.Repeated || f.in.Form == input.CommaList {
		return "stringArray"
	}
	return f.in.Placeholder
}

func (f flagValue) Set(text string) error {
	if f.in.Form != input.CommaList {
		return f.in.Set(text)
	}
	if text == "" {
		return nil
	}
	values, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil {
		return err
	}
	return setEach(f.in, values)
}

func setEach(in input.Input, values []string) error {
	for _, value := range values {
		if err := in.Set(value); err != nil {
			return err
		}
	}
	return nil
}
