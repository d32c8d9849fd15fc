package answer

import (
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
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
	// Simulator is its word on a computed value: agrees, disagrees, too-rare, undecided or too-large.
	Simulator string `json:"simulator,omitempty"`
	// SendsEnough and MeetsTimeBound are the two horns of lemma 5.1's dilemma. The second is
	// absent where a sample cannot tell.
	SendsEnough    *bool `json:"sends_enough,omitempty"`
	MeetsTimeBound *bool `json:"meets_time_bound,omitempty"`
	// Nodes is the size of pigeonhole's batch, in decimal, since it can pass any integer type.
	Nodes       string    `json:"nodes,omitempty"`
	Contentions []float64 `json:"log10_contentions,omitempty"`
	// Active is the mean length of trickle's whole game, and Rival that of the compared protocol.
	Active *Figure `json:"active,omitempty"`
	Rival  *Figure `json:"rival,omitempty"`
}

// Step is one step of a proof. Holds is absent where the row only informs, or the evidence leaves it open.
type Step struct {
	Says     string `json:"says"`
	Computed string `json:"computed"`
	Holds    *bool  `json:"holds,omitempty"`
}

// NewConstruction converts a lower bound's result.
func NewConstruction(r *lowerbound.Result) *Construction {
	c := &Construction{
		Head:           HeadOf("lowerbound"),
		Name:           r.Construction.Name,
		Protocol:       r.Protocol,
		Params:         r.Params,
		Constant:       r.Constant,
		SizeName:       r.Construction.SizeName,
		Meaning:        r.Construction.Meaning,
		Fitted:         r.Construction.Fitted,
		Instance:       newInstance(r.Instance),
		FittedConstant: r.FittedConstant,
		BitesFrom:      r.BitesFrom,
		Compared:       r.Compared,
	}
	c.Notes = r.Notes
	for _, rung := range r.Ladder {
		c.Ladder = append(c.Ladder, newInstance(rung))
	}
	return c
}

func newInstance(from lowerbound.Instance) Instance {
	in := Instance{
		Size:        from.Size,
		Figure:      newFigure(from.Figure),
		Error:       from.Error,
		Quantity:    from.Quantity,
		Shape:       from.Shape,
		Bites:       from.Bites,
		Simulator:   string(from.Confirmation),
		Contentions: from.Contentions,
	}
	for _, step := range from.Steps {
		in.Steps = append(in.Steps, newStep(step))
	}
	if from.HasLog10 {
		in.Log10Value = &from.Log10
	}
	if dilemma := from.Dilemma; dilemma != nil {
		in.Outcome = dilemma.Outcome
		in.SendsEnough = &dilemma.SendsEnough
		in.MeetsTimeBound = holds(dilemma.TimeBound)
	}
	if from.Nodes != nil {
		in.Nodes = from.Nodes.String()
	}
	if from.Active.IsMeasured() {
		in.Active = new(newFigure(from.Active))
	}
	if from.Rival.IsMeasured() {
		in.Rival = new(newFigure(from.Rival))
	}
	return in
}

func newStep(from lowerbound.Step) Step {
	return Step{Says: from.Says, Computed: from.Computed, Holds: holds(from.Standing)}
}

func holds(s lowerbound.Standing) *bool {
	if s == lowerbound.Informs {
		return nil
	}
	return new(s == lowerbound.Holds)
}

// Typed converts the instance's figure back, with its error and its logarithm.
func (in Instance) Typed() figure.Figure {
	typed := in.Figure.Typed()
	typed.Value = *in.Value // unlike a game, an instance is never without one
	typed.Error = in.Error
	if in.Log10Value != nil {
		typed.HasLog10 = true
		typed.Log10 = *in.Log10Value
	}
	return typed
}
