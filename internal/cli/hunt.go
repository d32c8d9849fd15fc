package cli

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/files"
	"github.com/jamhunt/jamhunt/internal/names"
	"github.com/jamhunt/jamhunt/internal/shell"
	"github.com/jamhunt/jamhunt/search"
)

// methods is in the order of search.Method.
var methods = []string{"auto", "search", "solve"}

type huntFlags struct {
	setting settingFlags
	random  randomFlags
	effort  float64
	time    time.Duration
	out     string
	method  string
	memory  int64
}

func (a *app) hunt() *cobra.Command {
	var f huntFlags
	cmd := &cobra.Command{
		Use:   "hunt",
		Short: "Find the worst that Eve can do to a protocol, and how",
		Long: `Evolve adaptive strategies for Eve, then measure the best on games that the search never saw.
Where the game is small enough, solve it instead: only then is the answer called optimal.
The default effort is a fixed amount of work, so the result repeats. Ctrl-C gives the best so far.`,
		Example: `  jamhunt hunt --protocol dynamic -n 256 -d 1024
  jamhunt hunt --protocol restart-2ch -n 64 -d 4096 --metric max-sends --out worst.yaml
  jamhunt hunt -n 100 -d 100 --exceeds 2500 --time 10s`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runHunt(cmd, &f) },
	}
	f.setting.add(cmd)
	f.random.add(cmd, "fresh games that measure the winner (default: fitted to the effort)")
	cmd.Flags().StringVar(&f.method, "method", "auto", "`auto|search|solve`; auto solves where that is cheap")
	complete(cmd, "method", false, methods...)
	addMaxMemory(cmd, &f.memory)
	f.effort = 1
	cmd.Flags().Var(positiveFlag(&f.effort), "effort", "amount of work; 1 is about 25 s on two cores")
	cmd.Flags().Var(durationFlag(&f.time), "time", "a deadline for the whole command, in place of --effort")
	addOut(cmd, &f.out)
	cmd.MarkFlagsMutuallyExclusive("effort", "time")
	return cmd
}

func (a *app) runHunt(cmd *cobra.Command, f *huntFlags) error {
	p, err := f.setting.resolve(nil)
	if err != nil {
		return err
	}
	if err := checkOutput(f.out, p.setting.ProtocolPath()); err != nil {
		return err
	}
	method, err := names.Find("method", f.method, methods)
	if err != nil {
		return err
	}
	options := search.Options{
		Objective: p.objective, Method: search.Method(method), Effort: f.effort, MaxMemory: usableMemory(f.memory),
		Seed: f.random.seed, Workers: f.random.workers, Runs: f.random.runs,
	}
	if f.time > 0 {
		options.Time = max(f.time-time.Since(a.start), time.Millisecond)
	}
	show, clear := a.progress("hunting")
	options.Progress = show
	result, err := search.Hunt(cmd.Context(), p.scenario, options)
	clear()
	g := &answer.Game{Head: answer.HeadOf("hunt"), Setting: p.setting}
	if result.Strategy == nil {
		return err
	}
	if err := a.survive(err, &g.Head); err != nil {
		return err
	}
	if result.Solution != nil {
		g.SetSolution(*result.Solution)
	} else {
		g.SetSample(result.Sample, result.SampleSeed)
		g.SetSearch(result)
	}
	g.SetBaselines(result.Baselines)
	setShape(g, p)
	if err := describe(g, result.Strategy); err != nil {
		return err
	}
	if g.Value == nil && !g.Interrupted {
		g.Notes, a.status = append(g.Notes, "the time ran out before one fresh game had ended; allow more"), exitUndecided
	}
	return a.deliver(g, result.Strategy, f.out)
}

// deliver prints an answer that found a strategy, with the way to replay it. If the witness cannot
// be written, the answer is still printed.
func (a *app) deliver(g *answer.Game, eve game.Strategy, out string) error {
	var saveErr error
	if out != "" && g.Value != nil {
		witness := files.Witness{Setting: g.Setting, Strategy: eve, Result: g.Result()}
		if saveErr = witness.Save(out); saveErr == nil {
			g.Witness = out
		}
	}
	var err error
	if g.Replay, err = replayCommand(g); err != nil {
		return err
	}
	if err := a.print(g); err != nil {
		return err
	}
	return saveErr
}

func replayCommand(g *answer.Game) (string, error) {
	command := map[bool]string{false: "simulate", true: "exact"}[g.Method == files.Exact]
	switch {
	case strings.HasPrefix(g.Witness, "-"):
		return shell.Join("jamhunt", command, "./"+g.Witness), nil
	case g.Witness != "":
		return shell.Join("jamhunt", command, g.Witness), nil
	case g.Strategy == nil && g.Command == "solve":
		return "", nil
	case g.Strategy == nil:
		return shell.Join(append([]string{"jamhunt", "solve"}, g.Flags()...)...), nil
	}
	inline, err := files.JSON(g.Strategy, "")
	words := slices.Concat([]string{"jamhunt", command}, g.Flags())
	if g.Runs > 0 {
		words = append(words, "--seed", strconv.FormatUint(*g.Seed, 10), "--runs", strconv.FormatInt(g.Runs, 10))
	}
	return shell.Join(append(words, "--strategy", strings.TrimSpace(string(inline)))...), err
}

// setShape compares a mean with the shape of the protocol's theorem.
func setShape(g *answer.Game, p problem) {
	if g.Value == nil || p.objective.Tail {
		return
	}
	shape := bounds.ShapeOf(p.scenario.Protocol, p.objective.Metric)
	value, err := shape.At(p.scenario.N, p.scenario.D)
	if err != nil {
		g.Notes = append(g.Notes, "no ratio is given, because "+err.Error())
		return
	}
	g.Shape = &answer.Shape{Formula: string(shape), Value: value, Ratio: *g.Value / value}
}
