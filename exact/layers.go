package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

// The kinds of node, in the order of policy.Row.Inject.
var oneNode = [3]game.Injection{{Nodes: 1}, {Interferers: 1}, {LateInterferers: 1}}

// facts is what the solver's sweeps need of a config, so that they never decode one.
type facts struct {
	// reward is what the objective gains in expectation from playing a slot here.
	reward float64
	// injected is the config after one more node of each kind, or over where there is none to inject.
	injected [3]int32
	// stock is the number of nodes left to inject, or -1 until the config has been looked at.
	stock int32
	// listed is the number of the last layer that lists the config, plus 1.
	listed int32
	// place is the config's index in the layer that was placed last, for even and odd layers.
	place                    [2]int32
	empty, decided, expanded bool
	// mayStop says that the system is empty and all normal nodes have come.
	mayStop bool
}

// solver holds the model of a scenario, and the configs that can occur after each number of slots.
type solver struct {
	*model
	ctx     context.Context
	options Options
	batch   bool
	facts   []facts
	// layers lists each layer's undecided configs, those with fewer nodes left to inject first.
	layers [][]int32
	// listed and edges count the entries and edges of all layers, widest the largest layer, and growing the one being listed.
	listed, edges   int64
	widest, growing int
	widths          growth
	history         []usage
	pace            pace
	// budgets is the length of a vector of values, and choiceBytes the size of the decisions so far.
	budgets     int
	choiceBytes int64
}

func newSolver(ctx context.Context, s game.Scenario, o Options) *solver {
	q := question{metric: o.Objective.Metric, keepsDecided: s.Horizon > 0, limit: o.Objective.Exceeds}
	q.victim, q.nodeSends = q.metric == game.FirstSends, q.metric == game.MaxSends
	if o.Objective.Tail && q.metric.CountsSends() {
		q.gain, q.victimSends, q.allSends = gainCrossing, q.victim, q.metric == game.TotalSends
	} else if q.nodeSends {
		q.gain = gainMostSends
	}
	v := &solver{model: newModel(s, q), ctx: ctx, options: o, batch: s.IsBatch()}
	v.guard = func() error { return v.pace.check(ctx, &v.options, v.usage()) }
	return v
}

// timeTail reports whether the objective is the probability of lasting beyond a slot.
func (v *solver) timeTail() bool { return v.options.Objective.Tail && !v.metric.CountsSends() }

func (v *solver) usage() usage {
	const bytesPerFacts, bytesPerLayer = 60, 120
	bytes := float64(v.bytes()+v.choiceBytes+4*v.listed) + bytesPerFacts*float64(cap(v.facts)) + bytesPerLayer*float64(len(v.layers))
	return usage{bytes + 16*float64(max(v.widest, v.growing)+8)*float64(v.budgets), v.work, v.configs.count(), int64(len(v.layers))}
}

// sweepWork is the cost of sweeping layers with that many entries and edges.
func (v *solver) sweepWork(listed, edges int64) float64 {
	return 40*float64(listed) + float64(edges)*(6+0.25*float64(v.budgets))
}

// look returns a config's facts, and works out its injections when it first meets it.
func (v *solver) look(id int32) *facts {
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
	f.stock, f.reward = int32(min(c.pending+c.pendingInterferers, 1<<30)), v.plainReward(c)
	left := [3]int64{c.pending, c.pendingInterferers, c.pendingInterferers}
	for kind, in := range oneNode {
		if left[kind] > 0 && !f.decided {
			f.injected[kind] = v.inject(id, in)
		}
	}
	return f
}

// plainReward is the reward of the objectives that need no gains on the edges.
func (v *solver) plainReward(c *config) (reward float64) {
	switch {
	case v.options.Objective.Tail || v.gain != gainNothing:
		return 0
	case !v.metric.CountsSends():
		return 1
	}
	for _, g := range c.groups {
		if rate := &v.states.all[g.state].rate; g.victim || v.metric == game.TotalSends {
			reward += float64(g.count) * (rate[0].P + rate[1].P)
		}
	}
	return reward
}

// first is the config in which Eve makes her first free choice.
func (v *solver) first() int32 {
	if v.batch {
		return v.inject(v.start(), game.Injection{Nodes: v.scenario.N})
	}
	return v.start()
}

// unfold lists the layers up to and including the last.
func (v *solver) unfold(last int64) error {
	if err := v.options.check(v.ctx, usage{bytes: 200*float64(last) + 144*float64(v.budgets), work: 100 * float64(last)}, true); err != nil {
		return err
	}
	for int64(len(v.layers)) <= last {
		layer, err := v.nextLayer()
		if err != nil {
			return err
		}
		v.layers, v.listed, v.widest = append(v.layers, layer), v.listed+int64(len(layer)), max(v.widest, len(layer))
		v.widths.note(len(layer))
		if len(layer) > 100 || len(v.layers)&63 == 0 {
			v.options.Progress(0.3 * float64(len(v.layers)) / float64(last+1))
			if err := v.forecast(last); err != nil {
				return err
			}
		}
	}
	return nil
}

// nextLayer lists the configs that one more slot, and then any injections, can lead to.
func (v *solver) nextLayer() ([]int32, error) {
	var layer []int32
	number, mixed := int32(len(v.layers)+1), false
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
	if len(v.layers) == 0 {
		list(v.first())
	} else {
		previous = v.layers[len(v.layers)-1]
		layer = make([]int32, 0, len(previous)+8)
	}
	v.pace = pace{from: v.usage(), total: len(previous)}
	defer func() { v.pace = pace{} }()
	for i, id := range previous {
		v.pace.done = i + 1
		if err := v.expand(id); err != nil {
			return nil, err
		}
		for mask := game.Channels(0); mask < v.playable() && !v.facts[id].empty; mask++ {
			edges := v.known(id, mask)
			v.edges += int64(len(edges))
			for _, e := range edges {
				list(e.to)
			}
		}
		if err := v.tick(); err != nil {
			return nil, err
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
				return nil, err
			}
		}
	}
	if mixed {
		slices.SortStableFunc(layer, func(a, b int32) int { return cmp.Compare(v.facts[a].stock, v.facts[b].stock) })
	}
	v.work += 30 * float64(len(layer))
	return layer, nil
}

// playable is the number of jam masks, from 0 on, that Eve can ever pay for.
func (v *solver) playable() game.Channels {
	return min(v.masks, [...]game.Channels{1, 3, 4}[min(v.scenario.D, 2)])
}

func (v *solver) expand(id int32) error {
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

// forecast refuses a problem that is over a limit, or that will be by the last layer.
func (v *solver) forecast(last int64) error {
	now := v.usage()
	now.work += v.sweepWork(v.listed, v.edges)
	if err := v.options.check(v.ctx, now, false); err != nil {
		return err
	}
	// Arrays grow in leaps, so the trend is taken from the counts: what the layers hold for good.
	trend := usage{bytes: 8*float64(v.listed) + 130*float64(v.configs.count()) + float64(v.slabBytes), work: now.work, slot: now.slot}
	v.history = append(v.history, trend)
	then := v.history[(len(v.history)-1)*7/8]
	enoughToTell := min(2e8, cmp.Or(v.options.MaxWork, 2e9)/10)
	if now.work < enoughToTell || then.slot >= now.slot {
		return nil
	}
	stretches := float64(last+1-now.slot) / float64(now.slot-then.slot) * (1 + v.widths.ahead(last, 2)) / 2
	now.bytes += stretches * (trend.bytes - then.bytes)
	now.work += stretches * (trend.work - then.work)
	return v.options.check(v.ctx, now, true)
}
