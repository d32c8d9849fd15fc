package text

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
)

func (p *page) check(c *answer.Check) {
	for _, f := range c.Files {
		p.linef("%-8s %-13s %s", f.Status, f.Verdict, f.Path)
		for _, detail := range f.Details {
			p.line("         ", detail)
		}
		for _, warning := range f.Warnings {
			p.line("         ", Warning(warning))
		}
	}
	var counts []string
	for status := bounds.Holds; status <= bounds.Broken; status++ {
		if c.Count(status) > 0 {
			counts = append(counts, fmt.Sprintf("%s: %d", status, c.Count(status)))
		}
	}
	p.heading(strings.Join(counts, ", "))
	if c.Count(bounds.Failed) > 0 {
		p.line("If a change is intended, record it with --update.")
	}
	p.notes(c.Head)
}
