package exact

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// tally counts what happened in a slot.
type tally struct{ sends, victimSends, winners int64 }

// successor is the edge that an event on each channel and the chosen splits lead along.
func (x *expander) successor(a, b *event, sameNode bool) edge {
	x.after.counters = x.from.counters
	x.after.groups = x.after.groups[:0]
	heard := a.heard | b.heard
	t := tally{sends: a.senders + b.senders}
	// A closure is inlined here, where a method would be a call in the hottest loop.
	stay := func(g group, sent slot.Signal) {
		if g.count > 0 && !(heard&slot.AnySuccess != 0 && x.states.all[g.state].interferer) {
			g.state = x.states.next(g.state, heard|sent<<slot.SentShift)
			x.after.add(g)
		}
	}
	for j, i := range x.bulk {
		g := x.from.groups[i]
		if a.winner == j {
			g.count--
			t.winners++
		}
		if b.winner == j && !sameNode {
			g.count--
			t.winners++
		}
		stay(g, 0)
	}
	for _, d := range x.detailed {
		for sent, count := range d.chosen.nodes {
			if count == 0 {
				continue
			}
			g := x.from.groups[d.group]
			g.count = count
			x.countOwnSends(&g, game.Channels(sent).Count(), &t)
			if heard&slot.Signal(sent) != 0 {
				t.winners++
			} else {
				stay(g, slot.Signal(sent))
			}
		}
	}
	to, gain := x.conclude(&x.from, &x.after, t)
	x.work += workPerSuccessor + workPerSuccessorGroup*float64(len(x.bulk)+len(split{}.nodes)*len(x.detailed))
	return newEdge(to, gain, t.winners)
}

// countOwnSends notes that each node of a detailed group sent on so many channels.
func (x *expander) countOwnSends(g *group, sends int, t *tally) {
	if x.nodeSends && !x.from.decided {
		g.sends += int32(sends)
		x.after.mostSends = max(x.after.mostSends, int64(g.sends))
	}
	if g.victim {
		t.victimSends += int64(sends) * g.count
	}
}

// conclude turns the raw result of a slot into a config, and says what it gained.
func (m *model) conclude(before, after *config, t tally) (to, gain int32) {
	if before.decided {
		return m.configs.id(after), 0
	}
	if m.victimSends {
		after.victimSends += t.victimSends
	}
	if m.allSends {
		after.allSends += t.sends
	}
	gain = int32(m.gained(before, after, t))
	decided := m.gain == gainCrossing && gain == 1 || m.scopeEnds(after, t)
	switch {
	case decided && m.keepsDecided:
		return m.decidedID(after), gain
	case decided, len(after.groups) == 0 && after.stock() == 0:
		return over, gain
	}
	return m.configs.id(after), gain
}

func (m *model) gained(before, after *config, t tally) int64 {
	switch m.gain {
	case gainVictimSends:
		return t.victimSends
	case gainAllSends:
		return t.sends
	case gainWinners:
		return t.winners
	case gainMostSends:
		return after.mostSends - before.mostSends
	case gainCrossing:
		if float64(max(after.victimSends, after.mostSends, after.allSends)) > m.threshold {
			return 1
		}
	}
	return 0
}

// scopeEnds reports whether the metric stops counting after this slot, whoever is still present.
func (m *model) scopeEnds(after *config, t tally) bool {
	switch m.traits.Scope {
	case metric.UntilFirstSuccess:
		return t.winners > 0
	case metric.Victim:
		return after.pending < m.scenario.N && after.victim() == nil
	}
	return false
}

// decidedID numbers a decided config, without what mattered only to the objective.
func (m *model) decidedID(c *config) int32 {
	plain := config{counters: counters{pending: c.pending, decided: true}}
	for _, g := range c.groups {
		plain.add(group{state: g.state, count: g.count})
	}
	return m.configs.id(&plain)
}
