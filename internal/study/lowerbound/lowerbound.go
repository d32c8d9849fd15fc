// Package lowerbound runs the constructions of section 5 of the paper, and checks each step of
// their proofs at a given size. docs/lower-bounds.md explains them.
package lowerbound

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

// Options says what to run a construction against.
type Options struct {
	Protocol game.Protocol
	// Size is the construction's t, d or n. With 0 it is the ladder's top, or the default.
	Size int64
	// Ladder is the sizes to fit on. Without any, it is Size divided by the powers of 4.
	Ladder []int64
	// Constant is the proof's C, or pigeonhole's k. 0 takes the default.
	Constant float64
	// Budget is trickle's d at Size. The other rungs keep its ratio to n.
	Budget int64
	// Rival, if set, is hunted at each of trickle's rungs.
	Rival game.Protocol
	// Search gives the seed, workers, runs and progress, and the effort of those hunts.
	Search search.Options
}

// Construction is one adversary of a lower bound.
type Construction struct {
	Name, Summary string
	// SizeName is the flag that gives its size.
	SizeName        string
	defaultSize     int64
	defaultConstant float64
	needsFree       bool
	Meaning, Fitted string
	run             func(*instance) error
}

// All lists the constructions.
func All() []Construction {
	return []Construction{
		{"random-jam", "one node; jam a prefix and a random subset (lemma 5.1)", "t", 10_000, 1, false, "P(no success by slot t)", "sends / log(t)^2", randomJam},
		{"prefix-jam", "one node; jam the first d slots", "d", 1e6, 1, false, "expected sends in the jammed slots", "sends / log(d)^2", prefixJam},
		{"bursts", "sqrt(n) nodes in each of the first sqrt(n) slots", "n", 1e6, 0, true, "P(some success in the first sqrt(n) slots)", "sends / log(n)^2", bursts},
		{"pigeonhole", "a batch for which no slot has the right contention", "t", 100, 4, false, "P(some success by slot t)", "sends / log(log(n))", pigeonhole},
		{"trickle", "hold off the first success with a steady stream of nodes", "n", 1024, 0, true, "mean slots to the first success", "slots / (n*log(n))", trickle},
	}
}

// Find returns the construction with a name.
func Find(name string) (Construction, error) {
	var known []string
	for _, c := range All() {
		known = append(known, c.Name)
	}
	i, err := names.Find("construction", name, known)
	return All()[i], err
}

var errTooSmall = errors.New("too small")

// instance is a construction being run at one size.
type instance struct {
	Instance
	ctx     context.Context
	options Options
	info    game.Info
	// isMain marks the size that was asked for. Only it is confirmed by the simulator.
	isMain bool
	notes  []string
}

func (in *instance) inform(says, computed string) {
	in.Steps = append(in.Steps, Step{Says: says, Computed: computed})
}

// observe adds a row that may fail without harm to the argument.
func (in *instance) observe(says string, holds bool, computed string) bool {
	in.Steps = append(in.Steps, Step{Says: says, Computed: computed, Standing: Fails})
	if holds {
		in.Steps[len(in.Steps)-1].Standing = Holds
	}
	return holds
}

// need adds a step that the argument rests on.
func (in *instance) need(says string, holds bool, computed string) {
	in.Bites = in.observe(says, holds, computed) && in.Bites
}

// logValue is the logarithm of a probability, or of its upper limit if it was sampled.
func (in *instance) logValue() float64 {
	if in.HasLog10 {
		return in.Log10 * math.Ln10
	}
	_, high := in.Bounds()
	return math.Log(high)
}

func short(x float64) string { return number.Short(x, 4) }

// Run runs the construction at its size and along its ladder.
func (c Construction) Run(ctx context.Context, o Options) (*Result, error) {
	info := o.Protocol.Info()
	switch {
	case info.Channels != 1:
		return nil, fmt.Errorf("the lower bounds are about one channel, and %s has two; take a one-channel protocol such as dynamic or static", info.Name)
	case c.needsFree && info.BatchOnly:
		return nil, fmt.Errorf("%s needs free arrivals, and %s allows only a batch", c.Name, info.Name)
	case o.Constant != 0 && c.defaultConstant == 0:
		return nil, fmt.Errorf("%s takes no --constant", c.Name)
	}
	if o.Size == 0 && len(o.Ladder) > 0 {
		o.Size = slices.Max(o.Ladder)
	}
	o.Size, o.Constant = cmp.Or(o.Size, c.defaultSize), cmp.Or(o.Constant, c.defaultConstant)
	result := &Result{
		Construction: c, Protocol: info.Name, Params: protocols.ParamsOf(o.Protocol),
		Constant: o.Constant,
	}
	if info.CollisionDetection {
		result.Notes = append(result.Notes, "the proofs assume that nodes cannot detect collisions, and this protocol can; its sends are counted as if every slot were noise")
	}
	if o.Rival != nil {
		result.Compared = o.Rival.Info().Name
	}
	sizes := append(slices.Clone(o.Ladder), o.Size)
	for size := o.Size / 4; len(o.Ladder) == 0 && size >= 16; size /= 4 {
		sizes = append(sizes, size)
	}
	slices.Sort(sizes)
	sizes = slices.Compact(sizes)
	// The largest goes first, so that a refusal comes at once.
	for i, size := range slices.Backward(sizes) {
		in := &instance{ctx: ctx, options: o, info: info, isMain: size == o.Size, Instance: Instance{Size: size, Bites: true}}
		if err := c.run(in); errors.Is(err, errTooSmall) && !in.isMain && len(o.Ladder) == 0 {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s at %s = %d: %w", c.Name, c.SizeName, size, err)
		}
		if in.isMain {
			result.Instance, result.Notes = in.Instance, append(result.Notes, in.notes...)
		}
		in.Steps, in.Contentions = nil, nil
		if result.Ladder = slices.Insert(result.Ladder, 0, in.Instance); o.Search.Progress != nil {
			o.Search.Progress(1 - float64(i)/float64(len(sizes)))
		}
	}
	fit(result)
	return result, nil
}

func fit(c *Result) {
	var cross, squares float64
	for _, in := range c.Ladder[len(c.Ladder)/2:] {
		cross, squares = cross+in.Quantity*in.Shape, squares+in.Shape*in.Shape
	}
	c.FittedConstant = cross / squares
	for i := len(c.Ladder) - 1; i >= 0 && c.Ladder[i].Bites; i-- {
		c.BitesFrom = c.Ladder[i].Size
	}
}

// confirm compares the value with the simulator's, if this is the size asked for and that is cheap.
func (in *instance) confirm(s game.Scenario, spec string, o game.Objective, complement bool) error {
	if !in.isMain || in.Method == figure.Sampled {
		return nil
	}
	sample, err := in.sample(s, spec, o, complement)
	if errors.Is(err, game.ErrTooLarge) {
		in.inform("(the simulator)", "cannot run at this size")
		return nil
	} else if err != nil {
		return err
	}
	// Three and a third standard errors, or the like for a rare event.
	low, high := sample.Bounds()
	slack := 0.35*(high-low) + in.Error + 1e-9*in.Value
	in.observe("(the simulator agrees)", low-slack <= in.Value && (in.Value <= high+slack || in.Method == figure.UpperBound), sample.String())
	return nil
}
