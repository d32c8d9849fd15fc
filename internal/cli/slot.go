package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func (a *app) slot() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "slot P...",
		Short: "Compute one slot's probabilities beside the bounds of lemma 2.1",
		Long: `Compute the probabilities of silence, success and collision, given each node's probability of
sending. COUNTxP stands for that many nodes, and P may be a fraction.`,
		Example: "  jamhunt slot 0.5 0.25 0.125\n  jamhunt slot 1e15x1e-15 2x1/3",
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("give each node's probability, as in: jamhunt slot 0.5 0.25 100x0.01")
			}
			nodes := make([]exact.Senders, len(args))
			for i, arg := range args {
				var err error
				if nodes[i], err = parseSenders(arg); err != nil {
					return fmt.Errorf("argument %d, %q: %w", i+1, names.Clip(arg), err)
				}
			}
			result, err := exact.Slot(nodes...)
			if err != nil {
				return err
			}
			return a.print(answer.NewSlot(result))
		},
	}
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && strings.ContainsAny(unknown.GetSpecifiedName(), ".0123456789") {
			return fmt.Errorf("-%s is negative; a probability must be from 0 to 1", unknown.GetSpecifiedShortnames())
		}
		return explainFlag(cmd, err)
	})
	return cmd
}

func parseSenders(text string) (s exact.Senders, err error) {
	s.Count = 1
	if at := strings.IndexAny(text, "xX*"); at >= 0 {
		if s.Count, err = number.Count(text[:at], 1); err != nil {
			return s, fmt.Errorf("the count before the x: %w", err)
		}
		text = text[at+1:]
	}
	above, below, isFraction := strings.Cut(text, "/")
	if s.P, err = number.Real(above); err == nil && isFraction {
		var divisor float64
		divisor, err = number.Real(below)
		s.P /= divisor
	}
	if err == nil && !(s.P >= 0 && s.P <= 1) {
		err = errors.New("a probability must be from 0 to 1")
	}
	return s, err
}
