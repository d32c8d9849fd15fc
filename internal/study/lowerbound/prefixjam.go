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
	d, c := in.Size, in.options.Constant
	if err := checkConstant(c); err != nil {
		return err
	}
	if d < 2 {
		return fmt.Errorf("%w: d must be at least 2, or log(d) is 0", errTooSmall)
	}
	s, sends := game.Scenario{Protocol: in.options.Protocol, N: 1, D: d, Horizon: d}, game.Objective{Metric: game.TotalSends}
	err := in.sumSends(d)
	if errors.Is(err, game.ErrTooLarge) {
		in.Figure, err = in.sample(s, "prefix", sends, false)
	}
	if err != nil {
		return err
	}
	var demand float64
	for _, part := range intervals(d, c) {
		demand += part.demand
	}
	in.Quantity, in.Shape = in.Value, math.Pow(math.Log2(float64(d)), 2)
	in.inform("the node hears no success in d slots", "all of them are jammed")
	in.need("lemma 5.1 then demands "+short(demand)+" sends, or the time bound fails", in.Quantity >= demand, short(in.Quantity))
	in.inform("that is of the order log(d)^2 = "+short(in.Shape), short(in.Quantity/in.Shape)+" times that")
	return in.confirm(s, "prefix", sends, false)
}

// sumSends sets the value to the expected sends in the first d slots: by a formula if the protocol
// has one, slot by slot as far as that is quick, and by quadrature from there.
func (in *instance) sumSends(d int64) error {
	p := in.options.Protocol
	if closed, ok := p.(interface{ JammedSends(slots int64) float64 }); ok {
		in.Figure = figure.Figure{Value: closed.JammedSends(d), Method: figure.Exact}
		return nil
	}
	coaster, coasts := p.(game.Coaster)
	exactly, total := d, 0.0
	if coasts && !in.info.OwnSends && !in.info.CollisionDetection {
		if exactly = 1 << 16; d <= 1<<20 || in.isMain {
			exactly = min(d, 1<<20)
		}
	}
	const maxSteps = 3e7
	if exactly > maxSteps {
		return game.ErrTooLarge
	}
	if err := lone.Marginals(in.ctx, p, maxSteps+1, func(t int64, p float64) bool { total += p; return t < exactly }); err != nil {
		return err
	}
	if in.Figure = (figure.Figure{Value: total, Method: figure.Exact}); exactly == d {
		return nil
	}
	fine, err := quadrature(p, coaster, exactly, d, 1024)
	if err != nil {
		return err
	}
	// The error falls with the square of the blocks' length, so this is about three times the fine one's.
	coarse, err := quadrature(p, coaster, exactly, d, 512)
	// Where slots take turns, a window's centre is also off by up to a slot, which both would miss.
	oneSlot, _ := coaster.Ceiling(coaster.Coast(p.Start(), exactly))
	in.Value, in.Method, in.Error = total+fine, figure.Approximate, math.Abs(fine-coarse)+oneSlot[0]+1e-12*total
	return err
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
