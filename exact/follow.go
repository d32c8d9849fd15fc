package exact

import (
	"cmp"

	"gonum.org/v1/gonum/floats"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
)

// follower plays the optimal decisions forward. It learns how likely the game is to be cut off,
// and writes down the decisions of the situations that matter. It reuses the vectors of the
// backward pass for probabilities.
type follower struct {
	*backward
	// first is the place at which the game starts.
	first int32
	// spans holds the budgets that have probability, by place, for the even and the odd layer.
	spans [2][]span
	// floor is the probability below which a situation is dropped, and dropped their sum.
	floor, dropped float64
	// open is the probability of the games that are cut off while they could still change the value.
	open float64
	// worthARow is the probability from which on a situation gets a row in the policy.
	worthARow float64
	// decided holds the games that Eve has left alone but that are still on.
	decided map[int32]float64

	// view holds the config being played, and active its number of nodes.
	view     view
	active   int64
	outcomes outcomes
	rows     []policy.Row
	rowBytes int64
	// guards holds the situations of the slot being played that get a row only if they have a twin.
	guards []policy.Row
	// visits holds the visits of the slot being played, and visitOf their indexes by active nodes.
	visits  []Visit
	visitOf map[int64]int
}

func newFollower(w *backward, optimum float64) *follower {
	const (
		// A row is written from this share of the optimum on.
		rowShare = 1e-16
		// With more than manyValues, situations below floorShare of a row's probability are dropped.
		manyValues, floorShare = 2e7, 1e-14
	)
	f := &follower{backward: w, decided: map[int32]float64{}, floor: negligible, visitOf: map[int64]int{}}
	f.view = view{model: w.model}
	for _, feature := range w.watches() {
		f.view.reads |= 1 << feature
	}
	f.worthARow = rowShare * min(1, optimum)
	if float64(w.listed)*float64(w.budgets) > manyValues {
		f.floor = max(negligible, floorShare*f.worthARow)
	}
	for i := range f.spans {
		clear(w.values[i])
		f.spans[i] = make([]span, w.widest)
	}
	return f
}

// follow fills in a solution's Policy, Visits and Unfinished, and what it leaves open.
func (w *backward) follow(a *attempt) error {
	solution := &a.Solution
	f := newFollower(w, solution.Value)
	if err := f.playLayers(solution); err != nil {
		return err
	}
	header := policy.Header{Protocol: w.states.info.Name, Watches: w.watches(), Nodes: w.scenario.N}
	solution.Policy = policy.New(header, policy.Guarded(f.rows))
	if err := f.finishDecided(solution); err != nil {
		return err
	}
	solution.Unfinished = min(1, solution.Unfinished+f.dropped)
	a.open = f.open + f.dropped
	if w.scenario.Horizon == 0 && w.deciding > 0 {
		solution.Unfinished = solution.Value // the games stop at the threshold, and those still on exceed it
	}
	return nil
}

func (f *follower) playLayers(solution *Solution) error {
	const wideLayer, narrowLayersPerCheck = 100, 256
	next := f.graph.open(0)
	f.first = int32(next - 1)
	f.receive(0, f.first, f.budgets-1, []float64{1}, 1)
	for t := range f.last + 1 {
		width := next
		if t < f.last {
			next = f.graph.open(t + 1)
		}
		earlierRows := len(f.rows)
		if err := f.playLayer(t, width); err != nil {
			return err
		}
		f.flushGuards(earlierRows)
		f.flushVisits(solution)
		f.choiceBytes += f.rowBytes
		f.rowBytes = 0
		if width >= wideLayer || t%narrowLayersPerCheck == 0 {
			if err := f.guard(); err != nil {
				return err
			}
		}
	}
	return nil
}

// receive adds a share of some masses, for the budgets from low on, to a config of layer t.
func (f *follower) receive(t int64, place int32, low int, masses []float64, share float64) {
	s := &f.spans[t&1][place]
	if s.empty() {
		*s = span{low, low}
	}
	*s = span{min(s.low, low), max(s.high, low+len(masses))}
	floats.AddScaled(f.vector(t, place)[low:][:len(masses)], share, masses)
}

func (f *follower) playLayer(t int64, width int) error {
	if t < f.scenario.Horizon {
		if err := f.playDecided(); err != nil {
			return err
		}
	}
	// Injections lead to configs earlier in the layer.
	for place := int32(width - 1); place >= 0; place-- {
		s := &f.spans[t&1][place]
		if s.empty() {
			continue
		}
		if err := f.playConfig(t, place, *s); err != nil {
			return err
		}
		clear(f.vector(t, place)[s.low:s.high])
		*s = span{}
	}
	return nil
}

// dropUnlikely cuts the budgets below the floor off both ends of a span.
func (f *follower) dropUnlikely(masses []float64, s span) span {
	for ; s.low < s.high && masses[s.low] < f.floor; s.low++ {
		f.dropped += masses[s.low]
	}
	for ; s.low < s.high && masses[s.high-1] < f.floor; s.high-- {
		f.dropped += masses[s.high-1]
	}
	return s
}

// playConfig passes on a config's probability, by the decision of each budget.
func (f *follower) playConfig(t int64, place int32, s span) (err error) {
	masses := f.vector(t, place)
	s = f.dropUnlikely(masses, s)
	if s.empty() {
		return nil
	}
	f.graph.load(t, place, &f.view.config)
	f.active = f.view.config.active()
	site := f.graph.site(t, place)
	jams := choicesAt(f.choices[t].jam, place)
	f.writeRow(t, place, s, jams)
	for run, option := range runs(choicesAt(f.choices[t].inject, place), s) {
		switch {
		case option > 0:
			f.receive(t, f.graph.injected(t, place)[option-1], run.low, masses[run.low:run.high], 1)
			f.noteInjection(t, place, run)
		case site.empty: // Eve ends the game
		case t == f.last:
			err = cmp.Or(err, f.leaveAlone(t, floats.Sum(masses[run.low:run.high])))
		default:
			for run, mask := range runs(jams, run) {
				f.playSlot(t, place, run, game.Channels(mask))
			}
		}
	}
	return err
}

// chain counts the nodes of each kind that Eve injects in a config with a budget.
func (f *follower) chain(t int64, place int32, budget int) (counts [kinds]int64) {
	for {
		var option uint8
		for _, c := range choicesAt(f.choices[t].inject, place) {
			if c.budget() <= budget {
				option = c.option()
			}
		}
		if option == 0 {
			return counts
		}
		counts[option-1]++
		place = f.graph.injected(t, place)[option-1]
	}
}

func (f *follower) playSlot(t int64, place int32, run span, mask game.Channels) {
	masses := f.vector(t, place)[run.low:run.high]
	total := floats.Sum(masses)
	if total > leastPlayed {
		f.noteSlot(t, mask, total)
	}
	f.graph.steps(t, place, mask, mask+1, &f.outcomes)
	for _, step := range f.outcomes.steps {
		if step.to >= 0 {
			f.receive(t+1, step.to, run.low-mask.Count(), masses, step.p)
		} else if ^step.to != over {
			f.decided[^step.to] += total * step.p
		}
	}
}
