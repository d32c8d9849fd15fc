package answer

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/jamhunt/jamhunt/internal/format/files"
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

// table writes indented rows in aligned columns.
func (p *page) table(rows [][]string) {
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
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

func (p *page) notes(h Head) {
	if h.Interrupted {
		p.heading("Interrupted: this is the work done so far.")
	}
	for _, note := range h.Notes {
		p.heading("Note: ", note)
	}
}

func count(n int64) string { return strconv.FormatInt(n, 10) }

func counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count(n) + " " + noun + "s"
}

// Short writes a number with about that many significant digits, and whole numbers in full.
func Short(x float64, digits int) string {
	if size := math.Abs(x); size >= math.Pow10(digits-1) && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// rounded writes x with no more digits than the figure's error supports.
func (f Figure) rounded(x float64) string {
	switch {
	case f.Method == files.Exact:
		return Short(x, 12)
	case f.StdErr == nil || *f.StdErr == 0 || *f.StdErr < 1e-7:
		return Short(x, 4)
	}
	return strconv.FormatFloat(x, 'f', max(0, 1-int(math.Floor(math.Log10(*f.StdErr)))), 64)
}

// Number is the value, and says so if it is only a lower bound.
func (f Figure) Number() string {
	switch {
	case f.Value == nil:
		return "not measured"
	case f.Truncated:
		return "at least " + f.rounded(*f.Value)
	}
	return f.rounded(*f.Value)
}

// Range is the 95% interval, if there is one.
func (f Figure) Range() string {
	switch {
	case f.Interval == nil:
		return ""
	case f.Truncated:
		return f.rounded(f.Interval[0]) + " or more"
	}
	return f.rounded(f.Interval[0]) + " to " + f.rounded(f.Interval[1])
}

// Basis says how the figure was obtained.
func (f Figure) Basis() string {
	if f.Method != files.Sampled {
		return f.Method
	}
	if f.Interval == nil {
		return "sampled; one run, so no interval"
	}
	return "sampled; 95% interval " + f.Range() + "; " + counted(f.Runs, "run")
}

// String is the value with its basis.
func (f Figure) String() string {
	if f.Value == nil {
		return f.Number()
	}
	return f.Number() + " (" + f.Basis() + ")"
}
