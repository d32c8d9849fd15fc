package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/render/report"
	"github.com/jamhunt/jamhunt/internal/sweep"
)

func addReport(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "report", "", "also write an HTML page with plots to this `file`")
}

// writeReport writes the page of a command's --report, if it has one.
func writeReport(path string, fill func(*report.Page) error) error {
	if path == "" {
		return nil
	}
	var page report.Page
	if err := fill(&page); err != nil {
		return err
	}
	return page.Write(path)
}

type reportFlags struct{ out, figures, format string }

func (a *app) report() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report PATH...",
		Short: "Write one HTML page with plots",
		Long:  "Turn witnesses, sweep folders and the --json answers of other commands into one page that works offline.",
		Example: `  jamhunt report worst.yaml results --out report.html
  jamhunt report growth.json --figures figures --format pdf`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.runReport(cmd.Context(), f, args) },
	}
	cmd.Flags().StringVar(&f.out, "out", "report.html", "the page's `file`")
	cmd.Flags().StringVar(&f.figures, "figures", "", "also save each figure in this `folder`")
	cmd.Flags().StringVar(&f.format, "format", "svg", "the format of those: `svg|pdf`")
	complete(cmd, "format", false, figureFormats...)
	return cmd
}

var figureFormats = []string{"svg", "pdf"}

func (a *app) runReport(ctx context.Context, f reportFlags, paths []string) error {
	if len(paths) == 0 || f.out == "" {
		return errors.New("name what to report on: witnesses, sweep folders, or files with the --json answer of a command")
	}
	format, err := names.Find("format", f.format, figureFormats)
	if err = cmp.Or(err, checkOutput(f.out, paths...)); err != nil {
		return err
	}
	var page report.Page
	for _, path := range paths {
		if err := addPath(ctx, &page, path); err != nil {
			return err
		}
	}
	result := &answer.Report{Head: answer.HeadOf("report"), Page: f.out}
	if err := page.Write(f.out); err != nil {
		return err
	}
	if f.figures != "" {
		if result.Figures, err = page.WriteFigures(f.figures, figureFormats[format]); err != nil {
			return err
		}
	}
	return a.print(result)
}

func addPath(ctx context.Context, page *report.Page, path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() || strings.HasSuffix(path, ".jsonl") {
		rows, err := sweep.Rows(path)
		if err == nil {
			page.AddSweep(path, rows)
		}
		return err
	}
	data, err := document.Read(path)
	if err != nil {
		return err
	}
	text, err := document.Text(path, data)
	if err != nil {
		return err
	}
	var head answer.Head
	if json.Unmarshal([]byte(text), &head) != nil || head.Command == "" {
		return addWitness(ctx, page, path, data)
	}
	if head.Version > answer.Version {
		return fmt.Errorf("%s: version %d is newer than this jamhunt; upgrade jamhunt", path, head.Version)
	}
	if err := addAnswer(ctx, page, head.Command, []byte(text)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func addAnswer(ctx context.Context, page *report.Page, command string, data []byte) (err error) {
	// Drawing takes an answer to be as jamhunt printed it. One that was edited can break that anywhere.
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("this is not a whole answer of %s; run that with --json again", command)
		}
	}()
	switch command {
	case "growth":
		return decodeInto(ctx, page, data, &answer.Growth{})
	case "lowerbound":
		return decodeInto(ctx, page, data, &answer.Construction{})
	case "tune":
		return decodeInto(ctx, page, data, &answer.Tuning{})
	case "verify":
		return decodeInto(ctx, page, data, &answer.Verification{})
	}
	if !slices.Contains([]string{"hunt", "simulate", "exact", "solve"}, command) {
		return fmt.Errorf("an answer of %q has nothing to plot; for a sweep, name its folder", names.Clip(command))
	}
	var g answer.Game
	if err := json.Unmarshal(data, &g); err != nil {
		return err
	}
	var eve game.Strategy
	if g.Strategy != nil {
		encoded, _ := files.JSON(g.Strategy, "") // it was just decoded
		text, err := document.Parse("strategy", encoded)
		if err == nil {
			eve, _, err = files.DecodeStrategy(text)
		}
		if err != nil {
			return err
		}
	}
	return page.Add(ctx, &g, eve)
}

func decodeInto(ctx context.Context, page *report.Page, data []byte, result answer.Answer) error {
	if err := json.Unmarshal(data, result); err != nil {
		return err
	}
	return page.Add(ctx, result, nil)
}

// addWitness shows a witness's recorded result. An optimal one is solved again, for its map and its curve.
func addWitness(ctx context.Context, page *report.Page, path string, data []byte) error {
	text, err := document.Parse(path, data)
	if err != nil {
		return err
	}
	eve, w, err := files.DecodeStrategy(text)
	if err == nil && w == nil {
		err = fmt.Errorf("%s is a strategy without a game; run simulate or exact on it with --json, and report on that", path)
	}
	if err != nil {
		return err
	}
	scenario, objective, err := w.Resolve()
	if err != nil {
		return err
	}
	g := answer.FromWitness(w)
	if w.Result.Optimal {
		solution, err := exact.Solve(ctx, scenario, exact.Options{Objective: objective, MaxMemory: usableMemory(ctx, 0)})
		if err != nil {
			return err
		}
		g.SetSolution(solution)
	}
	if c := w.Claim; c != nil {
		claim := bounds.Claim{Scenario: scenario, Metric: objective.Metric, Shape: bounds.Shape(c.Shape), Constant: c.Constant, Beta: c.Beta}
		if g.Claim, err = answer.RecordedClaim(claim); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		g.Verdict = cmp.Or(c.Verdict, "none") + ", as recorded"
	}
	if err := describe(g, eve); err != nil {
		return err
	}
	return page.Add(ctx, g, eve)
}
