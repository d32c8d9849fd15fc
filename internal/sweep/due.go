package sweep

import (
	"fmt"
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/internal/release"
)

// isDue reports whether a cell should be computed, on a machine that has the memory that it asks for.
func (s Store) isDue(record Record, c Cell) bool { return s.isDueWith(record, c.memoryLimit()) }

// isDueWith reports whether a cell should be computed with that many bytes at hand.
func (s Store) isDueWith(record Record, memory int64) bool {
	switch {
	case record.Status != Done:
		return true
	case s.Redo && record.Revision < release.Revision:
		return true
	}
	return record.ShortOfMemory > 0 && memory > record.ShortOfMemory
}

// memoryLimit is what the cell asks for. A limit that cannot be read makes the cell fail anyway.
func (c Cell) memoryLimit() int64 {
	limit, err := input.MaxMemory.Parse(c.Inputs[input.MaxMemory.PlanKey])
	if err != nil {
		return exact.DefaultMaxMemory
	}
	return limit
}

func isCutByMemory(result answer.Answer) bool {
	g, isGame := result.(*answer.Game)
	return isGame && slices.Contains(g.CutOffBy, game.CutByMemory.String())
}

// doubts counts the finished cells that the user should know about.
type doubts struct{ marked, shortOfMemory, older int }

func (d *doubts) add(row answer.SweepRow) {
	if row.Status != Done {
		return
	}
	if row.Truncated || len(row.Typed().Marks()) > 0 {
		d.marked++
	}
	if row.ShortOfMemory > 0 {
		d.shortOfMemory++
	}
	if row.Revision < release.Revision {
		d.older++
	}
}

func (d doubts) notes() (notes []string) {
	for _, kind := range []struct {
		count int
		says  string
	}{
		{d.marked, "figures are cut off or carry a warning; see the columns truncated and warnings"},
		{d.shortOfMemory, "cells got less memory than they asked for, and were cut short; " +
			"running the command with more memory computes them again"},
		{d.older, "cells come from an older release, some of whose results were wrong; " +
			"--redo-older computes them again"},
	} {
		if kind.count > 0 {
			notes = append(notes, fmt.Sprintf("%d of the %s", kind.count, kind.says))
		}
	}
	return notes
}
