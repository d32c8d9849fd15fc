package answer

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
)

// Growth is the answer of growth.
type Growth struct {
	Head
	Protocol  string             `json:"protocol"`
	Params    map[string]float64 `json:"params,omitempty"`
	Metric    string             `json:"metric"`
	Shape     string             `json:"shape"`
	Threshold float64            `json:"threshold"`
	// Trend is flagged if any ladder is, and flat if all are.
	Trend   string   `json:"trend"`
	Ladders []Ladder `json:"ladders"`
}

// Ladder is the constants along a sequence of sizes. A limit of the slope is absent where it is infinite.
type Ladder struct {
	Name      string   `json:"name"`
	Trend     string   `json:"trend"`
	Slope     float64  `json:"slope"`
	SlopeLow  *float64 `json:"slope_low,omitempty"`
	SlopeHigh *float64 `json:"slope_high,omitempty"`
	Rungs     []Rung   `json:"rungs"`
}

// Rung is one size of a ladder.
type Rung struct {
	N        int64    `json:"n"`
	D        int64    `json:"d"`
	Constant Constant `json:"constant"`
	Runs     int64    `json:"runs"`
	Words    []string `json:"words"`
}

// Add takes in a ladder's outcome.
func (g *Growth) Add(l bounds.Ladder) {
	ladder := Ladder{Name: l.Name, Trend: l.Trend.String(), Slope: l.Slope, SlopeLow: finite(l.SlopeLow), SlopeHigh: finite(l.SlopeHigh)}
	for _, r := range l.Rungs {
		ladder.Rungs = append(ladder.Rungs, Rung{r.N, r.D, *NewConstant(r.Constant, 0.1), r.Runs, strings.Split(fmt.Sprint(r.Strategy), "\n")})
	}
	if len(g.Ladders) == 0 || l.Trend == bounds.Flagged || g.Trend == bounds.Flat.String() {
		g.Trend = ladder.Trend
	}
	g.Ladders = append(g.Ladders, ladder)
}

// Summary is the trend with the slope.
func (l Ladder) Summary() string {
	limit := func(x *float64) string {
		if x == nil {
			return "unbounded"
		}
		return fmt.Sprintf("%.2f", *x)
	}
	return fmt.Sprintf("%s; slope %.2f (%s to %s)", l.Trend, l.Slope, limit(l.SlopeLow), limit(l.SlopeHigh))
}

// Text is the answer for people.
func (g *Growth) Text() string {
	var p page
	p.line(Protocol(g.Protocol, g.Params), ": the 90% quantile of ", g.Metric, " under the worst strategy found, over ", g.Shape)
	for _, l := range g.Ladders {
		rows := [][]string{{"n", "d", "constant, with its 95% interval", "runs"}}
		for _, r := range l.Rungs {
			rows = append(rows, []string{count(r.N), count(r.D), r.Constant.String(), count(r.Runs)})
		}
		p.heading(l.Name, ": ", l.Summary())
		p.table(rows)
	}
	p.heading("Trend: ", g.Trend)
	p.line(fmt.Sprintf("  Flagged means that the log-log slope on the top three rungs is surely above %v, and flat that it is", g.Threshold))
	p.line("  surely below. No finite experiment refutes or proves an O(...): growth may level off later, and a")
	p.line("  flat ladder may hide slow growth, a rarer tail, or a strategy that the search did not find.")
	p.notes(g.Head)
	return p.String()
}
