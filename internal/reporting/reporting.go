// Package reporting is the report command: it reads stored results back, and puts them on one page.
package reporting

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/internal/render/report"
	"github.com/jamhunt/jamhunt/internal/sweep"
)

// Request writes one HTML page with plots.
type Request struct {
	paths                []string
	out, figures, format string
}

// Bind implements job.Request.
func (r *Request) Bind() []input.Input {
	return []input.Input{
		input.Arguments.AppendTo(&r.paths),
		input.Out.WithHelp("the page's `file`").WithDefault("report.html").Into(&r.out),
		input.Figures.Into(&r.figures),
		input.Format.Into(&r.format),
	}
}

// Run implements job.Request.
func (r *Request) Run(ctx context.Context, host job.Host) (job.Outcome, error) {
	if len(r.paths) == 0 || r.out == "" {
		return job.Outcome{}, errors.New("name what to report on: " +
			"witnesses, sweep folders, or files with the --json answer of a command")
	}
	format, err := input.Format.Canonical(r.format)
	if err != nil {
		return job.Outcome{}, err
	}
	if err := job.CheckOutput(r.out, r.paths...); err != nil {
		return job.Outcome{}, err
	}

	var page report.Page
	for _, path := range r.paths {
		if err := addPath(ctx, host, &page, path); err != nil {
			return job.Outcome{}, err
		}
	}
	if err := page.Write(r.out); err != nil {
		return job.Outcome{}, err
	}
	result := &answer.Report{Head: answer.HeadOf("report"), Page: r.out}
	if r.figures != "" {
		if result.Figures, err = page.WriteFigures(r.figures, format); err != nil {
			return job.Outcome{}, err
		}
	}
	return job.Outcome{Answer: result}, nil
}

func addPath(ctx context.Context, host job.Host, page *report.Page, path string) error {
	if isSweep(path) {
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
		return addWitness(ctx, host, page, path, data)
	}
	if head.Version > answer.Version {
		return fmt.Errorf("%s: version %d is newer than this jamhunt; upgrade jamhunt", path, head.Version)
	}
	if err := addAnswer(ctx, page, head.Command, []byte(text)); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func isSweep(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || strings.HasSuffix(path, ".jsonl")
}
