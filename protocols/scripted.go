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
	source string
	start  game.State
	send   []*formula.Formula
	// next holds a formula for each variable, and quiet the same for the zero feedback.
	next, quiet []*formula.Formula
}

func inputsOf(s *game.State) (in formula.Inputs) {
	*(*game.State)(in[:]) = *s
	return in
}

// Source is the file's text, for a witness to carry.
func (p *scripted) Source() string { return p.source }

func (p *scripted) Start() game.State { return p.start }

func (p *scripted) Send(s game.State) (probabilities [2]float64) {
	in := inputsOf(&s)
	for ch, f := range p.send {
		probabilities[ch] = f.Eval(&in)
	}
	return probabilities
}

func (p *scripted) Next(s game.State, f game.Feedback) (next game.State) {
	in, formulas := inputsOf(&s), p.quiet
	for i, heard := range [...]bool{f.Success[0], f.Success[1], f.Sent[0], f.Sent[1], f.Noise[0], f.Noise[1]} {
		if heard {
			in[successInput+i], formulas = 1, p.next
		}
	}
	for i, f := range formulas {
		next[i] = f.Eval(&in)
	}
	return next
}

// drifting is a scripted protocol whose variables only count up or down in quiet slots, as an age
// does. That gives it the simulator's fast path.
type drifting struct {
	scripted
	steps, limits game.State
}

// fastest returns the protocol with every ability that its formulas allow.
func (p *scripted) fastest() game.Protocol {
	for _, f := range p.next {
		p.quiet = append(p.quiet, f.WithZerosFrom(successInput))
	}
	d := &drifting{scripted: *p}
	for i, f := range p.quiet {
		var ok bool
		if d.steps[i], d.limits[i], ok = f.Drift(i); !ok {
			return p
		}
	}
	return d
}

func (d *drifting) Coast(s game.State, slots int64) game.State {
	for i := 0; i < len(d.quiet) && slots > 0; i++ {
		s[i] = min(s[i]+float64(slots)*d.steps[i], d.limits[i])
	}
	return s
}

// Ceiling encloses the formulas over a stretch by interval arithmetic. It shortens the stretch
// until that gives a valid probability not far above the present one.
func (d *drifting) Ceiling(s game.State) ([2]float64, int64) {
	slots, now := int64(game.MaxCount), d.Send(s)
	for i, step := range d.steps[:len(d.quiet)] {
		if step != 0 && s[i] != d.limits[i] {
			slots = min(slots, span(min(math.Abs(s[i]/step), game.MaxCount)))
		}
	}
	for ; slots > 1; slots /= 4 {
		ceiling, valid := d.enclose(s, slots)
		excess := ceiling[0] + ceiling[1] - 4*(now[0]+now[1])
		if valid && excess*float64(slots) < 1 {
			return ceiling, slots
		}
	}
	return now, 1
}

func (d *drifting) enclose(s game.State, slots int64) (ceiling [2]float64, valid bool) {
	var low, high formula.Inputs
	for i, last := range d.Coast(s, slots-1) {
		low[i], high[i] = min(s[i], last), max(s[i], last)
	}
	for ch, f := range d.send {
		bounds := f.Bounds(&low, &high)
		if !(bounds.Low >= 0 && bounds.High >= 0) {
			return ceiling, false
		}
		ceiling[ch] = min(1, bounds.High)
	}
	return ceiling, true
}
