package exact

import (
	"cmp"
	"maps"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/policy"
)

// span is the budgets, from low up to but not including high, that have probability.
type span struct{ low, high int }

// follower plays the optimal decisions forward. It learns how likely the game is to be cut off,
// and writes down the decisions of the situations that matter. It reuses the sweep's vectors.
type follower struct {
	*sweep
	spans [2][]span
	// floor is the probability below which a situation is dropped, and dropped their sum.
	floor, dropped float64
	// worthARow is the probability from which on a situation gets a row in the policy.
	worthARow float64
	// decided holds the games that Eve has left alone but that are still on.
	decided map[int32]float64

	view     view
	rows     []policy.Row
	rowBytes int64
	visits   map[int64]*Visit
}

func (w *sweep) follow(solution *Solution) error {
	f := &follower{sweep: w, decided: map[int32]float64{}, floor: negligible, visits: map[int64]*Visit{}}
	header := policy.Header{Protocol: w.states.info.Name, Watches: w.watches()}
	f.view = view{model: w.model, loaded: -1}
	for _, feature := range header.Watches {
		f.view.reads |= 1 << feature
	}
	f.worthARow = 1e-16 * min(1, solution.Value)
	if float64(w.listed)*float64(w.budgets) > 2e7 {
		f.floor = max(negligible, 1e-14*f.worthARow)
	}
	for i := range f.spans {
		clear(w.values[i])
		f.spans[i] = make([]span, w.widest)
	}
	w.place(0)
	f.receive(0, w.first(), w.budgets-1, []float64{1}, 1)
	for t := int64(0); t <= w.last; t++ {
		if err := f.playLayer(t, solution); err != nil {
			return err
		}
	}
	solution.Policy = policy.New(header, f.rows)
	for t := w.last + 1; t < w.scenario.Horizon && len(f.decided) > 0; t++ {
		if err := f.playDecided(); err != nil {
			return err
		}
	}
	for _, id := range slices.Sorted(maps.Keys(f.decided)) {
		if f.view.show(situation{config: id}); f.view.active+f.view.config.pending > 0 {
			solution.Unfinished += f.decided[id]
		}
	}
	if solution.Unfinished = min(1, solution.Unfinished+f.dropped); w.scenario.Horizon == 0 && w.timeTail() {
		solution.Unfinished = solution.Value // the games stop at the threshold, and those still on exceed it
	}
	return nil
}

func (v *solver) watches() []game.Feature {
	switch {
	case v.victimSends:
		return []game.Feature{game.VictimSends}
	case v.victim:
		return []game.Feature{game.Victim}
	case v.nodeSends:
		return []game.Feature{game.MostSends}
	case v.allSends:
		return []game.Feature{game.AllSends}
	}
	return nil
}

// receive adds a share of some masses, for the budgets from low on, to a config of layer t.
func (f *follower) receive(t int64, id int32, low int, masses []float64, share float64) {
	s := &f.spans[t&1][f.facts[id].place[t&1]]
	if s.low == s.high {
		*s = span{low, low}
	}
	*s = span{min(s.low, low), max(s.high, low+len(masses))}
	into := f.vector(t, id)[low:][:len(masses)]
	for i, p := range masses {
		into[i] += share * p
	}
}

func (f *follower) playLayer(t int64, solution *Solution) error {
	if t < f.last {
		f.place(t + 1)
	}
	if t < f.scenario.Horizon {
		if err := f.playDecided(); err != nil {
			return err
		}
	}
	// Injections lead to configs earlier in the layer.
	for place, id := range slices.Backward(f.layers[t]) {
		s := &f.spans[t&1][place]
		if s.low == s.high {
			continue
		}
		if t == f.last && t < f.scenario.Horizon {
			if err := f.expand(id); err != nil {
				return err
			}
		}
		f.playConfig(t, int32(place), *s)
		clear(f.vector(t, id)[s.low:s.high])
		*s = span{}
	}
	for _, active := range slices.Sorted(maps.Keys(f.visits)) {
		if visit := f.visits[active]; visit.Probability > 1e-9 {
			solution.Visits = append(solution.Visits, *visit)
		}
	}
	clear(f.visits)
	if f.choiceBytes, f.rowBytes = f.choiceBytes+f.rowBytes, 0; len(f.layers[t]) < 100 && t&255 != 0 {
		return nil
	}
	return f.guard()
}

func (f *follower) playConfig(t int64, place int32, s span) {
	id := f.layers[t][place]
	masses := f.vector(t, id)
	for ; s.low < s.high && masses[s.low] < f.floor; s.low++ {
		f.dropped += masses[s.low]
	}
	for ; s.low < s.high && masses[s.high-1] < f.floor; s.high-- {
		f.dropped += masses[s.high-1]
	}
	if s.low == s.high {
		return
	}
	f.view.show(situation{config: id})
	f.writeRow(t, place, s)
	f.runs(f.choices[t].inject, place, s, func(run span, option uint8) {
		switch {
		case option > 0:
			f.receive(t, f.facts[id].injected[option-1], run.low, masses[run.low:run.high], 1)
			f.injected(t, id, run)
		case f.facts[id].empty:
		case t == f.last && t < f.scenario.Horizon:
			// The objective is decided, but the caller's horizon lies further on.
			for _, e := range f.known(id, 0) {
				f.decided[e.to] += sum(masses[run.low:run.high]) * e.p
			}
		case t == f.last:
			f.decided[id] += sum(masses[run.low:run.high])
		default:
			f.runs(f.choices[t].jam, place, run, func(run span, mask uint8) { f.playSlot(t, id, run, game.Channels(mask)) })
		}
	})
}

