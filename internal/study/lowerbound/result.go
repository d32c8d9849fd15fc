package lowerbound

import (
	"math/big"

	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// Result is a construction at the size that was asked for, and along a ladder of sizes.
type Result struct {
	Construction Construction
	Protocol     string
	Params       map[string]float64
	Constant     float64
	Instance
	// Ladder is in rising order. Its instances have no steps and no contentions.
	Ladder []Instance
	// FittedConstant is the least-squares factor from Shape to Quantity on the upper half of the ladder.
	FittedConstant float64
	// BitesFrom is the lowest size from which on every step of the argument holds, or 0 if the top one fails.
	BitesFrom int64
	// Compared names the rival protocol, if there is one.
	Compared string
	Notes    []string
}

// Instance is a construction at one size.
type Instance struct {
	Size int64
	// Figure is the value that the construction's Meaning names.
	figure.Figure
	// Quantity is what the bound is about, and Shape the growth that it should have.
	Quantity, Shape float64
	// Bites says that every step that the argument rests on holds.
	Bites bool
	Steps []Step
	// Confirmation is the simulator's word on a computed value.
	Confirmation Confirmation
	// Dilemma is set by random-jam.
	Dilemma *Dilemma
	// Nodes is the size of pigeonhole's batch, and Contentions holds log10 of its contention in each slot.
	Nodes       *big.Int
	Contentions []float64
	// Active is the mean length of trickle's whole game, and Rival that of the compared protocol.
	Active, Rival figure.Figure
}

// Dilemma is how a protocol stands to the two horns of lemma 5.1.
type Dilemma struct {
	SendsEnough bool
	// TimeBound is Informs where a sample cannot tell whether the bound is met.
	TimeBound Standing
	// Outcome says that in a sentence.
	Outcome string
}

// Step is one step of a proof, beside what was computed.
type Step struct {
	Says, Computed string
	Standing       Standing
}

// Standing is whether a step holds.
type Standing int

const (
	// Informs marks a step that states nothing that could fail, or that the evidence leaves open.
	Informs Standing = iota
	// Holds marks a step that is true at this size.
	Holds
	// Fails marks a step that is false at this size.
	Fails
)

func (s Standing) opposite() Standing {
	switch s {
	case Holds:
		return Fails
	case Fails:
		return Holds
	}
	return Informs
}
