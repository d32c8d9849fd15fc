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
	n := float64(in.Size)
	budget := int64(float64(in.options.Budget) * n / float64(in.options.Size))
	s := game.Scenario{Protocol: in.options.Protocol, N: in.Size, D: budget}
	plan, err := lone.PlanTrickle(in.ctx, s.Protocol, s.N, s.D)
	if errors.Is(err, lone.ErrTooFew) {
		return fmt.Errorf("%w: %w", errTooSmall, err)
	}
	if err != nil {
		return err
	}
	if err := in.measureTrickle(s); err != nil {
		return err
	}
	in.Quantity = in.Value
	in.Shape = n * math.Log2(n)

	t := float64(plan.Slots)
	in.inform("Eve jams the first d slots, and injects a burst", fmt.Sprintf("d = %d; %d nodes", s.D, plan.Burst))
	in.inform("then nodes come at random, to keep contention near log(t)",
		fmt.Sprintf("%s a slot, for %s", short(plan.Rate), short(plan.Level)))
	in.need("a node sends log(t)^2 times, so n nodes last for t of about n*log(n)",
		t >= in.Shape/4,
		fmt.Sprintf("t = %d, or %s times that (the step needs a quarter)", plan.Slots, short(t/in.Shape)))
	in.needAtLeast("the first success does not come before t/2, on average", t/2)
	in.inform("so the time is of the order n*log(n) = "+short(in.Shape), in.Active.Brief()+" active slots in all")
	in.notes = append(in.notes, "the paper cites this bound from Chen, Jiang and Zheng, and gives no construction. "+
		"This adversary and its steps are jamhunt's.")
	return in.huntRival(s)
}

// measureTrickle samples the time to the first success, and that of the whole game.
func (in *instance) measureTrickle(s game.Scenario) (err error) {
	mean := func(m game.Metric) (figure.Figure, error) {
		return in.sample(experiment{scenario: s, spec: "trickle", objective: game.Objective{Metric: m}}, toMeasure)
	}
	in.Figure, err = mean(game.FirstSuccess)
	if err != nil {
		return err
	}
	in.Active, err = mean(game.ActiveSlots)
	return err
}

// huntRival finds the worst case of the rival protocol, if there is one, in the same scenario.
func (in *instance) huntRival(s game.Scenario) error {
	if in.options.Rival == nil {
		return nil
	}
	s.Protocol = in.options.Rival
	o := in.options.Search
	o.Progress = nil
	o.Runs = 0
	found, err := search.Hunt(in.ctx, s, o)
	if err != nil {
		return err
	}
	in.Rival = figure.OfHunt(found, o.Objective)
	return nil
}
