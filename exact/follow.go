package exact

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
)

// span is the budgets, from low up to but not including high, that have probability.
type span struct{ low, high int }

// follower plays the optimal decisions forward. It learns how likely the game is to be cut off,
// and writes down the decisions of the situations that matter. It reuses the sweep's vectors.
type follower struct {
	*sweep
	first int32
	spans [2][]span
	// floor is the probability below which a situation is dropped, and dropped their sum.
	floor, dropped float64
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
	// visits holds the visits of the slot being played, and visitOf their indexes by active nodes.
	visits  []Visit
	visitOf map[int64]int
}

func (w *sweep) follow(solution *Solution) error {
	f := &follower{sweep: w, decided: map[int32]float64{}, floor: negligible, visitOf: map[int64]int{}}
	header := policy.Header{Protocol: w.states.info.Name, Watches: w.watches()}
	f.view = view{model: w.model}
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
	width := w.graph.open(0)
	f.first = int32(width - 1)
	f.receive(0, f.first, w.budgets-1, []float64{1}, 1)
	for t, next := int64(0), 0; t <= w.last; t, width = t+1, next {
		if t < w.last {
			next = w.graph.open(t + 1)
		}
		if err := f.playLayer(t, width, solution); err != nil {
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
		if f.isOn(id) {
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
func (f *follower) receive(t int64, place int32, low int, masses []float64, share float64) {
	s := &f.spans[t&1][place]
	if s.low == s.high {
		*s = span{low, low}
	}
	*s = span{min(s.low, low), max(s.high, low+len(masses))}
	floats.AddScaled(f.vector(t, place)[low:][:len(masses)], share, masses)
}

func (f *follower) playLayer(t int64, width int, solution *Solution) error {
	if t < f.scenario.Horizon {
		if err := f.playDecided(); err != nil {
			return err
		}
	}
	// Injections lead to configs earlier in the layer.
	for place := int32(width - 1); place >= 0; place-- {
		s := &f.spans[t&1][place]
		if s.low == s.high {
			continue
		}
		if err := f.playConfig(t, place, *s); err != nil {
			return err
		}
		clear(f.vector(t, place)[s.low:s.high])
		*s = span{}
	}
	f.visits = slices.DeleteFunc(f.visits, func(v Visit) bool { return v.Probability <= 1e-9 })
	slices.SortFunc(f.visits, func(a, b Visit) int { return cmp.Compare(a.Active, b.Active) })
	solution.Visits, f.visits = append(roomy(solution.Visits, len(f.visits)), f.visits...), f.visits[:0]
	clear(f.visitOf)
	if f.choiceBytes, f.rowBytes = f.choiceBytes+f.rowBytes, 0; width < 100 && t&255 != 0 {
		return nil
	}
	return f.guard()
}

func (f *follower) playConfig(t int64, place int32, s span) (err error) {
	masses := f.vector(t, place)
	for ; s.low < s.high && masses[s.low] < f.floor; s.low++ {
		f.dropped += masses[s.low]
	}
	for ; s.low < s.high && masses[s.high-1] < f.floor; s.high-- {
		f.dropped += masses[s.high-1]
	}
	if s.low == s.high {
		return nil
	}
	f.graph.load(t, place, &f.view.config)
	f.active = f.view.config.active()
	site, jams := f.graph.site(t, place), choicesAt(f.choices[t].jam, place)
	f.writeRow(t, place, s, jams)
	for run, option := range runs(choicesAt(f.choices[t].inject, place), s) {
		switch {
		case option > 0:
			f.receive(t, f.graph.injected(t, place)[option-1], run.low, masses[run.low:run.high], 1)
			f.injected(t, place, run)
		case site.empty:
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

// leaveAlone hands the config being played, which is in the last layer, to the decided games.
func (f *follower) leaveAlone(t int64, p float64) error {
	id := f.configs.id(&f.view.config)
	if t >= f.scenario.Horizon {
		f.decided[id] += p
		return nil
	}
	// The objective is decided, but the caller's horizon lies further on.
	edges, err := f.moves(id, 0)
	for _, e := range edges {
		f.decided[e.to] += p * e.p
	}
	return err
}

// choicesAt is the part of a layer's choices that belongs to one config.
func choicesAt(all []choice, place int32) []choice {
	start := sort.Search(len(all), func(i int) bool { return all[i].place >= place })
	end := start
	for end < len(all) && all[end].place == place {
		end++
	}
	return all[start:end]
}

// runs yields each stretch of budgets within a span in which a config takes one option.
func runs(choices []choice, s span) iter.Seq2[span, uint8] {
	return func(yield func(span, uint8) bool) {
		for i, option := 0, uint8(0); s.low < s.high; i++ {
			end, following := s.high, uint8(0)
			if i < len(choices) {
				end, following = min(end, int(choices[i].code>>2)), uint8(choices[i].code&3)
			}
			if end > s.low && !yield(span{s.low, end}, option) {
				return
			}
			s.low, option = max(s.low, end), following
		}
	}
}

func (f *follower) visit(t, active int64) *Visit {
	i, known := f.visitOf[active]
	if !known {
		i = len(f.visits)
		f.visitOf[active], f.visits = i, append(f.visits, Visit{Slot: t + 1, Active: active})
	}
	return &f.visits[i]
}

// injected credits one node to the visit in which the chain of injections ends.
func (f *follower) injected(t int64, place int32, run span) {
	for b := run.low; b < run.high; b++ {
		if p := f.vector(t, place)[b]; p > 1e-12 {
			counts := f.chain(t, place, b)
			f.visit(t, f.active+counts[0]+counts[1]+counts[2]).Injected += p
		}
	}
}

// chain counts the nodes of each kind that Eve injects in a config with a budget.
func (f *follower) chain(t int64, place int32, budget int) (counts [3]int64) {
	for {
		var option uint32
		for _, c := range choicesAt(f.choices[t].inject, place) {
			if int(c.code>>2) <= budget {
				option = c.code & 3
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
	if total > 1e-24 { // the rest cannot show in a visit that is kept
		visit := f.visit(t, f.active)
		visit.Probability += total
		for ch := range visit.Jammed {
			visit.Jammed[ch] += total * float64(mask>>ch&1)
		}
		if f.batch && t == 0 {
			visit.Injected += total * float64(f.scenario.N)
		}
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

// writeRow adds the config being played to the policy, if it matters and differs from the default.
func (f *follower) writeRow(t int64, place int32, s span, jams []choice) {
	c, masses := &f.view.config, f.vector(t, place)
	for s.low < s.high && masses[s.low] < f.worthARow {
		s.low++
	}
	for s.low < s.high && masses[s.high-1] < f.worthARow {
		s.high--
	}
	var row policy.Row
	for run, mask := range runs(jams, s) {
		row.Jam = appendRange(row.Jam, run.low, game.Channels(mask))
	}
	for b := s.low; b < s.high && c.pending+c.pendingInterferers > 0; b++ {
		row.Inject = appendRange(row.Inject, b, f.chain(t, place, b))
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
	if t == 0 && f.batch && place == f.first && f.scenario.Interference > 0 {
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
