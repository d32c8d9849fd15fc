package report

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/plot/plotter"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/sim"
)

// stretch sums up some slots of a game.
type stretch struct {
	slots, active float64
	contention    [2]float64
	// The rest is as of the stretch's last slot.
	last, injected, successes float64
	jams                      [2]float64
}

func (a stretch) then(b stretch) stretch {
	b.slots, b.active = a.slots+b.slots, a.active+b.active
	b.contention = [2]float64{a.contention[0] + b.contention[0], a.contention[1] + b.contention[1]}
	return b
}

// trace plays one game into at most 600 stretches, which it joins in pairs whenever they are too many.
func trace(ctx context.Context, s game.Scenario, eve game.Strategy) (all []stretch, length float64, whole bool, err error) {
	const maxStretches, maxSlots = 600, 2_000_000
	errEnough := errors.New("enough")
	var now stretch
	length = 1
	err = sim.Trace(ctx, s, eve, sim.Options{Seed: 1}, func(played sim.Slot) error {
		now.slots, now.active, now.contention, now.last = 1, float64(played.Active), played.Contention, float64(played.Number)
		now.injected += float64(played.Injected)
		for ch := range now.jams {
			if played.Jammed[ch] {
				now.jams[ch]++
			} else if played.Success[ch] {
				now.successes++
			}
		}
		if last := len(all) - 1; last >= 0 && all[last].slots < length {
			all[last] = all[last].then(now)
			return nil
		}
		if len(all) == maxStretches {
			for i := range maxStretches / 2 {
				all[i] = all[2*i].then(all[2*i+1])
			}
			all, length = all[:maxStretches/2], 2*length
		}
		if all = append(all, now); float64(len(all))*length > maxSlots {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return all, length, false, nil
	}
	return all, length, true, err
}

func timeline(ctx context.Context, s game.Scenario, eve game.Strategy) (*Figure, error) {
	all, length, whole, err := trace(ctx, s, eve)
	if err != nil {
		return nil, err
	}
	curve := func(of func(stretch) float64) (points plotter.XYs) {
		for _, part := range all {
			points = append(points, plotter.XY{X: part.last, Y: of(part)})
		}
		return points
	}
	nodes, contention, jams := newChart("", "nodes", false, false), newChart("", "contention", false, true), newChart("slot", "jams so far", false, false)
	nodes.line("active", blue, curve(func(s stretch) float64 { return s.active / s.slots }))
	nodes.dashed("injected so far", green, curve(func(s stretch) float64 { return s.injected }))
	nodes.dashed("successes so far", red, curve(func(s stretch) float64 { return s.successes }))
	channels := s.Protocol.Info().Channels
	for ch := range channels {
		name := ""
		if channels == 2 {
			name = fmt.Sprint("channel ", ch+1)
		}
		contention.line(name, palette[ch], curve(func(s stretch) float64 { return s.contention[ch] / s.slots })).Width = 1
		jams.line("", palette[ch], curve(func(s stretch) float64 { return s.jams[ch] }))
	}
	nodes.height, contention.height, jams.height = 100, 84, 92
	for _, c := range []*chart{nodes, contention, jams} {
		c.X.Min, c.X.Max, c.X.Tick.Marker = 0, all[len(all)-1].last, ticks{whole: true}
	}
	for _, c := range []*chart{nodes, jams} {
		c.Y.Min, c.Y.Max, c.Y.Tick.Marker = 0, max(c.Y.Max, 1), ticks{whole: true, few: true}
	}
	contention.Y.Tick.Marker = ticks{log: true, few: true}
	caption := "One sampled game under this strategy."
	if !whole {
		caption = "The start of one sampled game under this strategy."
	}
	if length > 1 {
		caption += fmt.Sprintf(" Active nodes and contention are means over %.0f slots.", length)
	}
	return &Figure{"timeline", caption, []*chart{nodes, contention, jams}}, nil
}
