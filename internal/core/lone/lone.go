// Package lone follows a single node that never hears a success, as the lower bounds do. To a
// protocol with collision detection every slot is noise.
package lone

import (
	"context"
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Branch is a state that the node may be in, with what a caller keeps about it.
type Branch[T any] struct {
	State game.State
	Held  T
}

// Walk is the states that the node may be in. There are several only if its own sends matter.
type Walk[T any] struct {
	Branches []Branch[T]
	// Steps counts the branches that have been moved.
	Steps int64

	played   int64
	protocol game.Protocol
	info     game.Info
	next     []Branch[T]
	index    map[game.State]int
}

// NewWalk starts a node of a one-channel protocol.
func NewWalk[T any](p game.Protocol, first T) *Walk[T] {
	return &Walk[T]{
		Branches: []Branch[T]{{p.Start(), first}},
		protocol: p,
		info:     p.Info(),
		index:    map[game.State]int{},
	}
}

// Step plays a slot. It calls pass for each branch with its probability p of sending, and with what
// its successors without and with a send hold, which start at zero and may be one and the same.
// Where a successor cannot occur, pass gets the other in its place.
func (w *Walk[T]) Step(pass func(from *T, p float64, silent, sent *T)) error {
	w.next = w.next[:0]
	if len(w.index) > 0 {
		clear(w.index)
	}
	for i := range w.Branches {
		b := &w.Branches[i]
		p, err := slot.Send(w.protocol, 1, &b.State)
		if err != nil {
			return slot.AtAge(w.played+1, err)
		}
		silent := w.successor(b.State, p[0] == 1)
		sent := silent
		if w.info.OwnSends && p[0] > 0 && p[0] < 1 {
			sent = w.successor(b.State, true)
		}
		pass(&b.Held, p[0], &w.next[silent].Held, &w.next[sent].Held)
	}
	w.played++
	w.Steps += int64(len(w.Branches))
	w.Branches, w.next = w.next, w.Branches
	return nil
}

func (w *Walk[T]) successor(s game.State, sent bool) int {
	to := w.protocol.Next(s, game.Feedback{
		Sent:  [2]bool{sent && w.info.OwnSends},
		Noise: [2]bool{w.info.CollisionDetection},
	})
	if w.info.OwnSends {
		if i, known := w.index[to]; known {
			return i
		}
		w.index[to] = len(w.next)
	}
	w.next = append(w.next, Branch[T]{State: to})
	return len(w.next) - 1
}

const (
	branchingCost     = 10
	slotsBetweenPolls = 1 << 12
)

// Marginals hands visit the probability of a send in each slot, from 1 on, until it returns false.
// It gives up with game.ErrTooLarge after that many steps, where a step that branches counts ten times.
func Marginals(ctx context.Context, node game.Protocol, maxSteps int64, visit func(t int64, p float64) bool) error {
	w := NewWalk(node, 1.0)
	if w.info.OwnSends {
		maxSteps /= branchingCost
	}
	var marginal float64
	pass := func(mass *float64, p float64, silent, sent *float64) {
		marginal += *mass * p
		*silent += *mass * (1 - p)
		*sent += *mass * p
	}
	for t := int64(1); w.Steps < maxSteps; t++ {
		if len(w.Branches) == 1 {
			w.Branches[0].Held = 1 // so that rounding cannot drift
		}
		marginal = 0
		if err := w.Step(pass); err != nil {
			return err
		}
		if !visit(t, min(1, marginal)) {
			return nil
		}
		if t%slotsBetweenPolls == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return fmt.Errorf("%w: a node of %s has to be followed slot by slot, for more than %.2g steps; "+
		"take a smaller size", game.ErrTooLarge, w.info.Name, float64(maxSteps))
}

// First returns the probabilities of a send in the first slots.
func First(ctx context.Context, protocol game.Protocol, slots int64) (p []float64, err error) {
	const maxSteps = 5e7
	if slots >= maxSteps {
		return nil, fmt.Errorf("%w: %d slots, each computed on its own; the limit is 5e7", game.ErrTooLarge, slots)
	}
	err = Marginals(ctx, protocol, 4*maxSteps, func(t int64, marginal float64) bool {
		p = append(p, marginal)
		return t < slots
	})
	return p, err
}
