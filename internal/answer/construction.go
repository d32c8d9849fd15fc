package answer

import (
	"fmt"
	"math"
)

// The further ways in which a construction's figure can have been obtained.
const (
	// Approximate is a sum by quadrature, with an estimate of its error.
	Approximate = "approximate"
	// UpperBound is a union bound, where neither the exact value nor a sample is within reach.
	UpperBound = "upper-bound"
)

// Construction is the answer of lowerbound. Its value and steps are those of the size that was asked for.
type Construction struct {
	Head
	Name     string             `json:"construction"`
	Protocol string             `json:"protocol"`
	Params   map[string]float64 `json:"params,omitempty"`
	Constant float64            `json:"constant,omitempty"`
	// SizeName is t, d or n. Meaning says what the value is, and Fitted what the ladder divides by what.
	SizeName string `json:"size_name"`
	Meaning  string `json:"meaning"`
	Fitted   string `json:"fitted"`
	Instance
	Ladder []Instance `json:"ladder"`
	// FittedConstant is the least-squares factor on the upper half of the ladder.
	FittedConstant float64 `json:"fitted_constant"`
	// BitesFrom is the lowest rung from which on every step of the argument holds. It is absent if the top one fails.
	BitesFrom int64 `json:"bites_from,omitempty"`
	// Compared names the protocol whose worst case stands beside each rung.
	Compared string `json:"compared,omitempty"`
}

// Instance is a construction at one size.
type Instance struct {
	Size int64 `json:"size"`
	Figure
	// Log10Value is given for a probability, which may be too small for a float. It is absent for 0.
	Log10Value *float64 `json:"log10_value,omitempty"`
	// Error estimates the error of an approximate value.
	Error float64 `json:"error,omitempty"`
	// Quantity is what the bound is about, and Shape the growth that it should have.
	Quantity float64 `json:"quantity"`
	Shape    float64 `json:"growth"`
	Bites    bool    `json:"bites"`
	Steps    []Step  `json:"steps,omitempty"`
	Outcome  string  `json:"outcome,omitempty"`
	// SendsEnough and MeetsTimeBound are the two horns of lemma 5.1's dilemma.
	SendsEnough    *bool `json:"sends_enough,omitempty"`
	MeetsTimeBound *bool `json:"meets_time_bound,omitempty"`
	// Nodes is the size of pigeonhole's batch, in decimal, since it can pass any integer type.
	Nodes       string    `json:"nodes,omitempty"`
	Contentions []float64 `json:"log10_contentions,omitempty"`
	// Active is the mean length of trickle's whole game, and Rival that of the compared protocol.
	Active *Figure `json:"active,omitempty"`
	Rival  *Figure `json:"rival,omitempty"`
}

// Step is one step of a proof. Holds is absent where the row only informs.
type Step struct {
	Says     string `json:"says"`
	Computed string `json:"computed"`
	Holds    *bool  `json:"holds,omitempty"`
}

// FromLog writes a number that is given by its natural logarithm.
func FromLog(ln float64, digits int) string {
	if math.Abs(ln) < 700 || math.IsInf(ln, 0) {
		return Short(math.Exp(ln), digits)
	}
	if math.Abs(ln) > 1e9 {
		return "10^" + Short(ln/math.Ln10, digits)
	}
	exponent := math.Floor(ln / math.Ln10)
	return fmt.Sprintf("%se%+.0f", Short(math.Exp(ln-exponent*math.Ln10), min(digits, 4)), exponent)
}

// Shown is the value with its basis, and with its digits where it is too small for a float.
func (in Instance) Shown(digits int) string {
	switch {
	case in.Method == UpperBound && in.Log10Value != nil:
		return "at most " + FromLog(*in.Log10Value*math.Ln10, 4)
	case in.Log10Value != nil:
		return FromLog(*in.Log10Value*math.Ln10, digits) + " (exact)"
	case in.Method == Approximate:
		return Short(*in.Value, min(digits, 9)) + " (approximate; error about " + Short(in.Error, 1) + ")"
	case in.Interval == nil && !in.Truncated:
		return Short(*in.Value, digits) + " (" + in.Method + ")"
	}
	return in.Figure.String()
}

func yesOrNo(holds *bool) string {
	if holds == nil {
		return ""
	}
	return map[bool]string{true: "yes", false: "NO"}[*holds]
}

// PerNode divides a figure by a number of nodes.
func (f Figure) PerNode(n int64) Figure {
	if f.Value = new(*f.Value / float64(n)); f.Interval != nil {
		f.StdErr, f.Interval = new(*f.StdErr/float64(n)), &[2]float64{f.Interval[0] / float64(n), f.Interval[1] / float64(n)}
	}
	return f
}

// Text is the answer for people.
func (c *Construction) Text() string {
	var p page
	p.line(c.Name, " against ", Protocol(c.Protocol, c.Params), ", ", c.SizeName, " = ", count(c.Size))
	p.heading(c.Meaning, ": ", c.Shown(12))
	rows := [][]string{{"the proof says", "holds", "computed"}}
	for _, s := range c.Steps {
		rows = append(rows, []string{s.Says, yesOrNo(s.Holds), s.Computed})
	}
	p.line()
	p.table(rows)
	if c.Outcome != "" {
		p.heading(c.Outcome)
	}
	c.writeLadder(&p)
	p.notes(c.Head)
	return p.String()
}

func (c *Construction) writeLadder(p *page) {
	rows := [][]string{{c.SizeName, "value", c.Fitted, "bites"}}
	if c.SendsEnough != nil {
		rows[0] = append(rows[0], "sends enough", "meets the time bound")
	}
	if c.Active != nil {
		rows[0] = append(rows[0], "active slots a node")
	}
	if c.Compared != "" {
		rows[0] = append(rows[0], "worst found for "+c.Compared)
	}
	for _, in := range c.Ladder {
		row := []string{count(in.Size), in.Shown(4), Short(in.Quantity/in.Shape, 3), yesOrNo(&in.Bites)}
		if in.Interval != nil {
			row[1] = in.Brief()
		}
		if in.SendsEnough != nil {
			row = append(row, yesOrNo(in.SendsEnough), yesOrNo(in.MeetsTimeBound))
		}
		for _, f := range []*Figure{in.Active, in.Rival} {
			if f != nil {
				row = append(row, f.PerNode(in.Size).Brief())
			}
		}
		rows = append(rows, row)
	}
	p.heading("Along a ladder:")
	p.table(rows)
	p.line("  Fitted on the upper half, ", c.Fitted, " is ", Short(c.FittedConstant, 3), ".")
	if c.BitesFrom > 0 {
		p.line("  Every step of the argument holds from ", c.SizeName, " = ", count(c.BitesFrom), " on.")
	} else {
		p.line("  At the top of this ladder, not every step of the argument holds.")
	}
}
