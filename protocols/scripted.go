package protocols

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/formula"
)

// A formula's inputs are the state's variables, and then the feedback.
const (
	maxVariables = len(game.State{})
	successInput = maxVariables
	sentInput    = successInput + 2
	noiseInput   = sentInput + 2
	// unresolvedInput stands for a named value that has not been compiled yet.
	unresolvedInput = noiseInput + 2
)

// scripted is a protocol made of formulas.
type scripted struct {
	identity
	source   string
	readings []string
	start    game.State
	send     []*formula.Formula
	// next holds a formula for each variable, and quiet the same for the zero feedback.
	next, quiet []*formula.Formula
}

func inputsOf(s *game.State) (in formula.Inputs) {
	*(*game.State)(in[:]) = *s
	return in
}

// Source is the file's text, for a witness to carry.
func (p *scripted) Source() string { return p.source }

func (p *scripted) ambiguousReadings() []string { return p.readings }

func (p *scripted) Start() game.State { return p.start }

func (p *scripted) Send(s game.State) (probabilities [2]float64) {
	if p.isWide(&s) {
		return p.sendWide(&s)
	}
	in := inputsOf(&s)
	for ch, f := range p.send {
		probability := f.Quick(&in)
		if math.IsNaN(probability) {
			return p.sendWide(&s)
		}
		probabilities[ch] = probability
	}
	return probabilities
}

func (p *scripted) Next(s game.State, f game.Feedback) (next game.State) {
	in := inputsOf(&s)
	formulas := p.quiet
	for i, heard := range [...]bool{f.Success[0], f.Success[1], f.Sent[0], f.Sent[1], f.Noise[0], f.Noise[1]} {
		if heard {
			in[successInput+i] = 1
			formulas = p.next
		}
	}
	if p.isWide(&s) {
		return p.nextWide(&s, &in, formulas)
	}
	for i, f := range formulas {
		value := f.Quick(&in)
		if math.IsNaN(value) {
			return p.nextWide(&s, &in, formulas)
		}
		next[i] = value
	}
	return next
}
