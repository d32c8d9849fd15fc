package text

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
)

func (p *page) sweep(s *answer.Sweep) {
	var rows [][]string
	for _, c := range s.List {
		if s.ListAll || c.Error != "" {
			rows = append(rows, []string{c.Cell, c.Status, c.Inputs})
		}
		if c.Error != "" {
			rows = append(rows, []string{"", "", "  " + c.Error})
		}
	}
	p.table(rows)
	var counts []string
	for _, status := range []string{"done", "failed", "queued", "missing"} {
		if s.Counts[status] > 0 {
			counts = append(counts, fmt.Sprint(s.Counts[status], " ", status))
		}
	}
	p.heading(counted(int64(s.Cells), "cell"), ": ", strings.Join(counts, ", "))
	if s.Job != "" {
		p.line("Submitted ", counted(int64(s.Submitted), "cell"), " as Slurm job ", s.Job, ".")
	} else if s.Dir != "" {
		p.line("Computed ", counted(int64(s.Computed), "cell"), " now.")
	}
	if s.Dir != "" {
		p.line("results.csv and results.jsonl are in ", s.Dir)
	}
	p.stoppedTasks(s.Stopped)
	p.notes(s.Head)
}

// stoppedTasks shows the first task of each cause, since a thousand can end alike.
func (p *page) stoppedTasks(stops []answer.SweepStop) {
	alike := map[string]int64{}
	for _, stop := range stops {
		alike[stop.Cause]++
	}
	for _, stop := range stops {
		count, isFirst := alike[stop.Cause]
		if !isFirst {
			continue
		}
		delete(alike, stop.Cause)
		p.line("Task ", stop.Task, " ", stop.Cause, ".")
		if count > 1 {
			p.line("  also: ", counted(count-1, "other task"), "; --json lists them")
		}
		if stop.Log != "" {
			p.line("  log:  ", stop.Log)
		}
		if stop.LastLine != "" {
			p.line("  said: ", stop.LastLine)
		}
		p.line("  cure: ", stop.Cure)
	}
}
