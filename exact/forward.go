package exact

import (
	"context"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// forward pushes probability through a model, one active slot at a time.
type forward struct {
	*model
	options Options
	eve     game.Strategy
	view    view
	batch   bool
	// lastSlot, if above 0, ends every game after that slot, idle slots included.
	lastSlot int64

	// ready is the situations in which a slot is about to be played, and arrived those after it.
	ready, arrived layer
	spreadBytes    int64
	ended          Distribution
	pruned         float64
	// lateFloor is the probability below which situations are pruned once the work has grown long.
	lateFloor float64
	pace      pace
	widths    growth
	// lastsUntil is a guess of the slot until which the layers go on.
	lastsUntil int64
	// renewAt is the size of the model at which it is worth dropping the configs of past slots.
	renewAt int64

	injections []weighted[game.Injection]
	jams       []weighted[game.Jamming]
}

const (
	smallModel = 32 << 20
	longWork   = 1e9
)

func newForward(ctx context.Context, s game.Scenario, eve game.Strategy, q question, o Options) *forward {
	reads := slot.ReadsOf(eve)
	q.victim = q.victim || reads&slot.VictimFeatures != 0
	q.victimSends, q.allSends = reads.Has(game.VictimSends), reads.Has(game.AllSends)
	q.nodeSends = q.nodeSends || reads.Has(game.MostSends)
	f := &forward{model: newModel(s, q), options: o, eve: eve, batch: s.IsBatch(), renewAt: min(smallModel, o.MaxMemory/8)}
	f.view = view{model: f.model, reads: reads, loaded: -1}
	f.guard = func() error { return f.forecast(ctx) }
	if table, ok := eve.(*policy.Policy); ok {
		f.eve = table.Cached(func() [2]int64 { return [2]int64{int64(f.view.loaded), f.view.slot()} })
	}
	start := f.arrived.at(situation{config: f.start(), budget: s.D})
	if start.total = 1; q.gain != gainNothing {
		start.spread = []float64{1}
	}
	return f
}

func (f *forward) usage() usage {
	const bytesPerSituation = 140
	layers := bytesPerSituation*int64(cap(f.ready.masses)+cap(f.arrived.masses)) + 3*f.spreadBytes
	return usage{float64(f.bytes() + layers + 16*int64(cap(f.ended))), f.work, len(f.ready.masses), f.view.played}
}

// end puts a share of a mass into a distribution, at the metric's value so far.
func (f *forward) end(into *Distribution, m *mass, share float64, gain int, slots int64) {
	least, spread := m.least+gain, m.spread
	if spread == nil {
		least, spread = int(slots), []float64{m.total}
	}
	if missing := least + len(spread) - len(*into); missing > 0 {
		*into = append(*into, make([]float64, missing)...)
	}
	for i, p := range spread {
		(*into)[least+i] += p * share
	}
}

// admit lets Eve inject in each situation that has arrived, which makes it ready or ends its game.
func (f *forward) admit() error {
	f.ready.reset()
	f.spreadBytes = 0
	floor := max(f.options.Prune, negligible)
	if f.work > longWork {
		floor = max(floor, f.lateFloor)
	}
	for i := 0; i < len(f.arrived.situations); i++ {
		s, m := f.arrived.situations[i], f.arrived.masses[i]
		m.trim()
		f.spreadBytes += 8 * int64(cap(m.spread))
		if m.total < floor {
			f.pruned += m.total
			f.end(&f.ended, &m, 1, 0, f.view.played)
			continue
		}
		if err := f.admitOne(s, &m); err != nil {
			return err
		}
		if err := f.tick(); err != nil {
			return err
		}
	}
	f.arrived.reset()
	return f.view.err
}

func (f *forward) admitOne(s situation, m *mass) error {
	v := &f.view
	v.show(s)
	f.work += 40
	stock := slot.Stock{Nodes: v.config.pending, Interferers: v.config.pendingInterferers, Empty: v.active == 0, Batch: f.batch}
	if f.lastSlot > 0 && v.slot() > f.lastSlot {
		f.end(&f.ended, m, 1, 0, v.played)
		return nil
	}
	if stock.Nodes+stock.Interferers == 0 {
		f.ready.at(s).add(m, 1, 0)
		return nil
	}
	f.injections = decisions(v, f.injections[:0], f.eve.Inject)
	for _, choice := range f.injections {
		switch in, next := stock.Allow(choice.decision), s; {
		case slot.Size(in) > 0:
			if next.config = f.inject(s.config, in); v.reads.Has(game.SinceInjection) {
				next.lastInjection = v.slot()
			}
			fallthrough
		case !stock.Empty:
			f.ready.at(next).add(m, choice.p, 0)
		case !in.Idle:
			f.end(&f.ended, m, choice.p, 0, v.played)
		default:
			if err := f.passIdle(s, m, choice.p, in.Hold); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *forward) passIdle(s situation, m *mass, share float64, hold int64) error {
	for _, choice := range f.chooseJams() {
		jam, cost := slot.Pay(choice.decision, f.states.info.Channels, s.budget)
		slots, next := 1+min(hold, jam.Hold), s
		if next.idle, next.budget = s.idle+slots, s.budget-slots*cost; next.idle > game.MaxCount {
			return slot.ErrEndlessIdle
		}
		// An idle slot leads back into the layer being admitted, behind the entries that are done.
		f.arrived.situations, f.arrived.masses = append(f.arrived.situations, next), append(f.arrived.masses, mass{})
		f.arrived.masses[len(f.arrived.masses)-1].add(m, share*choice.p, 0)
	}
	return nil
}

func (f *forward) chooseJams() []weighted[game.Jamming] {
	if f.view.budget == 0 {
		f.jams = append(f.jams[:0], weighted[game.Jamming]{game.Jamming{Hold: game.Forever}, 1})
	} else {
		f.jams = decisions(&f.view, f.jams[:0], f.eve.Jam)
	}
	return f.jams
}

// play plays one slot in every situation that is ready.
func (f *forward) play() error {
	v := &f.view
	f.pace = pace{from: f.usage(), total: len(f.ready.situations)}
	defer func() { f.pace = pace{} }()
	for i, s := range f.ready.situations {
		f.pace.done = i + 1
		v.show(s)
		for _, choice := range f.chooseJams() {
			jam, cost := slot.Pay(choice.decision, f.states.info.Channels, s.budget)
			edges, err := f.moves(s.config, jam.Channels)
			if err != nil {
				return err
			}
			next := s
			next.budget -= cost
			f.spreadOver(edges, next, &f.ready.masses[i], choice.p)
		}
		if err := f.tick(); err != nil {
			return err
		}
	}
	v.played++
	if f.bytes() > f.renewAt {
		f.renew()
	}
	return v.err
}

func (f *forward) spreadOver(edges []edge, s situation, m *mass, share float64) {
	f.work += 40 + float64(len(edges))*float64(25+len(m.spread))
	for _, e := range edges {
		if e.to == over {
			f.end(&f.ended, m, share*e.p, e.gain(), f.view.played+1)
			continue
		}
		next := s
		if next.config = e.to; e.success() && f.view.reads.Has(game.SinceSuccess) {
			next.lastSuccess = f.view.slot()
		}
		f.arrived.at(next).add(m, share*e.p, e.gain())
	}
}

// renew moves to a model with only the configs that are still in play.
func (f *forward) renew() {
	old, fresh := f.model, newModel(f.scenario, f.question)
	fresh.work, fresh.guard = old.work, old.guard
	var from, to config
	for i := range f.arrived.situations {
		s := &f.arrived.situations[i]
		old.configs.load(s.config, &from)
		to = from
		to.groups = nil
		for _, g := range from.groups {
			g.state = fresh.states.id(old.states.all[g.state].state, old.states.all[g.state].interferer)
			to.add(g)
		}
		s.config = fresh.configs.id(&to)
	}
	f.model, f.view.model, f.view.loaded = fresh, fresh, -1
	f.renewAt = max(f.renewAt, 2*fresh.bytes())
}

// distribution is the metric's distribution if every game stopped now.
func (f *forward) distribution() Distribution {
	d := append(Distribution(nil), f.ended...)
	for i := range f.ready.masses {
		f.end(&d, &f.ready.masses[i], 1, 0, f.view.played)
	}
	return d
}
