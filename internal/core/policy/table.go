package policy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// A table has a line for each row, in four columns:
//
//	slot pending interferers sends | count@state/state... | from=nodes/interferers/late ... | from=channels ...
//
// A group may end in ";sends", and in "!" if it is the victim.
var channelNames = []string{"0", "1", "2", "12"}

// Rows is the number of rows.
func (p *Policy) Rows() int { return len(p.rows) }

// Table writes the rows as text.
func (p *Policy) Table() string {
	var text strings.Builder
	for _, r := range p.rows {
		fmt.Fprintf(&text, "%d %d %d %d |", r.Slot, r.Pending, r.PendingInterferers, r.Sends)
		for _, g := range r.Groups {
			fmt.Fprintf(&text, " %d@%s", g.Count, slashed(g.State[:], number.Text))
			if g.Sends > 0 {
				fmt.Fprintf(&text, ";%d", g.Sends)
			}
			if g.Victim {
				text.WriteByte('!')
			}
		}
		text.WriteString(" |")
		for _, in := range r.Inject {
			fmt.Fprintf(&text, " %d=%s", in.From, slashed(in.Decision[:], func(n int64) string { return strconv.FormatInt(n, 10) }))
		}
		text.WriteString(" |")
		for _, jam := range r.Jam {
			fmt.Fprintf(&text, " %d=%s", jam.From, channelNames[jam.Decision])
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// slashed joins numbers, without the zeros at the end.
func slashed[T int64 | float64](values []T, format func(T) string) string {
	for len(values) > 1 && values[len(values)-1] == 0 {
		values = values[:len(values)-1]
	}
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = format(value)
	}
	return strings.Join(texts, "/")
}

// Parse reads what Table wrote.
func Parse(h Header, table string) (*Policy, error) {
	var rows []Row
	line := 0
	for text := range strings.Lines(table) {
		if line++; strings.TrimSpace(text) == "" {
			continue
		}
		row, err := parseRow(text)
		if err != nil {
			return nil, fmt.Errorf("its line %d, %q, %w; solve writes a new table", line, names.Clip(strings.TrimSpace(text)), err)
		}
		rows = append(rows, row)
	}
	p := New(h, rows)
	if len(p.index) < len(rows) {
		return nil, errors.New("a situation has two rows; solve writes a new table")
	}
	return p, nil
}

// reader remembers whether any part of a row was malformed.
type reader struct{ bad bool }

func (r *reader) count(text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	r.bad = r.bad || err != nil || n < 0 || n > game.MaxCount
	return n
}

func (r *reader) real(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	r.bad = r.bad || err != nil || math.IsNaN(x)
	return x
}

func fill[T any](r *reader, into []T, text string, parse func(string) T) {
	parts := strings.Split(text, "/")
	r.bad = r.bad || len(parts) > len(into)
	for i, part := range parts[:min(len(parts), len(into))] {
		into[i] = parse(part)
	}
}

func ranges[T any](r *reader, column string, parse func(string) T) (all []Range[T]) {
	for _, entry := range strings.Fields(column) {
		from, decision, _ := strings.Cut(entry, "=")
		all = append(all, Range[T]{r.count(from), parse(decision)})
		r.bad = r.bad || len(all) > 1 && all[len(all)-2].From >= all[len(all)-1].From
	}
	return all
}

func parseRow(text string) (row Row, err error) {
	columns := strings.Split(text, "|")
	head := strings.Fields(columns[0])
	if len(columns) != 4 || len(head) != 4 {
		return row, errors.New("lacks the four counts and four columns of a row")
	}
	var r reader
	row.Situation = Situation{Slot: r.count(head[0]), Pending: r.count(head[1]), PendingInterferers: r.count(head[2]), Sends: r.count(head[3])}
	for _, entry := range strings.Fields(columns[1]) {
		var g game.Group
		entry, g.Victim = strings.CutSuffix(entry, "!")
		entry, sends, hasSends := strings.Cut(entry, ";")
		if hasSends {
			g.Sends = r.count(sends)
		}
		count, state, _ := strings.Cut(entry, "@")
		g.Count = r.count(count)
		fill(&r, g.State[:], state, r.real)
		row.Groups = append(row.Groups, g)
	}
	row.Inject = ranges(&r, columns[2], func(text string) (counts [3]int64) {
		fill(&r, counts[:], text, r.count)
		return counts
	})
	row.Jam = ranges(&r, columns[3], func(text string) game.Channels {
		i := slices.Index(channelNames, text)
		r.bad = r.bad || i < 0
		return game.Channels(i)
	})
	if r.bad {
		return row, errors.New("is damaged")
	}
	return row, nil
}
