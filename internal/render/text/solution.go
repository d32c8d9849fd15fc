package text

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func (p *page) byBudget(g *answer.Game) {
	const mostSteps = 8
	largest := len(g.ByBudget) - 1
	if largest < 1 {
		return
	}
	budgets := []string{"budget"}
	values := []string{"value"}
	steps := min(mostSteps, largest)
	for i := range steps + 1 {
		budget := i * largest / steps
		budgets = append(budgets, strconv.Itoa(budget))
		values = append(values, number.Short(g.ByBudget[budget], 6))
	}
	if g.Truncated {
		p.heading("Lower bounds by budget:")
	} else {
		p.heading("The optimum by budget:")
	}
	p.table([][]string{budgets, values})
}

func (p *page) policyMap(m *answer.PolicyMap) {
	if m == nil {
		return
	}
	columns := (m.Cells[len(m.Cells)-1].Slot-1)/m.SlotStep + 1
	rows := [][]string{{"nodes", ""}}
	for row, line := range slices.Backward(mapLines(m, columns)) {
		nodes := rangeText(int64(row)*m.ActiveStep+1, int64(row+1)*m.ActiveStep)
		rows = append(rows, []string{nodes, "|" + string(line)})
	}
	rows = append(rows, []string{"slot", slotAxis(m, columns)})
	p.heading("Where Eve jams, over the games that occur (her budget left also counts):")
	p.table(rows)
	p.line("  1, 2, B: mostly channel 1, channel 2, both;  +: sometimes;  .: hardly;  blank: rarely reached")
	p.heading("What she does in each stretch, on average:")
	p.table(stretches(m, columns))
}

// mapLines has a symbol for each cell, from the fewest nodes up.
func mapLines(m *answer.PolicyMap, columns int64) [][]byte {
	var lines [][]byte
	for _, c := range m.Cells {
		if !m.Reached(c) {
			continue
		}
		row := (c.Active - 1) / m.ActiveStep
		for int64(len(lines)) <= row {
			lines = append(lines, bytes.Repeat([]byte{' '}, int(columns)))
		}
		lines[row][(c.Slot-1)/m.SlotStep] = symbol(c)
	}
	return lines
}

func symbol(c answer.Cell) byte {
	const mostly, sometimes = 0.5, 0.1
	first, second := c.JamShare(0), c.JamShare(1)
	switch {
	case first >= mostly && second >= mostly:
		return 'B'
	case first >= mostly:
		return '1'
	case second >= mostly:
		return '2'
	case max(first, second) >= sometimes:
		return '+'
	}
	return '.'
}

func slotAxis(m *answer.PolicyMap, columns int64) string {
	const labelWidth = 10
	axis := " "
	for column := int64(0); column < columns; column += labelWidth {
		axis += fmt.Sprintf("%-*d", labelWidth, column*m.SlotStep+1)
	}
	return axis
}

// stretches sums up Eve's moves in a few runs of slots.
func stretches(m *answer.PolicyMap, columns int64) [][]string {
	const mostStretches = 8
	lastSlot := columns * m.SlotStep
	length := ((columns-1)/mostStretches + 1) * m.SlotStep
	sums := make([]answer.Cell, (lastSlot-1)/length+1)
	for _, c := range m.Cells {
		sum := &sums[(c.Slot-1)/length]
		sum.Injected += c.Injected
		sum.Jams[0] += c.Jams[0]
		sum.Jams[1] += c.Jams[1]
	}
	channels := 1
	header := []string{"slots", "injects", "jams channel 1"}
	if slices.ContainsFunc(m.Cells, func(c answer.Cell) bool { return c.Jams[1] > 0 }) {
		channels = 2
		header = append(header, "jams channel 2")
	}
	rows := [][]string{header}
	for i, sum := range sums {
		from := int64(i)*length + 1
		row := []string{rangeText(from, min(from+length-1, lastSlot)), fmt.Sprintf("%.2f", sum.Injected)}
		for _, jams := range sum.Jams[:channels] {
			row = append(row, fmt.Sprintf("%.2f", jams))
		}
		rows = append(rows, row)
	}
	return rows
}
