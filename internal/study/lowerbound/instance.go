package lowerbound

import (
	"context"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// rounding is the relative error that a comparison of computed values forgives.
const rounding = 1e-9

// instance is a construction being run at one size.
type instance struct {
	Instance
	ctx     context.Context
	options Options
	info    game.Info
	// isMain marks the size that was asked for. Only it is confirmed by the simulator.
	isMain bool
	notes  []string
}

func newInstance(ctx context.Context, o Options, size int64) *instance {
	return &instance{
		Instance: Instance{Size: size, Bites: true},
		ctx:      ctx,
		options:  o,
		info:     o.Protocol.Info(),
		isMain:   size == o.Size,
	}
}

// inform adds a step that is not tested.
func (in *instance) inform(says, computed string) {
	in.Steps = append(in.Steps, Step{Says: says, Computed: computed, Standing: Informs})
}

// observe adds a step that may fail without harm to the argument.
func (in *instance) observe(says string, holds bool, computed string) {
	standing := Fails
	if holds {
		standing = Holds
	}
	in.Steps = append(in.Steps, Step{Says: says, Computed: computed, Standing: standing})
}

// need adds a step that the argument rests on.
func (in *instance) need(says string, holds bool, computed string) {
	in.observe(says, holds, computed)
	in.Bites = in.Bites && holds
}

// report adds a step whose standing may be open.
func (in *instance) report(says string, standing Standing, computed string) {
	if standing == Informs {
		in.inform(says, computed+", which does not decide it")
		return
	}
	in.observe(says, standing == Holds, computed)
}

// needAtLeast adds the step that the value, a mean, reaches a limit.
func (in *instance) needAtLeast(says string, limit float64) {
	standing := in.Reaches(limit)
	in.report(says, standing, in.WithDigits(stepDigits))
	in.Bites = in.Bites && standing == Holds
}

// Reaches is whether the value, a mean, is at least a limit. It is Informs where the limit lies within
// the value's interval or error, or above a value that was cut off.
func (in Instance) Reaches(limit float64) Standing {
	low, high := in.Bounds()
	switch {
	case in.Method == figure.Sampled && !in.HasInterval:
		return Informs
	case low-in.Error >= limit:
		return Holds
	case high+in.Error < limit && !in.Truncated:
		return Fails
	}
	return Informs
}

// chanceWithin is whether the value, a probability, is at most e^logLimit. It is Informs where a sample
// or a bound cannot tell.
func (in *instance) chanceWithin(logLimit float64) Standing {
	logValue := math.Log(in.Value)
	if in.HasLog10 {
		logValue = in.Log10 * math.Ln10
	}
	above := logValue > logLimit
	below := !above
	if in.Method == figure.Sampled {
		above, below = rulesOut(in.Figure, min(1, math.Exp(logLimit)))
	}
	switch {
	case above && in.Method != figure.UpperBound:
		return Fails
	case below && !in.Truncated:
		return Holds
	}
	return Informs
}

// stepDigits is the precision of the numbers in a step.
const stepDigits = 4

func short(x float64) string { return number.Short(x, stepDigits) }

// shortExp writes e^ln.
func shortExp(ln float64) string { return number.FromLog(ln, stepDigits) }

func logSquared(size int64) float64 { return math.Pow(math.Log2(float64(size)), 2) }

func sum(p []float64) (total float64) {
	for _, x := range p {
		total += x
	}
	return total
}
