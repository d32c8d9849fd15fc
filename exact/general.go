package exact

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jamhunt/jamhunt/game"
)

// oneNode is the injection of one node of each kind.
var oneNode = [kinds]game.Injection{{Nodes: 1}, {Interferers: 1}, {LateInterferers: 1}}

// facts is what the solver's passes need of a config, so that they never decode one.
type facts struct {
	reward float64
	// injected is the config after one more node of each kind, or over where there is none to inject.
	injected [kinds]int32
	// stock is the number of nodes left to inject, or unseen until the config has been looked at.
	stock int32
	// listed is the number of the last layer that lists the config, plus 1.
	listed int32
	// place is the config's index in the layer that was opened last, for even and odd layers.
	place                             [2]int32
	empty, mayStop, decided, expanded bool
}

const unseen = -1

// general is the graph of any game. It lists the model's configs, which may recur in many layers.
type general struct {
	*solver
	facts []facts
	// ids lists each layer's undecided configs, those with fewer nodes left to inject first.
	ids   [][]int32
	reach reach
}

func (g *general) size() (bytes, steady float64, situations int) {
	situations = g.configs.count()
	listed := float64(g.listed)
	bytes = bytesPerListing*listed + bytesPerFacts*float64(cap(g.facts))
	steady = steadyBytesPerListing*listed + steadyBytesPerConfig*float64(situations) + float64(g.slabBytes)
	return bytes, steady, situations
}

func (g *general) open(t int64) int {
	for i, id := range g.ids[t] {
		g.facts[id].place[t&1] = int32(i)
	}
	return len(g.ids[t])
}

func (g *general) site(t int64, place int32) site {
	f := &g.facts[g.ids[t][place]]
	return site{reward: f.reward, empty: f.empty, mayStop: f.mayStop}
}

func (g *general) injected(t int64, place int32) [kinds]int32 {
	places := noInjections
	for kind, id := range &g.facts[g.ids[t][place]].injected {
		if id != over {
			places[kind] = g.facts[id].place[t&1]
		}
	}
	return places
}

func (g *general) stocked(t int64) int {
	return sort.Search(len(g.ids[t]), func(i int) bool { return g.facts[g.ids[t][i]].stock > 0 })
}

func (g *general) load(t int64, place int32, into *config) { g.configs.load(g.ids[t][place], into) }

func (g *general) steps(t int64, place int32, low, high game.Channels, into *outcomes) {
	id := g.ids[t][place]
	steps := into.steps[:0]
	if !g.facts[id].expanded {
		// It has a broken state, and Eve cannot pay for the way here.
		*into = outcomes{steps: steps}
		return
	}
	for mask := low; mask < high; mask++ {
		for _, e := range g.known(id, mask) {
			f := &g.facts[e.to]
			if f.decided {
				steps = append(steps, step{e.p, ^e.to})
			} else {
				steps = append(steps, step{e.p, f.place[(t+1)&1]})
			}
		}
		into.ends[mask] = len(steps)
	}
	into.steps = steps
}

// look returns a config's facts, and works out its injections when it first meets it.
func (g *general) look(id int32) *facts {
	for len(g.facts) <= int(id) {
		g.facts = append(roomy(g.facts, 1), facts{stock: unseen})
	}
	f := &g.facts[id]
	if f.stock != unseen {
		return f
	}
	c := &g.scratch
	g.configs.load(id, c)
	f.empty = len(c.groups) == 0
	f.decided = c.decided
	f.mayStop = f.empty && c.pending == 0
	const mostStock = 1 << 30
	f.stock = int32(min(c.stock(), mostStock))
	f.reward = g.plainReward(c.groups...)
	left := [kinds]int64{c.pending, c.pendingInterferers, c.pendingInterferers}
	for kind, in := range oneNode {
		if left[kind] > 0 && !f.decided {
			f.injected[kind] = g.inject(id, in)
		}
	}
	return f
}

