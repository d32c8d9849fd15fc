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
	p.notes(s.Head)
}
