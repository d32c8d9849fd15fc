// Package waits looks for waits so long that a mean or a variance is infinite, which no sample and
// no finite horizon shows reliably.
//
// It explores the states that a node can reach (explore.go), and follows from them what ends a game
// (follow.go): the last node's wait, and that of two nodes that keep colliding. The search is
// bounded and repeatable. It proves nothing, so its warnings say "may".
package waits

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
)

// The indexes below which a moment is infinite: 1 and 2, with a margin for the error of the probe.
const (
	infiniteMeanIndex     = 1.01
	infiniteVarianceIndex = 2.01
)

// Tail is the heaviest tail found for one metric.
type Tail struct {
	// Index is the α of P(metric > t) ~ t^-α. It is 0 where a game may never end, and +Inf where the
	// tail is lighter than any power.
	Index float64
	// cause says in words which state has this tail.
	cause      string
	neverSends bool
}

var lightTail = Tail{Index: math.Inf(1)}

// InfiniteMean reports whether the mean appears to be infinite.
func (t Tail) InfiniteMean() bool { return t.Index < infiniteMeanIndex }

// Heavy reports whether the variance appears to be infinite.
func (t Tail) Heavy() bool { return t.Index < infiniteVarianceIndex }

// Cutoff is game.CutByInfiniteMean or 0.
func (t Tail) Cutoff() game.Cutoff {
	if t.InfiniteMean() {
		return game.CutByInfiniteMean
	}
	return 0
}

// Warnings is what to say of a computed mean. It leaves a protocol that never sends to Silence.
func (t Tail) Warnings() []game.Warning {
	if !t.InfiniteMean() || t.neverSends {
		return nil
	}
	return []game.Warning{{Kind: game.InfiniteMean, Text: "the mean may be infinite: " + t.cause}}
}

// SampleWarnings is what to say of a sampled mean, whose interval needs a finite variance too.
func (t Tail) SampleWarnings() []game.Warning {
	if !t.Heavy() || t.neverSends {
		return nil
	}
	text := "the waits are heavy-tailed, so the variance may be infinite and the interval too narrow"
	if !t.InfiniteMean() {
		text += ": " + t.cause
	}
	return append(t.Warnings(), game.Warning{Kind: game.HeavyTail, Text: text})
}

// Heavier is the heavier of two tails.
func Heavier(a, b Tail) Tail {
	if b.Index < a.Index {
		return b
	}
	return a
}

// Finding is what a probe found.
type Finding struct {
	// lone is the tail of a wait in which nobody sends, and colliding of one in which all do.
	lone, colliding stages
	// rivals is the number of nodes that are known to wait for the first success together.
	rivals int64
	// sends says that some state has a chance to send.
	sends bool
}

// stages holds the heaviest tail of any state, and of those that come before the first success.
type stages struct{ ever, beforeSuccess Tail }

// WithRivals adds the knowledge that at least so many nodes wait for the first success together.
func (f Finding) WithRivals(rivals int64) Finding {
	f.rivals = max(f.rivals, rivals)
	return f
}

// Of is the tail of a metric.
func (f Finding) Of(m game.Metric) Tail {
	traits := metric.Of(m)
	var tail Tail
	switch {
	case traits.CountsSends():
		// A lone node's sends fail only while Eve's budget lasts.
		tail = f.colliding.ever
	case traits.Scope == metric.UntilFirstSuccess:
		// The shortest of several waits has a tail that is as many times lighter.
		shortest := f.lone.beforeSuccess
		shortest.Index *= float64(f.rivals)
		tail = Heavier(shortest, f.colliding.beforeSuccess)
	default:
		tail = Heavier(f.lone.ever, f.colliding.ever)
	}
	tail.neverSends = !f.sends
	return tail
}

// Probe examines the whole game, whatever the scenario's horizon. A nil strategy stands for every
// adversary.
func Probe(s game.Scenario, eve game.Strategy) Finding {
	p := newProber(s, eve)
	start := p.start()
	return remembered(subject{s.Protocol, start, p.finding.rivals}, func() Finding {
		return p.examine(p.explore([]position{start}))
	})
}

// Node is a node in a game that is under way.
type Node struct {
	State game.State
	// Present is the number of other nodes in the system, and Pending of those still to come.
	Present, Pending int64
	// Budget is what Eve has left.
	Budget int64
	// Uniform says that all nodes present are in this state.
	Uniform bool
	// Probability is that of the games with such a node.
	Probability float64
}

// ProbeFrom examines what can still happen to some nodes. The first gets the closest look.
// overdue estimates what the waits of more than played slots add to the mean length of a game.
func ProbeFrom(s game.Scenario, eve game.Strategy, nodes []Node, played int64) (found Finding, overdue float64) {
	p := newProber(s, eve)
	p.finding.sends = Silence(s, eve) == nil
	starts := make([]position, len(nodes))
	for i, node := range nodes {
		starts[i] = p.positionOf(node)
		if i == 0 || node.Present+1 < p.finding.rivals {
			p.finding.rivals = node.Present + 1
		}
	}
	positions := p.explore(starts)
	return p.examine(positions), p.overdue(positions, float64(played))
}

// Silence returns a game.NeverSends warning if no state that a node can reach ever sends. It is
// immediate for a protocol that sends in its first slots.
func Silence(s game.Scenario, eve game.Strategy) []game.Warning {
	p := newProber(s, eve)
	state := s.Protocol.Start()
	for range shortLook {
		chances, usable := p.chances(&state)
		if !usable || !chances.silent() {
			return nil
		}
		state = s.Protocol.Next(state, game.Feedback{})
	}
	found := Probe(s, eve)
	if found.sends {
		return nil
	}
	text := fmt.Sprintf("protocol %s never sends as far as it was followed, so no game ends: %s",
		p.info.Name, found.lone.ever.cause)
	return []game.Warning{{Kind: game.NeverSends, Text: text}}
}