// first is the config in which Eve makes her first free choice.
func (g *general) first() int32 {
	if g.batch {
		return g.inject(g.start(), game.Injection{Nodes: g.scenario.N})
	}
	return g.start()
}

// listing is a layer that is being listed.
type listing struct {
	ids []int32
	// number is that of the layer, plus 1.
	number int32
	// stocked says that some config has a node left to inject.
	stocked bool
}

// has reports whether a config is listed already. It stands apart from list so that it is inlined.
func (g *general) has(l *listing, id int32) bool {
	return int(id) < len(g.facts) && g.facts[id].listed == l.number
}

// list adds a config that is not listed yet, unless it is decided.
func (g *general) list(l *listing, id int32) {
	f := g.look(id)
	if f.decided {
		return
	}
	f.listed = l.number
	l.ids = append(l.ids, id)
	l.stocked = l.stocked || f.stock > 0
	g.growing = len(l.ids)
}

// grow lists the configs that one more slot, and then any injections, can lead to.
func (g *general) grow() (width int, steps int64, err error) {
	defer func() { g.pace = pace{} }()
	l := listing{number: int32(len(g.ids) + 1)}
	if len(g.ids) == 0 {
		g.list(&l, g.first())
	} else {
		steps, err = g.listSuccessors(&l, g.ids[len(g.ids)-1])
	}
	if err == nil && l.stocked {
		err = g.listInjections(&l)
	}
	if err != nil {
		return 0, 0, err
	}
	g.work += workPerGeneralConfig * float64(len(l.ids))
	g.ids = append(g.ids, l.ids)
	return len(l.ids), steps, nil
}

// listSuccessors lists where a slot leads from the layer before, under every jam.
func (g *general) listSuccessors(l *listing, previous []int32) (steps int64, err error) {
	const spareRoom = 8
	l.ids = make([]int32, 0, len(previous)+spareRoom)
	g.pace = pace{from: g.usage(), total: len(previous)}
	masks := g.playable()
	for i, id := range previous {
		g.pace.done = i + 1
		if err := g.expand(id); err != nil && (!g.hasBrokenState(id) || g.withinBudget(id)) {
			return 0, err
		}
		for mask := game.NoChannel; mask < masks && g.facts[id].expanded; mask++ {
			edges := g.known(id, mask)
			steps += int64(len(edges))
			for _, e := range edges {
				if !g.has(l, e.to) {
					g.list(l, e.to)
				}
			}
		}
		if err := g.tick(); err != nil {
			return 0, err
		}
	}
	return steps, nil
}

// listInjections adds all that injections lead to, and puts the configs with less stock first.
func (g *general) listInjections(l *listing) error {
	const configsPerCheck = 4096
	for i := 0; i < len(l.ids); i++ {
		for _, to := range g.facts[l.ids[i]].injected {
			if !g.has(l, to) {
				g.list(l, to)
			}
		}
		if (i+1)%configsPerCheck == 0 {
			u := g.usage()
			// A long chain of injections shows its length at once.
			perConfig := leastBytesPerConfig + bytesPerValue*float64(g.budgets)
			u.bytes = max(u.bytes, perConfig*float64(g.facts[l.ids[i]].stock))
			if err := g.options.check(g.ctx, u, reached); err != nil {
				return err
			}
		}
	}
	slices.SortStableFunc(l.ids, func(a, b int32) int { return cmp.Compare(g.facts[a].stock, g.facts[b].stock) })
	return nil
}

// expand works out a config's edges under every jam, and adds their gains to its reward.
func (g *general) expand(id int32) error {
	f := &g.facts[id]
	if f.expanded || f.empty {
		return nil
	}
	for mask := range g.playable() {
		if _, err := g.moves(id, mask); err != nil {
			return err
		}
	}
	f.expanded = true
	// Sends do not depend on the jam, so one mask gives the reward of all.
	for _, e := range g.known(id, game.NoChannel) {
		f.reward += e.p * float64(e.gain())
	}
	return nil
}
