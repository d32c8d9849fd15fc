package lowerbound

import (
	"errors"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/core/slot"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

func prefixJam(in *instance) error {
	d := in.Size
	if err := checkConstant(in.options.Constant); err != nil {
		return err
	}
	if d < 2 {
		return fmt.Errorf("%w: d must be at least 2, or log(d) is 0", errTooSmall)
	}
	e := experiment{
		scenario:  game.Scenario{Protocol: in.options.Protocol, N: 1, D: d, Horizon: d},
		spec:      "prefix",
		objective: game.Objective{Metric: game.TotalSends},
	}
	sends, err := in.jammedSends(d)
	if errors.Is(err, game.ErrTooLarge) {
		sends, err = in.sample(e, toMeasure)
	}
	if err != nil {
		return err
	}
	in.Figure = sends
	in.Quantity = sends.Value
	in.Shape = logSquared(d)

	var demand float64
	for _, part := range intervals(d, in.options.Constant) {
		demand += part.demand
	}
	in.inform("the node hears no success in d slots", "all of them are jammed")
	in.needAtLeast("the proof of lemma 5.1 demands "+short(demand)+" sends, or the time bound fails", demand)
	in.inform("that is of the order log(d)^2 = "+short(in.Shape), short(in.Quantity/in.Shape)+" times that")
	return in.confirm(e)
}

// jammedSends is the expected sends in the first d slots: by a formula if the protocol has one, slot
// by slot as far as that is quick, and by quadrature from there.
func (in *instance) jammedSends(d int64) (figure.Figure, error) {
	const (
		maxSteps = 3e7
		// Before a quadrature, the size that was asked for sums more slots than a mere rung does.
		mainSlots, rungSlots = 1 << 20, 1 << 16
	)
	protocol := in.options.Protocol
	if closed, ok := protocol.(interface{ JammedSends(slots int64) float64 }); ok {
		return figure.Figure{Value: closed.JammedSends(d), Method: figure.Exact}, nil
	}
	coaster, coasts := protocol.(game.Coaster)
	summed := d
	if coasts && !in.info.OwnSends && !in.info.CollisionDetection && d > mainSlots {
		summed = rungSlots
		if in.isMain {
			summed = mainSlots
		}
	}
	if summed > maxSteps {
		return figure.Figure{}, game.ErrTooLarge
	}
	var total float64
	err := lone.Marginals(in.ctx, protocol, maxSteps+1, func(t int64, p float64) bool {
		total += p
		return t < summed
	})
	if err != nil {
		return figure.Figure{}, err
	}
	if summed == d {
		return figure.Figure{Value: total, Method: figure.Exact}, nil
	}
	return addByQuadrature(total, protocol, coaster, summed, d)
}

// addByQuadrature adds the sending probabilities of the slots (from, to] to a sum.
func addByQuadrature(summed float64, p game.Protocol, coaster game.Coaster, from, to int64) (figure.Figure, error) {
	const (
		fineBlocks  = 1024
		sumRounding = 1e-12
	)
	fine, err := quadrature(p, coaster, from, to, fineBlocks)
	if err != nil {
		return figure.Figure{}, err
	}
	coarse, err := quadrature(p, coaster, from, to, fineBlocks/2)
	if err != nil {
		return figure.Figure{}, err
	}
	// The error falls with the square of the blocks' length, so this is about three times the fine one's.
	blockError := math.Abs(fine - coarse)
	// Where slots take turns, a window's centre is also off by up to a slot, which both would miss.
	oneSlot, _ := coaster.Ceiling(coaster.Coast(p.Start(), from))
	return figure.Figure{
		Value:  summed + fine,
		Method: figure.Approximate,
		Error:  blockError + oneSlot[0] + sumRounding*summed,
	}, nil
}

// quadrature sums the sending probabilities of the slots (from, to]. Each block is a fraction of
// its age long, and is judged by the slots at its centre: enough of them to cover any short cycle.
func quadrature(p game.Protocol, coaster game.Coaster, from, to, fraction int64) (total float64, err error) {
	const window = 12
	for from < to {
		length := min(max(from/fraction/window, 1)*window, to-from)
		taken := min(length, window)
		state := coaster.Coast(p.Start(), from+(length-taken)/2)
		for range taken {
			rates, err := slot.Send(p, 1, &state)
			if err != nil {
				return 0, err
			}
			total += rates[0] * float64(length) / float64(taken)
			state = p.Next(state, game.Feedback{})
		}
		from += length
	}
	return total, nil
}
