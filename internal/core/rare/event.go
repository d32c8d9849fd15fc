package rare

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// event is a tail, as the populations pursue it.
type event struct {
	scenario  game.Scenario
	task      engine.Task
	traits    metric.Traits
	threshold float64
}

func newEvent(s game.Scenario, eve game.Strategy, tail game.Objective) (event, error) {
	e := event{scenario: s, traits: metric.Of(tail.Metric), threshold: tail.Exceeds}
	e.task = engine.Task{Strategy: eve, Horizon: engine.Horizon(s, tail), Only: true, Metric: tail.Metric}
	if !tail.Tail || !e.traits.IsTime() && !e.traits.CountsSends() {
		return e, fmt.Errorf("the estimator for rare tails cannot measure %s", tail)
	}
	return e, nil
}

// firstStages gives the number of active slots after each stage.
func (e event) firstStages() []int64 {
	if e.traits.CountsSends() {
		return stagesOfSends(e.task.Horizon, engine.Length(e.scenario))
	}
	// A game that is still on after the threshold's last slot exceeds, so the next need not be played.
	return stagesOfATime(min(int64(e.threshold), e.task.Horizon))
}

// stagesOfATime are of equal length, except that they start short: young nodes change fast.
func stagesOfATime(last int64) []int64 {
	const evenStages, growth, firstShare = 48, 4, 8
	longest := last/evenStages + 1
	ends := []int64{min(longest/firstShare+1, last)}
	for at := ends[0]; at < last; ends = append(ends, at) {
		at = min(at+min(at/growth+longest/firstShare+1, longest), last)
	}
	return ends
}

// stagesOfSends grow with the age, as the gaps between sends do, but slowly while most games are on.
func stagesOfSends(last int64, length float64) (ends []int64) {
	const earlyGrowth, lateGrowth, stagesInALength = 4, 12, 24
	usual := int64(length/stagesInALength) + 1
	for at := int64(0); at < last; ends = append(ends, at) {
		at = min(at+min(at/earlyGrowth+1, max(usual, at/lateGrowth)), last)
	}
	return ends
}

// largestPopulation keeps the snapshots of one within about 100 MiB.
func (e event) largestPopulation() float64 {
	const most, room, bytesOfANode = 2000, 100 << 20, 48
	return min(max(math.Floor(room/bytesOfANode/float64(e.scenario.N+e.scenario.Interference)), smallest), most)
}

func (e event) followsOneNode() bool {
	return e.traits.Scope == metric.Victim || e.traits.Scope == metric.WorstNode
}

// usualCount is a fair game's metric, or for the busiest node's that of an average node, as a tagged one is.
func (e event) usualCount(fair *engine.Outcome) float64 {
	if e.traits.Scope == metric.WorstNode {
		return float64(fair.Values[game.TotalSends]) / float64(e.scenario.N+e.scenario.Interference)
	}
	return float64(fair.Values[e.task.Metric])
}

// drawTag picks the node that a game follows, and gives the weight that makes up for the choice.
func (e event) drawTag(coins *random.Source) (tag engine.Tag, weight float64) {
	tag = engine.Tag{Follow: e.followsOneNode(), Victim: e.traits.Scope == metric.Victim, Limit: int64(e.threshold)}
	if e.traits.Scope != metric.WorstNode {
		return tag, 1
	}
	nodes := e.scenario.N + e.scenario.Interference
	tag.Index = coins.Below(nodes)
	if e.scenario.IsBatch() && e.scenario.Interference == 0 {
		tag.Index = min(tag.Index, 1) // all but the victim are alike
		return tag, float64(nodes)
	}
	// The first nodes to come are often the busiest, so half of the picks favour them.
	span := math.Log1p(float64(nodes))
	if coins.Below(2) == 0 {
		tag.Index = min(int64(math.Expm1(span*coins.Float())), nodes-1)
	}
	early := math.Log1p(1/float64(tag.Index+1)) / span
	return tag, 2 / (1/float64(nodes) + early)
}

// judge gives what a game counts for after a stage, if that is settled.
func (e event) judge(r *engine.Runner, stage *engine.Stage, until int64) (score float64, isSettled bool) {
	count := float64(stage.Values[e.task.Metric])
	switch {
	case e.traits.IsTime() && stage.Unfinished && float64(until+1) > e.threshold && until < e.task.Horizon:
		return 1, true
	case count > e.threshold && e.traits.Scope == metric.WorstNode:
		return shareOfTag(r, e.threshold), true
	case count > e.threshold:
		return 1, true
	case e.followsOneNode():
		_, isGone := r.TaggedSends()
		return 0, isGone || !stage.Unfinished
	}
	return 0, !stage.Unfinished
}

// shareOfTag splits a game evenly among the nodes that have passed the threshold, so that the sum over
// all choices of a tag counts it once.
func shareOfTag(r *engine.Runner, threshold float64) float64 {
	if sends, _ := r.TaggedSends(); float64(sends) <= threshold {
		return 0
	}
	return 1 / float64(r.NodesPastLimit())
}

// endsWithSuccess reports whether any success keeps a game from exceeding.
func (e event) endsWithSuccess(from *engine.Snapshot) bool {
	isLast := from.Remaining() == 1 && e.scenario.Interference == 0
	return e.traits.IsTime() && (isLast || e.traits.Scope == metric.UntilFirstSuccess)
}

// isEndgame reports whether a game is one in which a stage without a success always deserves a game of its own.
func (e event) isEndgame(from *engine.Snapshot) bool {
	const fewNodes = 4
	return from.Remaining() <= fewNodes || e.traits.Scope == metric.UntilFirstSuccess
}
