package exact

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// expander lists the outcomes of one slot.
//
// Most groups are bulk: all that matters is whether one of their nodes is alone on a channel, so
// the cost is by the group. A group is detailed if its nodes' own sends matter, and then every way
// in which it can split is listed.
type expander struct {
	*model
	loaded      int32
	from, after config

	bulk     []int
	detailed []detail
	channels [2]bulkChannel
	simple   simple

	jammed game.Channels
	events [2][]event
	edges  []edge
}

// detail is a detailed group, with the ways in which it can split and the one being followed.
type detail struct {
	group  int
	splits []split
	chosen *split
}

// split counts a group's nodes by the channels on which they send.
type split struct {
	nodes [4]int64
	p     float64
}

// bulkChannel is what the bulk does on one channel.
type bulkChannel struct {
	slot.Split
	// alone holds, for each bulk group, the probability that one of its nodes is the only sender.
	alone []float64
	// senders is the distribution of the number of senders, where sends are counted.
	senders []float64
}

// event is what happens on one channel.
type event struct {
	p     float64
	heard slot.Signal
	// winner is the bulk group of the node that succeeds, or noBulkWinner.
	winner  int
	senders int64
}

const noBulkWinner = -1

// tally counts what happened in a slot.
type tally struct{ sends, victimSends, winners int64 }

// maxOutcomes is the most outcomes of one slot that are worth listing.
const maxOutcomes = 1e7

func (x *expander) countsSends() bool {
	return !x.from.decided && (x.allSends || x.gain == gainAllSends)
}

func (x *expander) isDetailed(g *group) bool {
	return x.states.info.OwnSends || !x.from.decided && (x.nodeSends || g.victim && (x.victimSends || x.gain == gainVictimSends))
}

func (x *expander) expand(id int32, jammed game.Channels) ([]edge, error) {
	if x.loaded != id {
		x.loaded = -1
		if err := x.load(id); err != nil {
			return nil, err
		}
		x.loaded = id
	}
	x.jammed, x.edges = jammed, x.edges[:0]
	if x.simple.applies {
		x.listSimple(jammed)
		return x.edges, nil
	}
	if err := x.chooseSplits(0, 1, [2]int64{}); err != nil {
		return nil, err
	}
	return merged(x.edges), nil
}

func (x *expander) load(id int32) error {
	x.configs.load(id, &x.from)
	x.bulk, x.detailed = x.bulk[:0], x.detailed[:0]
	outcomes := 1.0
	for i := range x.from.groups {
		g := &x.from.groups[i]
		node := &x.states.all[g.state]
		if node.err != nil {
			return node.err
		}
		if !x.countsSends() && !x.isDetailed(g) {
			x.bulk = append(x.bulk, i)
			continue
		}
		ways := 1.0
		for _, rate := range node.rate {
			if rate.P > 0 && rate.P < 1 {
				ways *= float64(g.count + 1)
			}
		}
		if x.countsSends() && max(ways, float64(g.count)) > maxOutcomes {
			return tooLarge(fmt.Sprintf("%d nodes whose sends are counted", g.count))
		}
		if !x.isDetailed(g) {
			x.bulk = append(x.bulk, i)
			continue
		}
		if ways > float64(g.count+1) {
			ways *= float64(g.count+3) / 6
		}
		if max(outcomes*ways, float64(g.count)) > maxOutcomes {
			return tooLarge(fmt.Sprintf("over %.2g outcomes of a single slot", max(outcomes*ways, float64(g.count))))
		}
		splits := splitsOf(g.count, node.rate[0].P, node.rate[1].P)
		x.detailed, outcomes = append(x.detailed, detail{group: i, splits: splits}), outcomes*float64(len(splits))
	}
	for ch := range x.states.info.Channels {
		x.loadChannel(ch)
	}
	x.loadSimple()
	x.work += 150
	return nil
}

func splitsOf(count int64, p1, p2 float64) (splits []split) {
	for first, p := range slot.Binomial(int(count), p1) {
		if p == 0 {
			continue
		}
		rest := count - int64(first)
		if p2 == 0 {
			splits = append(splits, split{[4]int64{rest, int64(first)}, p})
			continue
		}
		others := slot.Binomial(int(rest), p2)
		for both, q := range slot.Binomial(first, p2) {
			for second, r := range others {
				if p*q*r > 0 {
					splits = append(splits, split{[4]int64{rest - int64(second), int64(first - both), int64(second), int64(both)}, p * q * r})
				}
			}
		}
	}
	return splits
}

func (x *expander) loadChannel(ch int) {
	c := &x.channels[ch]
	c.Split, c.alone, c.senders = slot.Nobody, c.alone[:0], append(c.senders[:0], 1)
	for _, i := range x.bulk {
		g := &x.from.groups[i]
		rate := x.states.all[g.state].rate[ch]
		own := slot.SplitOf(rate, float64(g.count))
		for j := range c.alone {
			c.alone[j] *= own.None
		}
		c.alone = append(c.alone, c.None*own.One)
		c.Split = c.With(own)
		if x.countsSends() {
			c.senders = slot.Convolve(c.senders, slot.Binomial(int(g.count), rate.P))
		}
	}
}

