package exact

import "slices"

// The general graph lists the outcomes of every jam, also where Eve has no budget left. That does no
// harm until a state turns out broken, say by an overflow, so only then is the budget followed.

// reach holds the configs of one layer that Eve can pay for, with the least that each costs.
type reach struct {
	layer int
	spent map[int32]int64
}

func (r *reach) note(id int32, spent int64) {
	if known, ok := r.spent[id]; !ok || spent < known {
		r.spent[id] = spent
	}
}

func (g *general) hasBrokenState(id int32) bool {
	g.configs.load(id, &g.scratch)
	return slices.ContainsFunc(g.scratch.groups, func(nodes group) bool { return g.states.all[nodes.state].err != nil })
}

// withinBudget reports whether a game can get to a config of the last layer listed.
func (g *general) withinBudget(id int32) bool {
	if g.reach.spent == nil {
		g.reach.spent = map[int32]int64{g.first(): 0}
		g.reachByInjections()
	}
	for g.reach.layer < len(g.ids)-1 {
		g.reachBySlot()
		g.reachByInjections()
	}
	_, ok := g.reach.spent[id]
	return ok
}

func (g *general) reachBySlot() {
	next := reach{layer: g.reach.layer + 1, spent: map[int32]int64{}}
	for id, spent := range g.reach.spent {
		if !g.facts[id].expanded {
			continue
		}
		for mask := range g.affordable(spent) {
			for _, e := range g.known(id, mask) {
				next.note(e.to, spent+int64(mask.Count()))
			}
		}
	}
	g.reach = next
}

func (g *general) reachByInjections() {
	// Injections lead to configs earlier in the layer.
	for _, id := range slices.Backward(g.ids[g.reach.layer]) {
		if spent, ok := g.reach.spent[id]; ok {
			for _, to := range g.facts[id].injected {
				g.reach.note(to, spent)
			}
		}
	}
}
