package answer

import (
	"cmp"
	"slices"

	"github.com/jamhunt/jamhunt/exact"
)

const (
	mapColumns = 64
	mapRows    = 16
	// slotShown is the least probability that the game is still on in a slot of the map.
	slotShown = 0.01
	// cellReached is the least probability, for each slot of a cell, that a game comes there.
	cellReached = 0.002
)

// PolicyMap shows what a policy does, by slot and by the number of active nodes. It covers the
// slots in which the game is still on with probability 1% or more.
type PolicyMap struct {
	// A cell spans SlotStep slots and ActiveStep numbers of nodes.
	SlotStep   int64  `json:"slot_step"`
	ActiveStep int64  `json:"active_step"`
	Cells      []Cell `json:"cells"`
}

// Cell holds expected numbers, over all games: of slots played in it, and of what Eve does in them.
type Cell struct {
	// Slot and Active are the lowest in the cell.
	Slot     int64      `json:"slot"`
	Active   int64      `json:"active"`
	Slots    float64    `json:"slots"`
	Injected float64    `json:"injected"`
	Jams     [2]float64 `json:"jams"`
}

// Reached reports whether games come to a cell often enough to draw it.
func (m *PolicyMap) Reached(c Cell) bool { return c.Slots >= cellReached*float64(m.SlotStep) }

// JamShare is the share of the cell's slots in which Eve jams a channel, counted from 0.
func (c Cell) JamShare(channel int) float64 { return c.Jams[channel] / c.Slots }

func newPolicyMap(visits []exact.Visit) *PolicyMap {
	lastSlot, mostActive := extent(visits)
	if lastSlot == 0 {
		return nil
	}
	m := &PolicyMap{SlotStep: (lastSlot-1)/mapColumns + 1, ActiveStep: (mostActive-1)/mapRows + 1}
	type corner struct{ slot, active int64 }
	index := map[corner]int{}
	for _, v := range visits {
		at := corner{lowestInStep(v.Slot, m.SlotStep), lowestInStep(v.Active, m.ActiveStep)}
		if at.slot > lastSlot {
			continue
		}
		if _, known := index[at]; !known {
			index[at] = len(m.Cells)
			m.Cells = append(m.Cells, Cell{Slot: at.slot, Active: at.active})
		}
		m.Cells[index[at]].add(v)
	}
	slices.SortStableFunc(m.Cells, func(a, b Cell) int { return cmp.Compare(a.Slot, b.Slot) })
	return m
}

// extent is the last slot to show, and the most nodes that are ever active.
func extent(visits []exact.Visit) (lastSlot, mostActive int64) {
	stillOn := map[int64]float64{}
	for _, v := range visits {
		stillOn[v.Slot] += v.Probability
		if stillOn[v.Slot] >= slotShown {
			lastSlot = max(lastSlot, v.Slot)
		}
		mostActive = max(mostActive, v.Active)
	}
	return lastSlot, mostActive
}

// lowestInStep rounds x down to one of 1, 1+step, 1+2·step, and so on.
func lowestInStep(x, step int64) int64 { return (x-1)/step*step + 1 }

func (c *Cell) add(v exact.Visit) {
	c.Slots += v.Probability
	c.Injected += v.Injected
	c.Jams[0] += v.Jammed[0]
	c.Jams[1] += v.Jammed[1]
}
