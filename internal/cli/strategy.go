package cli

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/strategies"
)

// playFlags are the flags of a command that measures a given strategy.
type playFlags struct {
	settingFlags
	strategy string
}

// play is a problem with its strategy.
type play struct {
	problem
	eve game.Strategy
	// path and witness are set where the strategy came from a file, and from a witness.
	path    string
	witness *files.Witness
}

func (f *playFlags) add(cmd *cobra.Command) {
	f.settingFlags.add(cmd)
	cmd.Flags().StringVar(&f.strategy, "strategy", "none", "Eve's strategy: `name[:key=value,...]`, a strategy file, a witness, or a file's text in {}")
	var known []string
	for _, b := range strategies.Builtins() {
		known = append(known, cobra.CompletionWithDesc(b.Name, b.Summary))
	}
	complete(cmd, "strategy", true, known...)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 || len(args) == 1 && cmd.Flags().Changed("strategy") {
			return errors.New("give one strategy: either one file, or --strategy")
		}
		return nil
	}
}

func (f *playFlags) resolve(args []string) (p play, err error) {
	var text document.Value
	switch source := strings.TrimSpace(f.strategy); {
	case len(args) == 1:
		p.path = args[0]
	case strings.HasPrefix(source, "{"):
		text, err = document.Parse("--strategy", []byte(source))
	case !isBuiltinStrategy(source) && files.IsPath(f.strategy):
		p.path = f.strategy
	default:
		return f.resolveBuiltin()
	}
	if p.path != "" || len(args) == 1 {
		text, err = document.Load(p.path)
	}
	if err != nil {
		return p, err
	}
	if p.eve, p.witness, err = files.DecodeStrategy(text); err != nil {
		return p, err
	}
	if p.problem, err = f.settingFlags.resolve(p.witness); err != nil {
		return p, err
	}
	if err := p.eve.Check(p.scenario); err != nil {
		return p, fmt.Errorf("%s: %w", text.File(), err)
	}
	return p, nil
}

func (f *playFlags) resolveBuiltin() (p play, err error) {
	if p.problem, err = f.settingFlags.resolve(nil); err != nil {
		return p, err
	}
	p.eve, err = strategies.New(f.strategy, p.scenario)
	return p, err
}

func isBuiltinStrategy(spec string) bool {
	name, _, _ := strings.Cut(spec, ":")
	return slices.ContainsFunc(strategies.Builtins(), func(b strategies.Builtin) bool { return b.Name == names.Fold(name) })
}

// answer starts the answer of a command that measures this play.
func (p *play) answer(command string) (*answer.Game, error) {
	g := &answer.Game{Head: answer.HeadOf(command), Setting: p.setting}
	if p.witness != nil && reflect.DeepEqual(p.witness.Setting, p.setting) {
		g.Recorded = &p.witness.Result
	}
	err := describe(g, p.eve)
	if g.Strategy != nil && len(g.Strategy.Jam) > 0 && p.scenario.D == 0 {
		g.Notes = append(g.Notes, "the strategy jams, but Eve has no budget; give her one with -d")
	}
	return g, err
}

// describe puts a strategy into an answer, as data and in words.
func describe(g *answer.Game, eve game.Strategy) (err error) {
	g.Words = strings.Split(fmt.Sprint(eve), "\n")
	// A solver's table can run to megabytes, and belongs in a witness.
	if _, isTable := eve.(*policy.Policy); !isTable {
		g.Strategy, err = files.EncodeStrategy(eve)
	}
	return err
}

// checkOutput makes sure, before any long work, that an output can be written and is no input.
func checkOutput(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if existing, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if read, err := os.Stat(input); err == nil && os.SameFile(existing, read) {
				return fmt.Errorf("%s is an input of this command, and would be overwritten; choose another name", path)
			}
		}
	}
	return atomicfile.Probe(path)
}
