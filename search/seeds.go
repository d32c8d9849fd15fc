package search

import (
	"context"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
)

// seedForms tunes a few general attacks with few numbers, and lets the best compete for the islands.
func (h *hunt) seedForms(ctx context.Context) error {
	const scanParts, mostTuned, rounds = 3, 6, 3
	if h.exactly != nil {
		return nil
	}
	t := &tuner{hunt: h, until: h.budget.done() + seedShare}
	grids := h.space.seedGrids()
	legWork := h.runWork * float64(blocksPerLeg*h.blockRuns)
	t.newRound(t.workLeft()/scanParts, legWork*float64(len(slices.Concat(grids...))))
	var forms []*form
	for _, grid := range grids {
		if h.budget.done() > eightIslandsUntil {
			break
		}
		f := newForm(grid[0])
		if err := t.adoptBest(ctx, f, grid...); err != nil {
			return err
		}
		forms = append(forms, f)
	}
	t.until = max(t.until, h.budget.done()+seedShare/2)
	if len(forms) == 0 {
		return nil
	}
	rankForms(forms, len(t.legs))
	h.forms = varied(forms, mostTuned)
	if err := t.tune(ctx, h.forms, rounds); err != nil {
		return err
	}
	return h.placeOnIslands(ctx, append(h.champions(), h.candidatesOf(h.forms)...), firstIslands, 1)
}

func (h *hunt) candidatesOf(forms []*form) (field []*candidate) {
	for _, f := range forms {
		c, _ := h.candidate(f.rules)
		field = append(field, c)
	}
	return field
}

// seedGrids pairs each way to jam with each way to inject. A grid holds one structure, with thresholds
// across their range.
func (sp *space) seedGrids() (grids [][]*strategies.Rules) {
	arrivals := [][]strategies.InjectRule{nil}
	if !sp.scenario.IsBatch() {
		arrivals = append(arrivals, holding(sp.scenario))
	}
	for _, jams := range slices.Concat(sp.likelyJams(), sp.pacingJams()) {
		for _, injections := range arrivals {
			var grid []*strategies.Rules
			for _, jam := range jams {
				grid = append(grid, canonical(&strategies.Rules{Injections: injections, Jams: jam}))
			}
			grids = append(grids, grid)
		}
	}
	return grids
}

// holding injects as the built-in hold does, at a contention that makes a success about as rare as 1/n.
func holding(s game.Scenario) []strategies.InjectRule {
	const gap = 3
	return []strategies.InjectRule{{Count: 1, When: []strategies.Condition{
		{Factors: only(game.SinceInjection), Is: strategies.AtLeast, Value: gap},
		{Factors: only(game.Contention1), Is: strategies.Below, Value: math.Log(float64(s.N)) + 2},
	}}}
}

// likelyJams jams where a success is likely, in all or for each node, on every channel or on one.
func (sp *space) likelyJams() (grids [][][]strategies.JamRule) {
	const points, highestChance = 5, 0.3
	channelSets := [][]int{{0}}
	if sp.channels == 2 {
		channelSets = [][]int{{1, 2}, {1}, {2}}
	}
	// A budget far above n pays for jamming unlikely successes too.
	n := float64(sp.scenario.N)
	lowestShare := 0.1 * n / (n + float64(sp.scenario.D))
	for _, activePower := range []float64{0, -1} {
		span := lowestShare * math.Pow(n, activePower)
		for _, channels := range channelSets {
			grid := make([][]strategies.JamRule, points)
			for i := range grid {
				threshold := highestChance * math.Pow(span, float64(i)/(points-1))
				for _, channel := range channels {
					grid[i] = append(grid[i], jamAbove(channel, activePower, threshold))
				}
			}
			grids = append(grids, grid)
		}
	}
	return grids
}

// pacingJams shuts one of two channels. On the other it lets successes through only once contention
// has fallen, which sets the nodes' pace, and none when few nodes are left.
func (sp *space) pacingJams() (grids [][][]strategies.JamRule) {
	const shutChance, fewParts = 0.02, 4
	if sp.channels < 2 {
		return nil
	}
	few := strategies.Condition{Factors: only(game.Active), Is: strategies.AtMost}
	few.Value = float64(max(1, sp.scenario.N/fewParts))
	for paced := 1; paced <= 2; paced++ {
		var grid [][]strategies.JamRule
		for _, level := range []float64{0.5, 1, 2, 4} {
			contention := only(game.Contention1 + game.Feature(paced-1))
			crowded := strategies.Condition{Factors: contention, Is: strategies.AtLeast, Value: level}
			grid = append(grid, []strategies.JamRule{
				jamAbove(3-paced, 0, shutChance),
				{Channel: paced, When: []strategies.Condition{crowded}},
				{Channel: paced, When: []strategies.Condition{few}},
			})
		}
		grids = append(grids, grid)
	}
	return grids
}

func jamAbove(channel int, activePower, threshold float64) strategies.JamRule {
	factors := tilted(only(chanceOn(channel)), game.Active, activePower)
	worth := strategies.Condition{Factors: factors, Is: strategies.AtLeast, Value: threshold}
	return strategies.JamRule{Channel: channel, When: []strategies.Condition{worth}}
}

// family is a rough kind of attack.
type family struct {
	isBatch, isPlain bool
	// oneChannelJams counts the jam rules that name a channel.
	oneChannelJams int
}

func familyOf(r *strategies.Rules) family {
	its := family{isBatch: len(r.Injections) == 0, isPlain: isPlain(r)}
	for _, rule := range r.Jams {
		if rule.Channel != 0 {
			its.oneChannelJams++
		}
	}
	return its
}

// varied keeps the first forms of a list. The first of each family goes before any second, because a
// family that trails at one size may lead at another.
func varied(forms []*form, most int) []*form {
	seen := map[family]bool{}
	var firsts, others []*form
	for _, f := range forms {
		its := familyOf(f.rules)
		if seen[its] {
			others = append(others, f)
		} else {
			firsts = append(firsts, f)
		}
		seen[its] = true
	}
	kept := slices.Concat(firsts, others)[:min(most, len(forms))]
	return slices.DeleteFunc(slices.Clone(forms), func(f *form) bool { return !slices.Contains(kept, f) })
}
