// Package paper tests each statement of Jiang and Zheng's paper. docs/paper.md gives the method,
// and how the constants were pinned.
package paper

import (
	"context"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/search"
)

// size is a game in which the upper bounds are attacked.
type size struct{ n, d int64 }

// verifier is one run over all statements.
type verifier struct {
	ctx      context.Context
	options  search.Options
	thorough bool
	sizes    []size
	// attacks holds the strategies found against each protocol at each size.
	attacks map[string]map[size][]game.Strategy
	rows    []Statement
}

// Verify tests every statement. Of the options it takes the seed, workers and progress, and it
// scales its hunts by the effort. If the context ends first, it returns the rows so far with the
// context's error.
func Verify(ctx context.Context, o search.Options, thorough bool) (*Result, error) {
	v := &verifier{ctx: ctx, options: o, thorough: thorough, sizes: []size{{8, 32}, {32, 0}, {32, 128}}, attacks: map[string]map[size][]game.Strategy{}}
	if v.options.Effort, v.options.Progress = 0.015*o.Effort, nil; thorough {
		v.sizes, v.options.Effort = append(v.sizes, size{4, 256}, size{256, 0}, size{64, 256}), 0.05*o.Effort
	}
	steps := []func() error{v.slotBounds, v.chernoff, v.synchronisation}
	for _, t := range theorems {
		steps = append(steps, func() error { return v.theorem(t) })
	}
	steps = append(steps, func() error { return v.counts("dynamic-2ch", dynamicCounts) }, func() error { return v.counts("static-2ch", staticCounts) }, v.firstControlSuccess, v.lowerBounds)
	var err error
	for i := 0; i < len(steps) && err == nil; i++ {
		if err = steps[i](); o.Progress != nil {
			o.Progress(float64(i+1) / float64(len(steps)))
		}
	}
	slices.SortStableFunc(v.rows, func(a, b Statement) int { return strings.Compare(sortKey(a.ID), sortKey(b.ID)) })
	result := &Result{Thorough: thorough, Statements: v.rows}
	result.Notes = []string{"lemma 2.4 is quoted from another paper, and is not tested"}
	return result, err
}

// sortKey puts 3.10 after 3.8.
func sortKey(id string) string {
	number, _, _ := strings.Cut(id, " ")
	if len(number) == 3 {
		return number[:2] + "0" + number[2:]
	}
	return number
}

// weaker combines the verdicts of a statement's parts.
func weaker(a, b bounds.Verdict) bounds.Verdict {
	if a == bounds.Violated || b == bounds.Violated {
		return bounds.Violated
	}
	return min(a, b)
}

func verdictOf(holds bool) bounds.Verdict {
	if holds {
		return bounds.NotRefuted
	}
	return bounds.Violated
}
