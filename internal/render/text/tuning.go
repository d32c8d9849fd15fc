package text

import (
	"slices"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func (p *page) tuning(t *answer.Tuning) {
	p.line("Best found: ", Title(t.Setting))
	p.line("Its worst ", Objective(t.Setting), ": ", t.Typed().String())
	p.warnings(t.Warnings)
	header := append(slices.Clone(t.Varied), Objective(t.Setting), "mean "+t.OtherMetric, "")
	rows := [][]string{header}
	for _, point := range t.Points {
		var row []string
		for _, name := range t.Varied {
			row = append(row, number.Text(point.Params[name]))
		}
		row = append(row, point.Typed().Brief(), point.Other.Typed().Brief(), marksOf(point))
		rows = append(rows, row)
	}
	p.heading("The worst case found at each point, with 95% intervals:")
	p.table(rows)
	p.line("  =: ties with the best;  *: no other point is lower in both")
	p.line("  Unless a point is marked optimal, a worse strategy may exist there.")
	p.notes(t.Head)
}

func marksOf(point answer.TuningPoint) string {
	var marks string
	if point.TiesBest {
		marks += "="
	}
	if point.Efficient {
		marks += "*"
	}
	if point.Optimal {
		marks += " optimal"
	}
	return marks
}