// chooseSplits follows every split of the detailed groups from the i-th on.
func (x *expander) chooseSplits(i int, p float64, senders [2]int64) error {
	if i == len(x.detailed) {
		return x.combineChannels(p, senders)
	}
	d := &x.detailed[i]
	for j := range d.splits {
		d.chosen = &d.splits[j]
		n := &d.chosen.nodes
		if err := x.chooseSplits(i+1, p*d.chosen.p, [2]int64{senders[0] + n[1] + n[3], senders[1] + n[2] + n[3]}); err != nil {
			return err
		}
	}
	return nil
}

// listEvents lists what can happen on a channel, given the number of detailed nodes that send on it.
func (x *expander) listEvents(ch int, detailed int64) []event {
	events := x.events[ch][:0]
	add := func(p float64, heard slot.Signal, winner int, bulkSenders int64) {
		if p > 0 {
			events = append(events, event{p, heard << ch & x.states.signals.Mask, winner, bulkSenders + detailed})
		}
	}
	const quiet, success, noise = 0, 1, 1 << slot.NoiseShift
	c, jammed := &x.channels[ch], x.jammed>>ch&1 != 0
	open := !jammed && detailed == 0
	if open {
		for j, p := range c.alone {
			add(p, success, j, 1)
		}
	}
	switch {
	case x.countsSends():
		for k, p := range c.senders {
			if all := int64(k) + detailed; jammed || all > 1 {
				add(p, noise, noBulkWinner, int64(k))
			} else if k == 0 {
				add(p, slot.Signal(all), noBulkWinner, 0)
			}
		}
	case jammed || detailed > 1:
		add(1, noise, noBulkWinner, 0)
	case detailed == 1:
		add(c.None, success, noBulkWinner, 0)
		add(c.One+c.Several, noise, noBulkWinner, 0)
	case x.states.info.CollisionDetection:
		add(c.None, quiet, noBulkWinner, 0)
		add(c.Several, noise, noBulkWinner, 0)
	default:
		add(c.None+c.Several, quiet, noBulkWinner, 0)
	}
	x.events[ch] = events
	return events
}

var unusedChannel = []event{{p: 1, winner: noBulkWinner}}

func (x *expander) combineChannels(p float64, detailed [2]int64) error {
	firsts, seconds := x.listEvents(0, detailed[0]), unusedChannel
	if x.states.info.Channels == 2 {
		seconds = x.listEvents(1, detailed[1])
	}
	for i := range firsts {
		for j := range seconds {
			a, b := &firsts[i], &seconds[j]
			if both := p * a.p * b.p; a.winner != b.winner || a.winner == noBulkWinner {
				x.follow(both, a, b, false)
			} else {
				// Two winners from one group are the same node once in count times.
				count := float64(x.from.groups[x.bulk[a.winner]].count)
				x.follow(both/count, a, b, true)
				x.follow(both*((count-1)/count), a, b, false)
			}
		}
		if err := x.tick(); err != nil {
			return err
		}
	}
	return nil
}

func (x *expander) follow(p float64, a, b *event, sameNode bool) {
	if p == 0 {
		return
	}
	e := x.successor(a, b, sameNode)
	e.p = p
	x.edges = append(x.edges, e)
	x.work += 25
}

func (x *expander) successor(a, b *event, sameNode bool) edge {
	x.after.counters, x.after.groups = x.from.counters, x.after.groups[:0]
	heard, t := a.heard|b.heard, tally{sends: a.senders + b.senders}
	stay := func(g group, sent slot.Signal) {
		if g.count > 0 && !(heard&slot.AnySuccess != 0 && x.states.all[g.state].interferer) {
			g.state = x.states.next(g.state, heard|sent<<slot.SentShift)
			x.after.add(g)
		}
	}
	for j, i := range x.bulk {
		g := x.from.groups[i]
		if a.winner == j {
			g.count, t.winners = g.count-1, t.winners+1
		}
		if b.winner == j && !sameNode {
			g.count, t.winners = g.count-1, t.winners+1
		}
		stay(g, 0)
	}
	for _, d := range x.detailed {
		for sent, count := range d.chosen.nodes {
			if count == 0 {
				continue
			}
			g, sends := x.from.groups[d.group], game.Channels(sent).Count()
			if g.count = count; x.nodeSends && !x.from.decided {
				g.sends += int32(sends)
				x.after.mostSends = max(x.after.mostSends, int64(g.sends))
			}
			if g.victim {
				t.victimSends = int64(sends)
			}
			if heard&slot.Signal(sent) != 0 {
				t.winners++
			} else {
				stay(g, slot.Signal(sent))
			}
		}
	}
	to, gain := x.conclude(&x.from, &x.after, t)
	x.work += 80 + 25*float64(len(x.bulk)+4*len(x.detailed))
	return edge{to: to, tag: gain<<1 | int32(min(t.winners, 1)), p: 1}
}

// merged adds up the edges that differ only in their probability.
func merged(edges []edge) []edge {
	if len(edges) > 16 {
		slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.tag, b.tag)) })
	}
	kept := edges[:0]
next:
	for _, e := range edges {
		for i := len(kept) - 1; i >= 0 && (len(edges) <= 16 || i == len(kept)-1); i-- {
			if kept[i].to == e.to && kept[i].tag == e.tag {
				kept[i].p += e.p
				continue next
			}
		}
		kept = append(kept, e)
	}
	return kept
}
