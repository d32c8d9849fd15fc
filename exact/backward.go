package exact

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/internal/parallel"
)

// choice says that from a budget on, the config at a place in its layer takes an option. Every
// config starts with option 0 at budget 0, so most need no entry.
type choice struct {
	place int32
	// code is budget<<2 | option. For a jam the option is the mask, and for an injection it is 0
	// for no more nodes, or else the kind of the next node plus 1.
	code uint32
}

// choices holds a layer's decisions, sorted by place and budget.
type choices struct{ jam, inject []choice }

// sweep is one pass from the horizon back to slot 1. Transitions do not depend on the budget, so
// each config has a vector of values, one for each budget, and is handled in one tight loop.
type sweep struct {
	*solver
	// last is the number of slots that are played, and terminal the value of a game still on after them.
	last     int64
	terminal float64
	// values holds the vectors of the even and the odd layer.
	values  [2][]float64
	choices []choices
	workers []sweeper
	parts   [][]choice
}

// sweeper is one worker's scratch space.
type sweeper struct {
	options []float64
	terms   []term
	_       [64]byte
}

func (v *solver) solve(horizon int64) (Solution, error) {
	w := &sweep{solver: v, last: horizon}
	if v.options.CountCutOff {
		w.terminal = 1
	}
	if k := int64(v.options.Objective.Exceeds); v.timeTail() && (horizon == 0 || k < horizon) {
		// Lasting beyond slot k is the same as being unfinished after it.
		w.last, w.terminal = k, 1
	}
	v.budgets, v.choiceBytes = int(min(v.scenario.D, int64(v.states.info.Channels)*w.last, math.MaxInt32))+1, 0
	if v.budgets > 1<<30 {
		return Solution{}, tooLarge("it would need a value for each of more than a billion budgets")
	}
	if err := v.unfold(w.last); err != nil {
		return Solution{}, err
	}
	if err := w.backward(); err != nil {
		return Solution{}, err
	}
	first := w.vector(0, v.first())
	solution := Solution{ByBudget: slices.Clone(first), Situations: v.configs.count()}
	for b := range solution.ByBudget {
		if v.options.Objective.Tail {
			solution.ByBudget[b] = min(1, first[b])
		}
	}
	solution.Value, solution.Horizon = solution.ByBudget[v.budgets-1], max(horizon, w.last)
	err := w.follow(&solution)
	return solution, err
}

func (w *sweep) place(t int64) {
	for i, id := range w.layers[t] {
		w.facts[id].place[t&1] = int32(i)
	}
}

func (w *sweep) vector(t int64, id int32) []float64 {
	return w.values[t&1][int(w.facts[id].place[t&1])*w.budgets:][:w.budgets]
}

func (w *sweep) backward() error {
	if err := w.guard(); err != nil {
		return err
	}
	for i := range w.values {
		w.values[i] = make([]float64, w.widest*w.budgets)
	}
	w.choices = make([]choices, w.last+1)
	w.workers = make([]sweeper, min(parallel.Workers(w.options.Workers), max(1, w.widest/4)))
	var done int64
	for t := w.last; t >= 0; t-- {
		w.place(t)
		w.choices[t] = choices{w.sweepJams(t), w.sweepInjections(t)}
		w.choiceBytes += 8*int64(cap(w.choices[t].jam)+cap(w.choices[t].inject)) + 48
		if done += int64(len(w.layers[t])); len(w.layers[t])*w.budgets > 1000 || t&255 == 0 {
			w.options.Progress(0.3 + 0.65*float64(done)/float64(w.listed))
			if err := w.guard(); err != nil {
				return err
			}
		}
	}
	w.work += w.sweepWork(w.listed, w.edges)
	return nil
}

// sweepJams gives each config of a layer the value of playing the slot with the best jam.
func (w *sweep) sweepJams(t int64) []choice {
	layer, parts := w.layers[t], 1
	if cost := len(layer) * (w.budgets + 30); len(w.workers) > 1 && cost > 20_000 {
		parts = min(len(layer), 4*len(w.workers))
	}
	for len(w.parts) < parts {
		w.parts = append(w.parts, nil)
	}
	_ = parallel.Each(len(w.workers), parts, func(worker, part int) error { // nothing here can fail
		found := w.parts[part][:0]
		for i := part * len(layer) / parts; i < (part+1)*len(layer)/parts; i++ {
			found = w.bestJam(&w.workers[worker], t, int32(i), found)
		}
		w.parts[part] = found
		return nil
	})
	return slices.Concat(w.parts[:parts]...)
}

func (w *sweep) bestJam(s *sweeper, t int64, place int32, found []choice) []choice {
	id := w.layers[t][place]
	f, best := &w.facts[id], w.vector(t, id)
	switch {
	case f.mayStop:
		fill(best, 0)
		return found
	case f.empty:
		fill(best, -1) // any injection is better
		return found
	case t == w.last:
		fill(best, w.terminal)
		return found
	}
	if s.options == nil {
		s.options = make([]float64, w.budgets)
	}
	// Budgets beyond what the remaining slots can use are all worth the same.
	useful := int(min(int64(w.budgets), int64(w.states.info.Channels)*(w.last-t)+1))
	for mask := range w.playable() {
		s.terms = s.terms[:0]
		for _, e := range w.known(id, mask) {
			if !w.facts[e.to].decided {
				s.terms = append(s.terms, term{e.p, w.vector(t+1, e.to)})
			}
		}
		if cost := mask.Count(); mask == 0 {
			blend(best[:useful], f.reward, s.terms)
			clear(s.options[:useful])
		} else if cost < useful {
			improve(best[cost:useful], s.options[cost:useful], f.reward, s.terms, float64(mask))
		}
	}
	fill(best[useful:], best[useful-1])
	return appendChanges(found, place, s.options[:useful])
}

// sweepInjections lets each config take the value of one with a further node, if that is higher.
// The layer's order has that one done already.
func (w *sweep) sweepInjections(t int64) (found []choice) {
	var options []float64
	for place, id := range w.layers[t] {
		f := &w.facts[id]
		if f.stock == 0 {
			continue
		}
		if options == nil {
			options = make([]float64, w.budgets)
		}
		clear(options)
		for kind, to := range f.injected {
			if to != over {
				improve(w.vector(t, id), options, 0, []term{{1, w.vector(t, to)}}, float64(kind+1))
			}
		}
		found = appendChanges(found, int32(place), options)
	}
	return found
}

func appendChanges(found []choice, place int32, options []float64) []choice {
	for b, current := 0, 0.0; ; {
		if b += sameFor(options[b:], current); b == len(options) {
			return found
		}
		current = options[b]
		found = append(found, choice{place, uint32(b)<<2 | uint32(current)})
	}
}

func fill(values []float64, x float64) {
	for i := range values {
		values[i] = x
	}
}
