package cli

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/shell"
	"github.com/jamhunt/jamhunt/internal/render/report"
)

// outputs are the files that hunt and solve can write.
type outputs struct{ witness, report string }

func (o *outputs) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.witness, "out", "", "write a witness to this `file`: YAML, or JSON if it ends in .json")
	addReport(cmd, &o.report)
}

func (o *outputs) check(inputs ...string) error {
	if o.report != "" && filepath.Clean(o.report) == filepath.Clean(o.witness) {
		return errors.New("--out and --report name the same file; choose two")
	}
	return cmp.Or(checkOutput(o.witness, inputs...), checkOutput(o.report, inputs...))
}

// deliver prints an answer that found a strategy, with the way to replay it. It calls save if a
// witness is wanted. If that fails, the answer is still printed.
func (a *app) deliver(ctx context.Context, g *answer.Game, eve game.Strategy, out outputs, save func(path string) error) error {
	var saveErr, err error
	if out.witness != "" && g.Value != nil {
		if saveErr = save(out.witness); saveErr == nil {
			g.Witness = out.witness
		}
	}
	if g.Replay, err = replayCommand(g); err != nil {
		return err
	}
	return cmp.Or(a.print(g), saveErr, writeReport(out.report, func(page *report.Page) error { return page.Add(ctx, g, eve) }))
}

// plainWitness saves an answer's strategy without a claim.
func plainWitness(g *answer.Game, eve game.Strategy) func(path string) error {
	return func(path string) error {
		return (&files.Witness{Setting: g.Setting, Strategy: eve, Result: g.Result()}).Save(path)
	}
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

// setShape compares a mean with a shape, or with that of the protocol's theorem if it is empty.
func setShape(g *answer.Game, p problem, shape bounds.Shape) {
	if g.Value == nil || p.objective.Tail {
		return
	}
	shape = cmp.Or(shape, bounds.ShapeOf(p.scenario.Protocol, p.objective.Metric))
	value, err := shape.At(p.scenario.N, p.scenario.D)
	if err != nil {
		g.Notes = append(g.Notes, "no ratio is given, because "+err.Error())
		return
	}
	g.Shape = &answer.Shape{Formula: string(shape), Value: value, Ratio: *g.Value / value}
}