// runs calls visit for each stretch of budgets within a span that takes one option.
func (f *follower) runs(all []choice, place int32, s span, visit func(run span, option uint8)) {
	i, _ := slices.BinarySearchFunc(all, place, func(c choice, place int32) int { return cmp.Compare(c.place, place) })
	for option := uint8(0); s.low < s.high; i++ {
		end, following := s.high, uint8(0)
		if i < len(all) && all[i].place == place {
			end, following = min(end, int(all[i].code>>2)), uint8(all[i].code&3)
		}
		if end > s.low {
			visit(span{s.low, end}, option)
			s.low = end
		}
		option = following
	}
}

func (f *follower) visit(t, active int64) *Visit {
	if f.visits[active] == nil {
		f.visits[active] = &Visit{Slot: t + 1, Active: active}
	}
	return f.visits[active]
}

// injected credits one node to the visit in which the chain of injections ends.
func (f *follower) injected(t int64, id int32, run span) {
	for b := run.low; b < run.high; b++ {
		if p := f.vector(t, id)[b]; p > 1e-12 {
			counts := f.chain(t, id, b)
			f.visit(t, f.view.active+counts[0]+counts[1]+counts[2]).Injected += p
		}
	}
}

// chain counts the nodes of each kind that Eve injects in a config with a budget.
func (f *follower) chain(t int64, id int32, budget int) (counts [3]int64) {
	for id != over {
		from := &f.facts[id]
		id = over
		f.runs(f.choices[t].inject, from.place[t&1], span{budget, budget + 1}, func(_ span, option uint8) {
			if option > 0 {
				counts[option-1]++
				id = from.injected[option-1]
			}
		})
	}
	return counts
}

func (f *follower) playSlot(t int64, id int32, run span, mask game.Channels) {
	masses := f.vector(t, id)[run.low:run.high]
	total, visit := sum(masses), f.visit(t, f.view.active)
	visit.Probability += total
	for ch := range visit.Jammed {
		visit.Jammed[ch] += total * float64(mask>>ch&1)
	}
	if f.batch && t == 0 {
		visit.Injected += total * float64(f.scenario.N)
	}
	for _, e := range f.known(id, mask) {
		if !f.facts[e.to].decided {
			f.receive(t+1, e.to, run.low-mask.Count(), masses, e.p)
		} else if e.to != over {
			f.decided[e.to] += total * e.p
		}
	}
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
		f.view.show(situation{config: id})
		if f.view.active+f.view.config.pending == 0 {
			continue
		}
		edges, err := f.moves(f.inject(id, game.Injection{Nodes: f.view.config.pending}), 0)
		if err != nil {
			return err
		}
		for _, e := range edges {
			f.decided[e.to] += p * e.p
		}
	}
	return f.guard()
}

// writeRow adds the config being shown to the policy, if it matters and differs from the default.
func (f *follower) writeRow(t int64, place int32, s span) {
	id, c := f.layers[t][place], &f.view.config
	masses := f.vector(t, id)
	for s.low < s.high && masses[s.low] < f.worthARow {
		s.low++
	}
	for s.low < s.high && masses[s.high-1] < f.worthARow {
		s.high--
	}
	var row policy.Row
	f.runs(f.choices[t].jam, place, s, func(run span, mask uint8) {
		row.Jam = appendRange(row.Jam, run.low, game.Channels(mask))
	})
	for b := s.low; b < s.high && f.facts[id].stock > 0; b++ {
		row.Inject = appendRange(row.Inject, b, f.chain(t, id, b))
	}
	if len(row.Jam) == 1 && row.Jam[0].Decision == game.NoChannel {
		row.Jam = nil
	}
	if len(row.Inject) == 1 && row.Inject[0].Decision == [3]int64{c.pending} {
		row.Inject = nil
	}
	if row.Jam == nil && row.Inject == nil {
		return
	}
	row.Situation = policy.Situation{
		Slot: t + 1, Pending: c.pending, PendingInterferers: c.pendingInterferers,
		Sends: max(c.victimSends, c.mostSends, c.allSends), Groups: slices.Clone(f.view.Groups()),
	}
	// The sweep leaves out the part of the budget that the horizon leaves no time to spend.
	spare := f.scenario.D - int64(f.budgets-1)
	for i := range row.Jam {
		row.Jam[i].From += spare
	}
	for i := range row.Inject {
		row.Inject[i].From += spare
	}
	f.rows = append(f.rows, row)
	f.rowBytes += int64(400 + 100*len(row.Groups) + 32*(len(row.Jam)+len(row.Inject)))
	if t == 0 && f.batch && id == f.first() && f.scenario.Interference > 0 {
		f.writeBatchRow(row)
	}
}

// writeBatchRow repeats the first decision for the moment before the batch has come, which is when
// the engines ask for it.
func (f *follower) writeBatchRow(first policy.Row) {
	first.Pending, first.Groups, first.Jam = f.scenario.N, nil, nil
	f.rows = append(f.rows, first)
}

func appendRange[T comparable](ranges []policy.Range[T], from int, decision T) []policy.Range[T] {
	if len(ranges) > 0 && ranges[len(ranges)-1].Decision == decision {
		return ranges
	}
	return append(ranges, policy.Range[T]{From: int64(from), Decision: decision})
}

func sum(masses []float64) (total float64) {
	for _, p := range masses {
		total += p
	}
	return total
}
