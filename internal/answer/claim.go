package answer

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Judged holds the parts of a Game that are about claims.
type Judged struct {
	Verdict          string    `json:"verdict,omitempty"`
	Claim            *Claim    `json:"claim,omitempty"`
	SmallestConstant *Constant `json:"smallest_constant,omitempty"`
}

// Claim is a claim with the evidence for its verdict.
type Claim struct {
	Constant  float64 `json:"constant"`
	Shape     string  `json:"shape"`
	Beta      float64 `json:"beta"`
	ErrorRate float64 `json:"error_rate"`
	Threshold float64 `json:"threshold"`
	Allowed   float64 `json:"allowed"`
	// Low and High bound the probability of exceeding the threshold.
	Method     string  `json:"method"`
	Low        float64 `json:"low"`
	High       float64 `json:"high"`
	Hits       int64   `json:"hits"`
	CutOff     int64   `json:"cut_off"`
	Runs       int64   `json:"runs"`
	Strategies int     `json:"strategies,omitempty"`
	RunsNeeded int64   `json:"runs_needed,omitempty"`
}

// Constant is a quantile divided by a shape. Without a High it is only known from below.
type Constant struct {
	Value  float64  `json:"value"`
	Method string   `json:"method"`
	Low    float64  `json:"low"`
	High   *float64 `json:"high,omitempty"`
	// Level is the probability with which the quantile is exceeded.
	Level float64 `json:"level"`
}

func method(isExact bool) string {
	if isExact {
		return files.Exact
	}
	return files.Sampled
}

// finite is nil for an infinite number, which JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// NewConstant converts a constant that is exceeded with a probability.
func NewConstant(c bounds.Constant, level float64) *Constant {
	return &Constant{c.Value, method(c.Exact), c.Low, finite(c.High), level}
}

func (c *Constant) String() string {
	switch {
	case c.High == nil:
		return "at least " + Short(c.Low, 3) + " (" + c.Method + ")"
	case *c.High == c.Low && c.Method == files.Exact:
		return Short(c.Value, 4) + " (exact)"
	}
	return Short(c.Value, 3) + " (" + c.Method + "; " + Short(c.Low, 3) + " to " + Short(*c.High, 3) + ")"
}

// NewClaim converts a judgement.
func NewClaim(j bounds.Judgement) *Claim {
	c, e := j.Claim, j.Evidence
	tail, allowed, _ := c.Event()
	return &Claim{
		c.Constant, string(c.Shape), c.Beta, c.ErrorRate, tail.Exceeds, allowed,
		method(e.Exact), e.Low, e.High, e.Hits, e.CutOff, e.Runs, e.Strategies, e.RunsNeeded,
	}
}

// Evidence says in a line what is known of the probability.
func (c *Claim) Evidence() string {
	between := "between " + Short(c.Low, 4) + " and " + Short(c.High, 4)
	switch {
	case c.Method == files.Exact && Short(c.Low, 4) == Short(c.High, 4):
		return "the probability is " + Short(c.Low, 4) + " (exact)"
	case c.Method == files.Exact:
		return "the probability is " + between + " (exact)"
	case c.CutOff > 0:
		return fmt.Sprintf("%d of %d fresh runs exceeded and %d more were cut off, so the probability is %s", c.Hits, c.Runs, c.CutOff, between)
	}
	return fmt.Sprintf("%d of %d fresh runs exceeded, so the probability is %s", c.Hits, c.Runs, between)
}

// RecordedClaim converts a claim whose evidence is not at hand.
func RecordedClaim(c bounds.Claim) (*Claim, error) {
	tail, allowed, err := c.Event()
	shape := cmp.Or(c.Shape, bounds.ShapeOf(c.Scenario.Protocol, c.Metric))
	return &Claim{Constant: c.Constant, Shape: string(shape), Beta: cmp.Or(c.Beta, 1), Threshold: tail.Exceeds, Allowed: allowed}, err
}

// ClaimLine states the answer's claim.
func (g *Game) ClaimLine() string {
	c := g.Claim
	return fmt.Sprintf("Claim: P(%s > %s*(%s) = %s) <= (n+d)^-%s = %s.", g.Metric, number.Text(c.Constant), c.Shape, Short(c.Threshold, 6), number.Text(c.Beta), Short(c.Allowed, 4))
}

func (g *Game) writeClaim(p *page) {
	c := g.Claim
	if c == nil {
		return
	}
	p.heading(g.ClaimLine())
	if p.line("Verdict: ", g.Verdict); c.Method == "" {
		return
	}
	p.line("  ", c.Evidence())
	if c.Method == files.Sampled {
		p.line(fmt.Sprintf("  (Clopper-Pearson limits; an error rate of %s is split among the looks and %d strategies)", number.Text(c.ErrorRate), max(1, c.Strategies)))
	}
	switch {
	case g.Verdict == bounds.Proved.String():
		p.line("  That covers every adversary, at this size.")
	case g.Verdict == bounds.Violated.String():
		p.line("  This constant fails at this size. That alone does not refute the O(...); jamhunt growth tests the shape.")
	case g.Verdict == bounds.NotRefuted.String():
		p.line("  That covers only the strategies tested. A worse one may exist.")
	case c.RunsNeeded > 0:
		p.line(fmt.Sprintf("  At these rates about %d runs would decide: --runs %[1]d", c.RunsNeeded))
	case !g.Interrupted && (c.CutOff > 0 || c.Method == files.Exact):
		p.line("  No number of runs would decide, because too many games are cut off. Raise the horizon.")
	}
}
