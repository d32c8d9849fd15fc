package exact

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/internal/core/parallel"
)

// backward is one pass from the horizon back to slot 1. Transitions do not depend on the budget, so
// each config has a vector of values, one for each budget, and is handled in one tight loop.
type backward struct {
	*solver
	// last is the number of slots that are played, and terminal the value of a game still on after them.
	last     int64
	terminal float64
	// leftovers, if set, gives each config of the last layer its own such value, and nothing else
	// counts. Such a pass keeps no choices.
	leftovers []float64
	// values holds the vectors of the even and the odd layer.
	values  [2][]float64
	choices []choices
	workers []scratch
	crew    *parallel.Crew
	// parts holds the choices found in each part of a layer.
	parts [][]choice
}

// scratch is one worker's room.
type scratch struct {
	outcomes outcomes
	menu     menu
	options  []uint8
	_        [64]byte // keeps workers off each other's cache lines
}

// unaffordable ends every vector twice. A jam reads the next layer's values one or two budgets
// lower, so where the budget cannot pay for it, it meets the end of the vector before and loses.
var unaffordable = math.Inf(-1)

// stride is the length of a vector with its padding.
func (v *solver) stride() int { return wholeLanes(v.budgets + 2) }

func (w *backward) offset(place int32) int { return lanes + int(place)*w.stride() }

func (w *backward) vector(t int64, place int32) []float64 {
	return w.values[t&1][w.offset(place):][:w.stride()]
}

// run gives every config its values, and keeps the choices that attain them.
func (w *backward) run() error {
	const manyValues, smallLayersPerCheck = 1000, 256
	if err := w.guard(); err != nil {
		return err
	}
	w.allocate()
	w.crew = parallel.NewCrew(len(w.workers))
	defer w.crew.Dismiss()
	var done int64
	for t := w.last; t >= 0; t-- {
		width := w.graph.open(t)
		var chosen choices
		chosen.jam = w.chooseJams(t, width)
		chosen.inject = w.chooseInjections(t, width)
		if w.keepsChoices() {
			w.choices[t] = chosen
			w.choiceBytes += bytesPerChoice*int64(cap(chosen.jam)+cap(chosen.inject)) + bytesPerChoiceLists
		}
		done += int64(width)
		if width*w.budgets > manyValues || t%smallLayersPerCheck == 0 {
			w.options.Progress(unfoldShare + backwardShare*float64(done)/float64(w.listed))
			if err := w.guard(); err != nil {
				return err
			}
		}
	}
	w.work += w.backwardWork()
	return nil
}

func (w *backward) keepsChoices() bool { return w.leftovers == nil }

func (w *backward) allocate() {
	const leastConfigsPerWorker = 4
	for i := range w.values {
		w.values[i] = make([]float64, w.offset(int32(w.widest)))
		fill(w.values[i][:lanes], unaffordable)
	}
	w.choices = make([]choices, w.last+1)
	w.workers = make([]scratch, min(parallel.Workers(w.options.Workers), max(1, w.widest/leastConfigsPerWorker)))
	for i := range w.workers {
		w.workers[i].options = make([]uint8, w.stride())
	}
}

// atStart is the value of the whole game for each budget, once run has ended.
func (w *backward) atStart() []float64 {
	start := int32(w.graph.open(0) - 1)
	return slices.Clone(w.vector(0, start)[:w.budgets])
}

// optima is atStart, without the rounding that takes a probability above 1.
func (w *backward) optima() []float64 {
	optima := w.atStart()
	if w.options.Objective.Tail {
		for budget, p := range optima {
			optima[budget] = min(1, p)
		}
	}
	return optima
}

// chooseJams gives each config of a layer the value of playing the slot with the best jam.
func (w *backward) chooseJams(t int64, width int) []choice {
	// Costs are in values, and a config costs as much as 100 before its first.
	const configCost, worthSharing, partsPerWorker = 100, 20_000, 16
	parts := 1
	if len(w.workers) > 1 && width*(w.budgets+configCost) > worthSharing {
		parts = min(width, partsPerWorker*len(w.workers))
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

// bestJam sets one config's values, and appends its choices to found.
func (w *backward) bestJam(s *scratch, t int64, place int32, found []choice) []choice {
	best := w.vector(t, place)
	site := w.graph.site(t, place)
	terminal := w.terminal
	if w.leftovers != nil {
		site.reward = 0
		if t == w.last {
			terminal = w.leftovers[place]
		}
	}
	switch {
	case site.mayStop:
		fill(best, 0)
	case site.empty:
		fill(best, -1) // any injection is better
	case t == w.last:
		fill(best, terminal)
	default:
		w.listJams(s, t, place, site.reward)
		// Budgets beyond what the remaining slots can use are all worth the same.
		useful := int(min(int64(w.budgets), int64(w.states.info.Channels)*(w.last-t)+1))
		choose(best[:wholeLanes(useful)], s.options, w.values[(t+1)&1], &s.menu)
		fill(best[useful:], best[useful-1])
		if w.keepsChoices() {
			found = appendChanges(found, place, s.options[:useful])
		}
	}
	fill(best[len(best)-2:], unaffordable)
	return found
}

// listJams puts each jam on the menu, with the vectors that it leads to.
func (w *backward) listJams(s *scratch, t int64, place int32, reward float64) {
	masks := w.playable()
	stride := w.stride()
	w.graph.steps(t, place, 0, masks, &s.outcomes)
	s.menu.reset(reward)
	start := 0
	for mask := range masks {
		// Paying for the jam shifts the next layer's vectors.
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

// chooseInjections lets each config take the value of one with a further node, if that is higher.
// The layer's order has that one done already.
func (w *backward) chooseInjections(t int64, width int) (found []choice) {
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
		if w.keepsChoices() {
			found = appendChanges(found, place, s.options[:w.budgets])
		}
	}
	return found
}
