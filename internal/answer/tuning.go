package answer

import (
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Tuning is the answer of tune. Its params are the best found, and its value the worst case there.
type Tuning struct {
	Head
	files.Setting
	Figure
	Varied      []string      `json:"varied"`
	OtherMetric string        `json:"other_metric"`
	Points      []TuningPoint `json:"points"`
}

// TuningPoint is the worst case found at one choice of parameters.
type TuningPoint struct {
	Params map[string]float64 `json:"params"`
	Figure
	Optimal bool `json:"optimal"`
	// Other is the worst mean of the other metric, which a strategy of its own reaches.
	Other Figure `json:"other"`
	// TiesBest says that the interval overlaps the best point's.
	TiesBest bool `json:"ties_best"`
	// Efficient says that no other point is lower in both figures.
	Efficient bool `json:"efficient"`
}

// Bounds is the 95% interval, or the value twice if there is none.
func (f Figure) Bounds() [2]float64 {
	if f.Interval == nil {
		return [2]float64{*f.Value, *f.Value}
	}
	return *f.Interval
}

// Overlaps reports whether two figures' intervals meet.
func (f Figure) Overlaps(g Figure) bool {
	return f.Bounds()[0] <= g.Bounds()[1] && g.Bounds()[0] <= f.Bounds()[1]
}

// Brief is the value with its interval, or with the word exact.
func (f Figure) Brief() string {
	switch {
	case f.Value == nil:
		return f.Number()
	case f.Interval != nil:
		return f.Number() + " (" + f.Range() + ")"
	case f.Method == files.Exact && f.Truncated:
		return "at least " + Short(*f.Value, 6)
	case f.Method == files.Exact:
		return Short(*f.Value, 6) + " (exact)"
	}
	return f.String()
}

// Text is the answer for people.
func (t *Tuning) Text() string {
	var p page
	p.line("Best found: ", Title(t.Setting))
	p.line("Its worst ", Objective(t.Setting), ": ", t.Figure.String())
	rows := [][]string{append(append([]string{}, t.Varied...), Objective(t.Setting), "mean "+t.OtherMetric, "")}
	for _, point := range t.Points {
		var row []string
		for _, name := range t.Varied {
			row = append(row, number.Text(point.Params[name]))
		}
		marks := map[bool]string{true: "="}[point.TiesBest] + map[bool]string{true: "*"}[point.Efficient] + map[bool]string{true: " optimal"}[point.Optimal]
		rows = append(rows, append(row, point.Brief(), point.Other.Brief(), marks))
	}
	p.heading("The worst case found at each point, with 95% intervals:")
	p.table(rows)
	p.line("  =: ties with the best;  *: no other point is lower in both")
	p.line("  Unless a point is marked optimal, a worse strategy may exist there.")
	p.notes(t.Head)
	return p.String()
}
