package answer

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Title names a setting's protocol and scenario in a line.
func Title(s files.Setting) string {
	title := Protocol(s.Protocol, s.Params) + fmt.Sprintf(", n = %d, d = %d, %s arrivals", s.N, s.D, s.Arrivals)
	if s.Interference > 0 {
		title += ", " + counted(s.Interference, "interference node")
	}
	if s.Horizon > 0 {
		title += ", horizon " + count(s.Horizon)
	}
	return title
}

// Protocol names a protocol with its parameters.
func Protocol(name string, params map[string]float64) string {
	if len(params) == 0 {
		return name
	}
	return name + " (" + Parameters(params) + ")"
}

// Parameters lists names with their values.
func Parameters(params map[string]float64) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(params)) {
		parts = append(parts, name+" = "+number.Text(params[name]))
	}
	return strings.Join(parts, ", ")
}

// Objective names what a setting measures.
func Objective(s files.Setting) string {
	if s.Exceeds != nil {
		return fmt.Sprintf("P(%s > %s)", s.Metric, Short(*s.Exceeds, 7))
	}
	return "mean " + s.Metric
}

// Text is the answer for people.
func (g *Game) Text() string {
	var p page
	p.line(Title(g.Setting))
	p.heading(g.StrategyHeading())
	for _, line := range g.Words {
		p.line("  ", line)
	}
	p.heading(g.Headline())
	p.table(g.details())
	g.writeMetrics(&p)
	g.writeDistribution(&p)
	g.writeSolution(&p)
	g.writeBaselines(&p)
	g.writeClaim(&p)
	p.notes(g.Head)
	if g.Witness != "" {
		p.heading("Witness written to ", g.Witness)
	}
	if g.Replay != "" {
		p.heading("Replay:")
		p.line("  ", g.Replay)
	}
	return p.String()
}

// Headline is the objective with its figure.
func (g *Game) Headline() string {
	s := g.Setting
	if g.SuccessesBy > 0 {
		s.Metric = "successes by slot " + count(g.SuccessesBy)
	}
	return Objective(s) + ": " + g.Figure.String()
}

// StrategyHeading says what kind of strategy the answer holds.
func (g *Game) StrategyHeading() string {
	switch {
	case g.Search != nil:
		return fmt.Sprintf("Worst strategy found, of %d tried (a worse one may exist):", g.Search.Candidates)
	case g.Optimal != nil && *g.Optimal:
		return "Optimal strategy (no adversary does better):"
	case g.Optimal != nil:
		return "Best strategy for the first " + counted(g.HorizonUsed, "active slot") + " (the value had not settled by then):"
	}
	return "Strategy:"
}

func (g *Game) details() (rows [][]string) {
	if g.Value == nil {
		return nil
	}
	unfinished := "none of the runs"
	if g.Method == files.Exact {
		unfinished = "probability " + Short(g.Unfinished, 3)
	} else if g.Unfinished > 0 {
		unfinished = fmt.Sprintf("%.0f of %d runs", g.Unfinished*float64(g.Runs), g.Runs)
	}
	if g.Situations > 0 && g.Horizon == 0 && g.Exceeds != nil && strings.HasSuffix(g.Metric, "sends") {
		unfinished += " (among the games below the threshold)"
	}
	if g.HorizonUsed > 0 {
		unfinished += ", at a horizon of " + counted(g.HorizonUsed, "active slot")
	}
	rows = append(rows, []string{"unfinished", unfinished})
	if c := g.SmallestConstant; c != nil {
		rows = append(rows, []string{"constant", c.String() + " is the smallest C with P(" + g.Metric + " > C*shape) <= " + Short(c.Level, 3) + " under this strategy"})
	}
	if g.ExactValue != nil {
		rows = append(rows, []string{"exactly", Short(*g.ExactValue, 12) + " for this strategy"})
	}
	if g.Pruned > 0 {
		rows = append(rows, []string{"pruned", "probability " + Short(g.Pruned, 3) + ", counted with what it had cost until then"})
	}
	if g.HeavyTail {
		rows = append(rows, []string{"heavy tail", "a lone node's wait has no finite variance under this protocol, so the interval is too narrow"})
	}
	if g.Shape != nil {
		ratio := Figure{Value: &g.Shape.Ratio, Truncated: g.Truncated}
		rows = append(rows, []string{"ratio", ratio.Number() + " times the shape " + g.Shape.Formula + " = " + Short(g.Shape.Value, 5)})
	}
	if r := g.Recorded; r != nil {
		recorded := Figure{Value: &r.Value, Method: r.Method, StdErr: r.StdErr, Truncated: r.Truncated}
		rows = append(rows, []string{"recorded", recorded.Number() + " (" + r.Method + ") in the witness"})
	}
	return rows
}

func (g *Game) writeMetrics(p *page) {
	if len(g.Metrics) == 0 {
		return
	}
	header := []string{"metric", "mean", "95% interval"}
	var shown []string
	for _, q := range quantiles {
		if _, ok := g.Quantiles[quantileKey(q)]; ok {
			shown, header = append(shown, quantileKey(q)), append(header, Short(100*q, 4)+"%")
		}
	}
	rows := [][]string{append(header, "max")}
	for _, m := range game.Metrics() {
		if spread, ok := g.Metrics[m.String()]; ok && spread.Max != nil {
			row := []string{m.String(), spread.Number(), spread.Range()}
			for _, key := range shown {
				row = append(row, count(spread.Quantiles[key]))
			}
			rows = append(rows, append(row, count(*spread.Max)))
		}
	}
	p.heading("Sampled means and quantiles:")
	p.table(rows)
}

func (g *Game) writeBaselines(p *page) {
	if len(g.Baselines) == 0 {
		return
	}
	rows := [][]string{{"strategy", Objective(g.Setting), "95% interval", "runs"}}
	for _, b := range g.Baselines {
		row := []string{b.Strategy, b.Number(), b.Range(), count(b.Runs)}
		if b.Unfinished > 0 {
			row = append(row, Short(100*b.Unfinished, 2)+"% unfinished")
		}
		rows = append(rows, row)
	}
	p.heading("Built-in adversaries, sampled:")
	p.table(rows)
}
