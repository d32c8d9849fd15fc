package text

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/jamhunt/jamhunt/internal/answer"
)

// page builds text for a terminal.
type page struct{ strings.Builder }

// Printable replaces the control characters that a name from a user's file could carry.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func (p *page) line(parts ...string) {
	p.WriteString(strings.TrimRight(Printable(strings.Join(parts, "")), " ") + "\n")
}

// heading starts a block.
func (p *page) heading(parts ...string) {
	if p.Len() > 0 {
		p.line()
	}
	p.line(parts...)
}

// linef writes a formatted line.
func (p *page) linef(format string, args ...any) { p.line(fmt.Sprintf(format, args...)) }

// table writes indented rows in aligned columns.
func (p *page) table(rows [][]string) {
	const gap = 2
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, gap, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(w, Printable(cell), "\t")
		}
		fmt.Fprintln(w)
	}
	w.Flush()
	for row := range strings.Lines(aligned.String()) {
		p.line("  ", strings.TrimSuffix(row, "\n"))
	}
}

func (p *page) notes(h answer.Head) {
	if h.Interrupted {
		p.heading("Interrupted: this is the work done so far.")
	}
	for _, note := range h.Notes {
		p.heading("Note: ", note)
	}
}
