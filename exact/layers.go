package exact

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jamhunt/jamhunt/game"
)

// The kinds of node, in the order of policy.Row.Inject.
var oneNode = [3]game.Injection{{Nodes: 1}, {Interferers: 1}, {LateInterferers: 1}}

// facts is what the solver's sweeps need of a config, so that they never decode one.
type facts struct {
	reward float64
	// injected is the config after one more node of each kind, or over where there is none to inject.
	injected [3]int32
	// stock is the number of nodes left to inject, or -1 until the config has been looked at.
	stock int32
	// listed is the number of the last layer that lists the config, plus 1.
	listed int32
	// place is the config's index in the layer that was opened last, for even and odd layers.
	place                             [2]int32
	empty, mayStop, decided, expanded bool
}

// layers is the graph of any game. It lists the model's configs, which may recur in many layers.
type layers struct {
	*solver
	facts []facts
	// ids lists each layer's undecided configs, those with fewer nodes left to inject first.
	ids [][]int32
}

func (v *layers) size() (bytes, steady float64, situations int) {
	const bytesPerFacts = 60
	situations = v.configs.count()
	return 4*float64(v.listed) + bytesPerFacts*float64(cap(v.facts)), 8*float64(v.listed) + 130*float64(situations) + float64(v.slabBytes), situations
}

func (v *layers) open(t int64) int {
	for i, id := range v.ids[t] {
		v.facts[id].place[t&1] = int32(i)
	}
	return len(v.ids[t])
}

func (v *layers) site(t int64, place int32) site {
	f := &v.facts[v.ids[t][place]]
	return site{reward: f.reward, empty: f.empty, mayStop: f.mayStop}
}

func (v *layers) injected(t int64, place int32) [3]int32 {
	places := noInjections
	for kind, id := range &v.facts[v.ids[t][place]].injected {
		if id != over {
			places[kind] = v.facts[id].place[t&1]
		}
	}
	return places
}

func (v *layers) stocked(t int64) int {
	return sort.Search(len(v.ids[t]), func(i int) bool { return v.facts[v.ids[t][i]].stock > 0 })
}

func (v *layers) load(t int64, place int32, into *config) { v.configs.load(v.ids[t][place], into) }

func (v *layers) steps(t int64, place int32, low, high game.Channels, into *outcomes) {
	id, steps := v.ids[t][place], into.steps[:0]
	for mask := low; mask < high; mask++ {
		for _, e := range v.known(id, mask) {
			if f := &v.facts[e.to]; f.decided {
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
func (v *layers) look(id int32) *facts {
	for len(v.facts) <= int(id) {
		v.facts = append(roomy(v.facts, 1), facts{stock: -1})
	}
	f := &v.facts[id]
	if f.stock >= 0 {
		return f
	}
	c := &v.scratch
	v.configs.load(id, c)
	f.empty, f.decided, f.mayStop = len(c.groups) == 0, c.decided, len(c.groups) == 0 && c.pending == 0
	f.stock, f.reward = int32(min(c.pending+c.pendingInterferers, 1<<30)), v.plainReward(c.groups...)
	left := [3]int64{c.pending, c.pendingInterferers, c.pendingInterferers}
	for kind, in := range oneNode {
		if left[kind] > 0 && !f.decided {
			f.injected[kind] = v.inject(id, in)
		}
	}
	return f
}

// first is the config in which Eve makes her first free choice.
func (v *layers) first() int32 {
	if v.batch {
		return v.inject(v.start(), game.Injection{Nodes: v.scenario.N})
	}
	return v.start()
}

// grow lists the configs that one more slot, and then any injections, can lead to.
func (v *layers) grow() (width int, steps int64, err error) {
	var layer []int32
	number, mixed := int32(len(v.ids)+1), false
	list := func(id int32) {
		if int(id) < len(v.facts) && v.facts[id].listed == number {
			return
		}
		if f := v.look(id); !f.decided {
			f.listed, layer, mixed = number, append(layer, id), mixed || f.stock > 0
			v.growing = len(layer)
		}
	}
	var previous []int32
	if len(v.ids) == 0 {
		list(v.first())
	} else {
		previous = v.ids[len(v.ids)-1]
		layer = make([]int32, 0, len(previous)+8)
	}
	v.pace = pace{from: v.usage(), total: len(previous)}
	defer func() { v.pace = pace{} }()
	for i, id := range previous {
		v.pace.done = i + 1
		if err := v.expand(id); err != nil {
			return 0, 0, err
		}
		for mask := game.Channels(0); mask < v.playable() && !v.facts[id].empty; mask++ {
			edges := v.known(id, mask)
			steps += int64(len(edges))
			for _, e := range edges {
				list(e.to)
			}
		}
		if err := v.tick(); err != nil {
			return 0, 0, err
		}
	}
	for i := 0; i < len(layer) && mixed; i++ {
		for _, to := range v.facts[layer[i]].injected {
			list(to)
		}
		if i&0xfff == 0xfff {
			u := v.usage()
			// A long chain of injections shows its length at once.
			u.bytes = max(u.bytes, (200+16*float64(v.budgets))*float64(v.facts[layer[i]].stock))
			if err := v.options.check(v.ctx, u, false); err != nil {
				return 0, 0, err
			}
		}
	}
	if mixed {
		slices.SortStableFunc(layer, func(a, b int32) int { return cmp.Compare(v.facts[a].stock, v.facts[b].stock) })
	}
	v.work += 30 * float64(len(layer))
	v.ids = append(v.ids, layer)
	return len(layer), steps, nil
}

func (v *layers) expand(id int32) error {
	if f := &v.facts[id]; f.expanded || f.empty {
		return nil
	}
	for mask := range v.playable() {
		if _, err := v.moves(id, mask); err != nil {
			return err
		}
	}
	f := &v.facts[id]
	f.expanded = true
	// Sends do not depend on the jam, so one mask gives the reward of all.
	for _, e := range v.known(id, 0) {
		f.reward += e.p * float64(e.gain())
	}
	return nil
}
