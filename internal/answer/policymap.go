package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/exact"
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
func (m *PolicyMap) Reached(c Cell) bool { return c.Slots >= 0.002*float64(m.SlotStep) }

func mapOf(visits []exact.Visit) *PolicyMap {
	const columns, rows = 64, 16
	on := map[int64]float64{}
	var lastSlot, mostActive int64
	for _, v := range visits {
		if on[v.Slot] += v.Probability; on[v.Slot] >= 0.01 {
			lastSlot = max(lastSlot, v.Slot)
		}
		mostActive = max(mostActive, v.Active)
	}
	if lastSlot == 0 {
		return nil
	}
	m := &PolicyMap{SlotStep: (lastSlot-1)/columns + 1, ActiveStep: (mostActive-1)/rows + 1}
	index := map[[2]int64]int{}
	for _, v := range visits {
		at := [2]int64{(v.Slot-1)/m.SlotStep*m.SlotStep + 1, (v.Active-1)/m.ActiveStep*m.ActiveStep + 1}
		if at[0] > lastSlot {
			continue
		}
		if _, known := index[at]; !known {
			index[at], m.Cells = len(m.Cells), append(m.Cells, Cell{Slot: at[0], Active: at[1]})
		}
		c := &m.Cells[index[at]]
		c.Slots, c.Injected = c.Slots+v.Probability, c.Injected+v.Injected
		c.Jams = [2]float64{c.Jams[0] + v.Jammed[0], c.Jams[1] + v.Jammed[1]}
	}
	slices.SortStableFunc(m.Cells, func(a, b Cell) int { return cmp.Compare(a.Slot, b.Slot) })
	return m
}

func (c Cell) symbol() byte {
	first, second := c.Jams[0]/c.Slots, c.Jams[1]/c.Slots
	switch {
	case first >= 0.5 && second >= 0.5:
		return 'B'
	case first >= 0.5:
		return '1'
	case second >= 0.5:
		return '2'
	case max(first, second) >= 0.1:
		return '+'
	}
	return '.'
}

func (m *PolicyMap) write(p *page) {
	columns := (m.Cells[len(m.Cells)-1].Slot-1)/m.SlotStep + 1
	var lines [][]byte
	for _, c := range m.Cells {
		if row := (c.Active - 1) / m.ActiveStep; m.Reached(c) {
			for int64(len(lines)) <= row {
				lines = append(lines, []byte(strings.Repeat(" ", int(columns))))
			}
			lines[row][(c.Slot-1)/m.SlotStep] = c.symbol()
		}
	}
	rows := [][]string{{"nodes", ""}}
	for row, line := range slices.Backward(lines) {
		rows = append(rows, []string{rangeText(int64(row)*m.ActiveStep+1, int64(row+1)*m.ActiveStep), "|" + string(line)})
	}
	axis := " "
	for column := int64(0); column < columns; column += 10 {
		axis += fmt.Sprintf("%-10d", column*m.SlotStep+1)
	}
	p.heading("Where Eve jams, over the games that occur (her budget left also counts):")
	p.table(append(rows, []string{"slot", axis}))
	p.line("  1, 2, B: mostly channel 1, channel 2, both;  +: sometimes;  .: hardly;  blank: rarely reached")
	p.heading("What she does in each stretch, on average:")
	p.table(m.stretches(columns))
}

func (m *PolicyMap) stretches(columns int64) [][]string {
	length := ((columns-1)/8 + 1) * m.SlotStep
	sums := make([]Cell, (columns*m.SlotStep-1)/length+1)
	usesSecond := false
	for _, c := range m.Cells {
		s := &sums[(c.Slot-1)/length]
		s.Injected, s.Jams = s.Injected+c.Injected, [2]float64{s.Jams[0] + c.Jams[0], s.Jams[1] + c.Jams[1]}
		usesSecond = usesSecond || c.Jams[1] > 0
	}
	rows := [][]string{{"slots", "injects", "jams channel 1", "jams channel 2"}}
	for i, s := range sums {
		from := int64(i)*length + 1
		rows = append(rows, []string{rangeText(from, min(from+length-1, columns*m.SlotStep)),
			fmt.Sprintf("%.2f", s.Injected), fmt.Sprintf("%.2f", s.Jams[0]), fmt.Sprintf("%.2f", s.Jams[1])})
	}
	for i := range rows {
		if !usesSecond {
			rows[i] = rows[i][:3]
		}
	}
	return rows
}
