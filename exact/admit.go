package exact

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// admit lets Eve inject in each situation that has arrived, which makes it ready or ends its game.
func (f *forward) admit() error {
	f.ready.reset()
	f.spreadEntries = 0
	floor := max(f.options.Prune, negligible)
	if f.lateFloor != nil && f.work > f.longWork {
		floor = max(floor, f.lateFloor(f))
	}
	// Idle slots lengthen the layer while it is being admitted.
	for i := 0; i < len(f.arrived.situations); i++ {
		m := f.arrived.masses[i]
		m.trim()
		f.spreadEntries += int64(cap(m.spread))
		if m.total < floor {
			f.pruned += m.total
			f.end(&f.ended, &m, 1, 0, f.view.played)
			continue
		}
		if err := f.admitOne(f.arrived.situations[i], &m); err != nil {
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
	f.work += workPerAdmission
	if f.lastSlot > 0 && v.slot() > f.lastSlot {
		f.end(&f.ended, m, 1, 0, v.played)
		return nil
	}
	if v.config.stock() == 0 {
		f.ready.at(s).add(m, 1, 0)
		return nil
	}
	stock := slot.Stock{
		Nodes:       v.config.pending,
		Interferers: v.config.pendingInterferers,
		Empty:       v.active == 0,
		Batch:       f.batch,
	}
	f.injections = decisions(v, f.injections[:0], f.eve.Inject)
	f.noteStray(&s, m.total)
	for _, choice := range f.injections {
		in := stock.Allow(choice.decision)
		switch {
		case slot.Size(in) > 0:
			f.ready.at(f.afterInjection(s, in)).add(m, choice.p, 0)
		case !stock.Empty:
			f.ready.at(s).add(m, choice.p, 0)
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

func (f *forward) afterInjection(s situation, in game.Injection) situation {
	s.config = f.inject(s.config, in)
	f.staggered = f.staggered || in.Nodes < f.scenario.N
	if f.view.reads.Has(game.SinceInjection) {
		s.lastInjection = f.view.slot()
	}
	return s
}

// passIdle lets slots go by in an empty system, for as long as both of Eve's decisions hold.
func (f *forward) passIdle(s situation, m *mass, share float64, hold int64) error {
	for _, choice := range f.chooseJams() {
		jam, cost := slot.Pay(choice.decision, f.states.info.Channels, s.budget)
		slots := 1 + min(hold, jam.Hold)
		next := s
		next.idle += slots
		next.budget -= slots * cost
		if next.idle > game.MaxCount {
			return slot.ErrEndlessIdle
		}
		// An idle slot leads back into the layer being admitted, behind the entries that are done.
		f.arrived.push(next).add(m, share*choice.p, 0)
	}
	return nil
}
