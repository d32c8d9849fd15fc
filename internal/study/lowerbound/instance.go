package lowerbound

import (
	"context"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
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

// inform adds a step that states nothing that could fail.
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

// logValue is the logarithm of a probability, or of its upper limit if it was sampled.
func (in *instance) logValue() float64 {
	if in.HasLog10 {
		return in.Log10 * math.Ln10
	}
	_, high := in.Bounds()
	return math.Log(high)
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
