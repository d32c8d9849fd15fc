package exact

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/parallel"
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
	crew    *parallel.Crew
	parts   [][]choice
}

// sweeper is one worker's scratch space.
type sweeper struct {
	outcomes outcomes
	menu     menu
	options  []uint8
	_        [64]byte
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
	first := w.vector(0, int32(v.graph.open(0)-1))[:v.budgets]
	solution := Solution{ByBudget: slices.Clone(first), Situations: v.usage().situations}
	for b := range solution.ByBudget {
		if v.options.Objective.Tail {
			solution.ByBudget[b] = min(1, first[b])
		}
	}
	solution.Value, solution.Horizon = solution.ByBudget[v.budgets-1], max(horizon, w.last)
	err := w.follow(&solution)
	return solution, err
}

// unaffordable ends every vector twice. A jam reads the next layer's values one or two budgets
// lower, so where the budget cannot pay for it, it meets the end of the vector before and loses.
var unaffordable = math.Inf(-1)

// stride is the length of a vector with its padding.
func (v *solver) stride() int { return wholeLanes(v.budgets + 2) }

func (w *sweep) offset(place int32) int { return lanes + int(place)*w.stride() }

func (w *sweep) vector(t int64, place int32) []float64 {
	return w.values[t&1][w.offset(place):][:w.stride()]
}

func (w *sweep) backward() error {
	if err := w.guard(); err != nil {
		return err
	}
	for i := range w.values {
		w.values[i] = make([]float64, w.offset(int32(w.widest)))
		fill(w.values[i][:lanes], unaffordable)
	}
	w.choices = make([]choices, w.last+1)
	w.workers = make([]sweeper, min(parallel.Workers(w.options.Workers), max(1, w.widest/4)))
	for i := range w.workers {
		w.workers[i].options = make([]uint8, w.stride())
	}
	w.crew = parallel.NewCrew(len(w.workers))
	defer w.crew.Dismiss()
	var done int64
	for t := w.last; t >= 0; t-- {
		width := w.graph.open(t)
		w.choices[t] = choices{w.sweepJams(t, width), w.sweepInjections(t, width)}
		w.choiceBytes += 8*int64(cap(w.choices[t].jam)+cap(w.choices[t].inject)) + 48
		if done += int64(width); width*w.budgets > 1000 || t&255 == 0 {
			w.options.Progress(0.3 + 0.65*float64(done)/float64(w.listed))
			if err := w.guard(); err != nil {
				return err
			}
		}
	}
	w.work += w.sweepWork()
	return nil
}

// sweepJams gives each config of a layer the value of playing the slot with the best jam.
func (w *sweep) sweepJams(t int64, width int) []choice {
	parts := 1
	if cost := width * (w.budgets + 100); len(w.workers) > 1 && cost > 20_000 {
		parts = min(width, 16*len(w.workers))
	}
	for len(w.parts) < parts {
		w.parts = append(w.parts, nil)
	}
	w.crew.Each(parts, func(worker, part int) {
		found := w.parts[part][:0]
		for i := part * width / parts; i < (part+1)*width/parts; i++ {
			found = w.bestJam(&w.workers[worker], t, int32(i), found)
		}
		w.parts[part] = found
	})
	return slices.Concat(w.parts[:parts]...)
}

func (w *sweep) bestJam(s *sweeper, t int64, place int32, found []choice) []choice {
	best := w.vector(t, place)
	switch site := w.graph.site(t, place); {
	case site.mayStop:
		fill(best, 0)
	case site.empty:
		fill(best, -1) // any injection is better
	case t == w.last:
		fill(best, w.terminal)
	default:
		w.listJams(s, t, place, site.reward)
		// Budgets beyond what the remaining slots can use are all worth the same.
		useful := int(min(int64(w.budgets), int64(w.states.info.Channels)*(w.last-t)+1))
		choose(best[:wholeLanes(useful)], s.options, w.values[(t+1)&1], &s.menu)
		fill(best[useful:], best[useful-1])
		found = appendChanges(found, place, s.options[:useful])
	}
	fill(best[len(best)-2:], unaffordable)
	return found
}

func (w *sweep) listJams(s *sweeper, t int64, place int32, reward float64) {
	masks, stride, start := w.playable(), w.stride(), 0
	w.graph.steps(t, place, 0, masks, &s.outcomes)
	s.menu.reset(reward)
	for mask := range masks {
		first := lanes - mask.Count()
		for _, step := range s.outcomes.steps[start:s.outcomes.ends[mask]] {
			if step.to >= 0 {
				s.menu.terms = append(s.menu.terms, term{step.p, first + int(step.to)*stride})
			}
		}
		s.menu.offer(uint8(mask))
		start = s.outcomes.ends[mask]
	}
}

// sweepInjections lets each config take the value of one with a further node, if that is higher.
// The layer's order has that one done already.
func (w *sweep) sweepInjections(t int64, width int) (found []choice) {
	s := &w.workers[0]
	for place := int32(w.graph.stocked(t)); place < int32(width); place++ {
		injected := w.graph.injected(t, place)
		s.menu.reset(0)
		for option, to := range [...]int32{place, injected[0], injected[1], injected[2]} {
			if to != nowhere {
				s.menu.terms = append(s.menu.terms, term{1, w.offset(to)})
				s.menu.offer(uint8(option))
			}
		}
		choose(w.vector(t, place), s.options, w.values[t&1], &s.menu)
		found = appendChanges(found, place, s.options[:w.budgets])
	}
	return found
}

func appendChanges(found []choice, place int32, options []uint8) []choice {
	for b, current := 0, uint8(0); ; {
		if b += sameFor(options[b:], current); b == len(options) {
			return found
		}
		current = options[b]
		found = append(found, choice{place, uint32(b)<<2 | uint32(current)})
	}
}

func fill(values []float64, x float64) {
	const byHand = 32
	for i := range values[:min(len(values), byHand)] {
		values[i] = x
	}
	for done := byHand; done < len(values); done *= 2 {
		copy(values[done:], values[:done])
	}
}
