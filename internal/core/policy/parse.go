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
)

// Parse reads what Table wrote.
func Parse(h Header, table string) (*Policy, error) {
	var rows []Row
	line := 0
	for text := range strings.Lines(table) {
		line++
		if strings.TrimSpace(text) == "" {
			continue
		}
		row, err := parseRow(text)
		if err != nil {
			shown := names.Clip(strings.TrimSpace(text))
			return nil, fmt.Errorf("its line %d, %q, %w; solve writes a new table", line, shown, err)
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

func (r *reader) require(wellFormed bool) { r.bad = r.bad || !wellFormed }

func (r *reader) count(text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	r.require(err == nil && n >= 0 && n <= game.MaxCount)
	return n
}

func (r *reader) real(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	r.require(err == nil && !math.IsNaN(x))
	return x
}

// fill reads what slashed wrote.
func fill[T any](r *reader, into []T, text string, parse func(string) T) {
	parts := strings.Split(text, "/")
	r.require(len(parts) <= len(into))
	for i, part := range parts[:min(len(parts), len(into))] {
		into[i] = parse(part)
	}
}

// ranges reads a column of decisions, whose budgets must rise.
func ranges[T any](r *reader, column string, parse func(string) T) (all []Range[T]) {
	for _, entry := range strings.Fields(column) {
		from, decision, _ := strings.Cut(entry, "=")
		all = append(all, Range[T]{r.count(from), parse(decision)})
		r.require(len(all) == 1 || all[len(all)-2].From < all[len(all)-1].From)
	}
	return all
}

func (r *reader) group(text string) (g game.Group) {
	text, g.Victim = strings.CutSuffix(text, "!")
	text, sends, hasSends := strings.Cut(text, ";")
	if hasSends {
		g.Sends = r.count(sends)
	}
	count, state, _ := strings.Cut(text, "@")
	g.Count = r.count(count)
	fill(r, g.State[:], state, r.real)
	return g
}

func (r *reader) injection(text string) (counts [3]int64) {
	fill(r, counts[:], text, r.count)
	return counts
}

func (r *reader) channels(text string) game.Channels {
	i := slices.Index(channelNames, text)
	r.require(i >= 0)
	return game.Channels(i)
}

func parseRow(text string) (row Row, err error) {
	columns := strings.Split(text, "|")
	head := strings.Fields(columns[0])
	if len(columns) != 4 || len(head) != 4 {
		return row, errors.New("lacks the four counts and four columns of a row")
	}
	var r reader
	row.Slot = r.count(head[0])
	row.Pending = r.count(head[1])
	row.PendingInterferers = r.count(head[2])
	row.Sends = r.count(head[3])
	for _, entry := range strings.Fields(columns[1]) {
		row.Groups = append(row.Groups, r.group(entry))
	}
	row.Inject = ranges(&r, columns[2], r.injection)
	row.Jam = ranges(&r, columns[3], r.channels)
	if r.bad {
		return row, errors.New("is damaged")
	}
	return row, nil
}
