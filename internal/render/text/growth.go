package text

import (
	"fmt"

	"github.com/jamhunt/jamhunt/internal/answer"
)

// LadderSummary is a ladder's name, trend and slope.
func LadderSummary(l answer.Ladder) string {
	limits := slopeLimit(l.SlopeLow) + " to " + slopeLimit(l.SlopeHigh)
	return fmt.Sprintf("%s: %s; slope %.2f (%s)", l.Name, l.Trend, l.Slope, limits)
}

func slopeLimit(limit *float64) string {
	if limit == nil {
		return "unbounded"
	}
	return fmt.Sprintf("%.2f", *limit)
}

func (p *page) growth(g *answer.Growth) {
	p.linef("%s: the 90%% quantile of %s under the worst strategy found, over %s",
		Protocol(g.Protocol, g.Params), g.Metric, g.Shape)
	for _, l := range g.Ladders {
		rows := [][]string{{"n", "d", "constant, with its 95% interval", "runs"}}
		for _, r := range l.Rungs {
			rows = append(rows, []string{count(r.N), count(r.D), constant(r.Constant), count(r.Runs)})
		}
		p.heading(LadderSummary(l))
		p.table(rows)
	}
	p.heading("Trend: ", g.Trend)
	p.linef("  Flagged means that the log-log slope on the top three rungs is surely above %v, and flat that it is",
		g.Threshold)
	p.line("  surely below. No finite experiment refutes or proves an O(...): growth may level off later, and a")
	p.line("  flat ladder may hide slow growth, a rarer tail, or a strategy that the search did not find.")
	p.notes(g.Head)
}
