package cli

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/search"
)

// methods is in the order of search.Method.
var methods = []string{"auto", "search", "solve"}

// searchFlags are the flags of every command that hunts.
type searchFlags struct {
	random randomFlags
	method string
	effort float64
	memory int64
}

func (f *searchFlags) add(cmd *cobra.Command, runsHelp, effortHelp string) {
	f.random.add(cmd, runsHelp)
	cmd.Flags().StringVar(&f.method, "method", "auto", "`auto|search|solve`; auto solves where that is cheap")
	complete(cmd, "method", false, methods...)
	f.effort = 1
	cmd.Flags().Var(positiveFlag(&f.effort), "effort", effortHelp)
	addMaxMemory(cmd, &f.memory)
}

func (f *searchFlags) options(cmd *cobra.Command) (search.Options, error) {
	method, err := names.Find("method", f.method, methods)
	return search.Options{
		Method: search.Method(method), Effort: f.effort, MaxMemory: usableMemory(cmd.Context(), f.memory),
		Seed: f.random.seed, Workers: f.random.workers, Runs: f.random.runs,
	}, err
}

type huntFlags struct {
	setting    settingFlags
	search     searchFlags
	time       time.Duration
	from       []string
	checkpoint string
	out        outputs
	claim      claimFlags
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
  jamhunt hunt --from worst.yaml -n 256 -d 65536 --checkpoint big.checkpoint
  jamhunt hunt -n 100 -d 100 --exceeds 2500 --time 10s
  jamhunt hunt --protocol beb -n 2 -d 20 --shape 'n*lg(n)+d' --constant 4`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.runHunt(cmd, &f) },
	}
	f.setting.add(cmd)
	f.search.add(cmd, "fresh games that measure the winner (default: fitted to the effort)", "amount of work; 1 is about 25 s on two cores")
	cmd.Flags().Var(durationFlag(&f.time), "time", "a deadline for the whole command, in place of --effort")
	cmd.Flags().StringArrayVar(&f.from, "from", nil, "start from this witness or strategy `file`, of any size; may be repeated")
	cmd.Flags().StringVar(&f.checkpoint, "checkpoint", "", "keep the work in this `file`, and resume from it if it exists")
	f.claim.add(cmd)
	f.out.add(cmd)
	cmd.MarkFlagsMutuallyExclusive("effort", "time")
	return cmd
}

// resolve reads the flags and the files to start from. A witness among those names the protocol
// and the game only if --protocol does not.
func (f *huntFlags) resolve() (p problem, starts []search.Start, err error) {
	var defaults *files.Witness
	for _, path := range f.from {
		text, err := document.Load(path)
		if err != nil {
			return p, nil, err
		}
		eve, witness, err := files.DecodeStrategy(text)
		if err != nil {
			return p, nil, err
		}
		start := search.Start{Strategy: eve}
		if witness != nil {
			if start.Scenario, start.Objective, err = witness.Resolve(); err != nil {
				return p, nil, err
			}
		}
		if starts = append(starts, start); defaults == nil && !f.setting.cmd.Flags().Changed("protocol") {
			defaults = witness
		}
	}
	if defaults != nil && (f.setting.cmd.Flags().Changed("nodes") || f.setting.cmd.Flags().Changed("budget")) {
		// These belong to the witness's own size.
		defaults.Horizon, defaults.Exceeds = 0, nil
	}
	if p, err = f.setting.resolve(defaults); err != nil {
		return p, nil, err
	}
	for i := range starts {
		if starts[i].Scenario.Protocol == nil {
			starts[i].Scenario, starts[i].Objective = p.scenario, p.objective
		}
		if err := starts[i].Strategy.Check(starts[i].Scenario); err != nil {
			return p, nil, fmt.Errorf("%s: %w", f.from[i], err)
		}
	}
	return p, starts, nil
}

func (a *app) runHunt(cmd *cobra.Command, f *huntFlags) (err error) {
	p, starts, err := f.resolve()
	if err != nil {
		return err
	}
	options, err := f.search.options(cmd)
	if err != nil {
		return err
	}
	options.Objective, options.From = p.objective, starts
	if f.checkpoint != "" {
		checkpoint, openErr := files.OpenCheckpoint(f.checkpoint, p.setting, options.Seed)
		if openErr != nil {
			return openErr
		}
		options.Memory = checkpoint
		defer func() { err = cmp.Or(err, checkpoint.Close()) }()
	}
	if err := f.out.check(p.setting.ProtocolPath(), f.checkpoint); err != nil {
		return err
	}
	if f.time > 0 {
		options.Time = max(f.time-time.Since(a.start), time.Millisecond)
	}
	if err := f.claim.check(cmd, p); err != nil {
		return err
	}
	if f.claim.constant > 0 {
		return a.judge(cmd.Context(), f, p, options)
	}
	show, clear := a.progress("hunting")
	options.Progress = show
	result, err := search.Hunt(cmd.Context(), p.scenario, options)
	clear()
	g, err := a.huntAnswer(p, result, err)
	if err != nil {
		return err
	}
	setShape(g, p, f.claim.of(p).Shape)
	if err := f.claim.setSmallestConstant(cmd.Context(), g, p, result); err != nil {
		return err
	}
	return a.deliver(cmd.Context(), g, result.Strategy, f.out, plainWitness(g, result.Strategy))
}

// huntAnswer turns a hunt's result and error into an answer, if there is one to give.
func (a *app) huntAnswer(p problem, result search.Result, err error) (*answer.Game, error) {
	if result.Strategy == nil {
		return nil, err
	}
	g := &answer.Game{Head: answer.HeadOf("hunt"), Setting: p.setting}
	if err := a.survive(err, &g.Head); err != nil {
		return nil, err
	}
	if g.SetHunt(result, p.objective); g.Value == nil && !g.Interrupted {
		g.Notes, a.status = append(g.Notes, "the time ran out before one fresh game had ended; allow more"), exitUndecided
	}
	return g, describe(g, result.Strategy)
}
