// Package cli is the command line. docs/commands.md is its contract.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

// The exit statuses.
const (
	exitFine        = 0
	exitViolated    = 1
	exitUsage       = 2
	exitUndecided   = 3
	exitInterrupted = 130
)

// version is set when a release is linked.
var version string

// Main runs the process's command line, and returns the exit status.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first signal asks for the result so far. The second one then ends the process.
	context.AfterFunc(ctx, stop)
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// app is one run of a command.
type app struct {
	stdout, stderr io.Writer
	start          time.Time
	json           bool
	status         int
}

// Run runs a command line, and returns the exit status.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr, start: time.Now()}
	root := a.root()
	if len(args) == 0 {
		args = []string{"--help"}
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return a.status
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "jamhunt: interrupted")
		return exitInterrupted
	}
	fmt.Fprintln(stderr, "jamhunt:", text.Printable(err.Error()))
	if errors.Is(err, game.ErrTooLarge) || errors.Is(err, context.DeadlineExceeded) {
		return exitUndecided
	}
	return exitUsage
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "jamhunt",
		Short: "Find the worst that an adversary can do to a backoff protocol",
		Long: `Nodes share a slotted channel. An adversary, Eve, injects n of them and jams up to d
slots, adaptively. jamhunt finds her worst strategy and says how far each figure can be trusted.

Exit status: 0 fine; 1 a claim is violated or a record changed; 2 wrong usage or input;
3 inconclusive, or refused as too large; 130 interrupted.`,
		Example: `  jamhunt hunt --protocol dynamic -n 256 -d 1024
  jamhunt simulate -n 100 -d 500 --strategy last:k=2
  jamhunt list`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	asGroup(root)
	root.PersistentFlags().BoolVar(&a.json, "json", false, "print one JSON object and nothing else")
	root.SetFlagErrorFunc(explainFlag)
	root.AddCommand(a.hunt(), a.simulate(), a.exact(), a.solve(), a.slot(), a.tune(), a.check(), a.growth(), a.verify(), a.lowerbound(), a.sweep(), a.sweepTask(), a.report(), a.export(), a.list())
	return root
}

// asGroup makes a command with subcommands refuse an unknown one in a single line.
func asGroup(group *cobra.Command) {
	group.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		var known []string
		for _, sub := range cmd.Commands() {
			if !sub.Hidden {
				known = append(known, sub.Name())
			}
		}
		return fmt.Errorf("unknown command %q; %s", names.Clip(args[0]), names.Hint(args[0], known))
	}
	// The flags belong to the command that was meant, so the mistyped name is the error to show.
	group.FParseErrWhitelist.UnknownFlags = true
	group.RunE = func(cmd *cobra.Command, _ []string) error {
		return fmt.Errorf("name a command; %s --help lists them", cmd.CommandPath())
	}
}

func explainFlag(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var known []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
		return fmt.Errorf("%w; %s", err, names.Hint("--"+unknown.GetSpecifiedName(), known))
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		name := "--" + invalid.GetFlag().Name
		if short := invalid.GetFlag().Shorthand; short != "" {
			name = "-" + short
		}
		return fmt.Errorf("%s: %w", name, invalid.Unwrap())
	}
	return err
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%s takes only flags, not %q; see %s --help", cmd.Name(), names.Clip(args[0]), cmd.CommandPath())
	}
	return nil
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}

func (a *app) print(result answer.Answer) error {
	if !a.json {
		_, err := io.WriteString(a.stdout, text.Render(result))
		return err
	}
	data, err := files.JSON(result, "  ")
	if err == nil {
		_, err = a.stdout.Write(data)
	}
	return err
}

// survive turns an interruption into a mark on the answer, so that the work so far is still shown.
func (a *app) survive(err error, head *answer.Head) error {
	if errors.Is(err, context.Canceled) {
		head.Interrupted, a.status = true, exitInterrupted
		return nil
	}
	return err
}

func (a *app) list() *cobra.Command {
	return &cobra.Command{
		Use:     "list",
		Short:   "List the protocols, strategies and metrics, with their parameters",
		Example: "  jamhunt list\n  jamhunt list --json",
		Args:    noArguments,
		RunE: func(*cobra.Command, []string) error {
			catalogue, err := answer.NewCatalogue()
			if err != nil {
				return err
			}
			return a.print(catalogue)
		},
	}
}
