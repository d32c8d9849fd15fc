package lowerbound

import (
	"errors"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/search"
)

func trickle(in *instance) error {
	o, n := in.options, in.Size
	s := game.Scenario{Protocol: o.Protocol, N: n, D: int64(float64(o.Budget) * float64(n) / float64(o.Size))}
	plan, err := lone.PlanTrickle(in.ctx, s.Protocol, s.N, s.D)
	if errors.Is(err, lone.ErrTooFew) {
		return fmt.Errorf("%w: %w", errTooSmall, err)
	} else if err != nil {
		return err
	}
	if in.Figure, err = in.sample(s, "trickle", game.Objective{Metric: game.FirstSuccess}, false); err != nil {
		return err
	}
	active, err := in.sample(s, "trickle", game.Objective{}, false)
	if err != nil {
		return err
	}
	in.Active, in.Quantity, in.Shape = active, in.Value, float64(n)*math.Log2(float64(n))
	in.inform("Eve jams the first d slots, and injects a burst", fmt.Sprintf("d = %d; %d nodes", s.D, plan.Burst))
	in.inform("then nodes come at random, to keep contention near log(t)", fmt.Sprintf("%s a slot, for %s", short(plan.Rate), short(plan.Level)))
	in.need("a node sends log(t)^2 times, so n nodes last for t of about n*log(n)", float64(plan.Slots) >= in.Shape/4, fmt.Sprintf("t = %d, or %s times that (the step needs a quarter)", plan.Slots, short(float64(plan.Slots)/in.Shape)))
	low, _ := in.Bounds()
	in.need("the first success does not come before t/2, on average", 2*low >= float64(plan.Slots), in.Brief())
	in.inform("so the time is of the order n*log(n) = "+short(in.Shape), active.Brief()+" active slots in all")
	if o.Rival == nil {
		return nil
	}
	s.Protocol, o.Search.Progress, o.Search.Runs = o.Rival, nil, 0
	found, err := search.Hunt(in.ctx, s, o.Search)
	in.Rival = figure.OfHunt(found, game.Objective{})
	return err
}
