package job

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/job/input"
)

// Slot computes one slot's probabilities.
type Slot struct{ senders []string }

// Bind implements Request.
func (r *Slot) Bind() []input.Input { return []input.Input{input.Arguments.AppendTo(&r.senders)} }

// Run implements Request.
func (r *Slot) Run(context.Context, Host) (Outcome, error) {
	if len(r.senders) == 0 {
		return Outcome{}, errors.New("give each node's probability, as in: jamhunt slot 0.5 0.25 100x0.01")
	}
	var nodes []exact.Senders
	for i, text := range r.senders {
		senders, err := parseSenders(text)
		if err != nil {
			return Outcome{}, fmt.Errorf("argument %d, %q: %w", i+1, names.Clip(text), err)
		}
		nodes = append(nodes, senders)
	}
	result, err := exact.Slot(nodes...)
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{Answer: answer.NewSlot(result)}, nil
}

// parseSenders reads P, or COUNTxP.
func parseSenders(text string) (s exact.Senders, err error) {
	s.Count = 1
	// Within brackets, * multiplies.
	beforeBrackets, _, _ := strings.Cut(text, "(")
	at := strings.IndexAny(beforeBrackets, "xX*")
	if at >= 0 {
		if s.Count, err = number.Count(text[:at], 1); err != nil {
			return s, fmt.Errorf("the count before the %c: %w", text[at], err)
		}
		text = text[at+1:]
	}
	s.P, err = number.Real(text)
	if err == nil && !(s.P >= 0 && s.P <= 1) {
		err = errors.New("a probability must be from 0 to 1")
	}
	return s, err
}
