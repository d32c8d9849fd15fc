package exact

import (
	"maps"
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

// Once the objective is decided Eve leaves a game alone. It is still followed up to the caller's
// horizon, to learn whether that cuts it off.

// leaveAlone hands the config being played, which is in the last layer, to the decided games.
func (f *follower) leaveAlone(t int64, p float64) error {
	id := f.configs.id(&f.view.config)
	if f.scenario.Horizon == 0 && f.canChange(&f.view.config) {
		f.open += p
	}
	if t >= f.scenario.Horizon {
		f.decided[id] += p
		return nil
	}
	// The objective is decided, but the caller's horizon lies further on.
	edges, err := f.moves(id, game.NoChannel)
	for _, e := range edges {
		f.decided[e.to] += p * e.p
	}
	return err
}

// isOn loads a decided config, and reports whether any node has yet to succeed.
func (f *follower) isOn(id int32) bool {
	f.configs.load(id, &f.view.config)
	return f.view.config.active()+f.view.config.pending > 0
}

// playDecided plays a slot of the games that Eve has left alone: all nodes come, and none is jammed.
func (f *follower) playDecided() error {
	before := f.decided
	if len(before) == 0 {
		return nil
	}
	f.decided = map[int32]float64{}
	for _, id := range slices.Sorted(maps.Keys(before)) {
		p := before[id]
		if p < f.floor {
			f.dropped += p
			continue
		}
		if !f.isOn(id) {
			continue
		}
		full := f.inject(id, game.Injection{Nodes: f.view.config.pending})
		edges, err := f.moves(full, game.NoChannel)
		if err != nil {
			return err
		}
		for _, e := range edges {
			f.decided[e.to] += p * e.p
		}
	}
	return f.guard()
}

// finishDecided plays the decided games up to the caller's horizon, and counts those still on.
func (f *follower) finishDecided(solution *Solution) error {
	for t := f.last + 1; t < f.scenario.Horizon && len(f.decided) > 0; t++ {
		if err := f.playDecided(); err != nil {
			return err
		}
	}
	for _, id := range slices.Sorted(maps.Keys(f.decided)) {
		if f.isOn(id) {
			solution.Unfinished += f.decided[id]
		}
	}
	return nil
}
