package figure

import (
	"math"
	"testing"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/sim"
)

func TestAFigureIsWrittenWithItsBasis(t *testing.T) {
	sampled := Figure{Value: 12.348, Method: Sampled, HasInterval: true, Low: 11.9, High: 12.8, StdErr: 0.23, Runs: 50}
	cutOff := sampled
	cutOff.Truncated = true
	oneRun := OfSample(sim.Result{Estimate: sim.Estimate{Value: 7, High: math.Inf(1)}, Runs: 1})
	weighted := Figure{Value: 1.204e-6, Method: Sampled, HasInterval: true, Low: 1.1e-6, High: 1.32e-6, StdErr: 1.1e-7}
	weighted.Weights = Weights{Weighted: true, Replications: 16}
	unreliable := weighted
	unreliable.Unreliable = true
	unreliable.High = 0.003682
	for _, c := range []struct{ got, want string }{
		{Figure{}.String(), "not measured"},
		{OfSample(sim.Result{}).Brief(), "not measured"},
		{sampled.Per(10).String(), "1.235 (sampled; 95% interval 1.190 to 1.280; 50 runs)"},
		{cutOff.Brief(), "at least 12.35 (11.90 or more)"},
		{weighted.String(), "1.20e-06 (sampled, weighted; 95% interval 1.10e-06 to 1.32e-06; 16 replications)"},
		{unreliable.Brief(), "1.2e-06 (1.1e-06 to 0.0037; weighted; unreliable)"},
		{oneRun.String(), "7 (sampled; one run, so no interval)"},
		{OfExact(exact.Figure{Value: 1.0 / 3}).Brief(), "0.333333 (exact)"},
		{OfExact(exact.Figure{Value: 2, Truncated: true}).WithDigits(4), "at least 2 (exact)"},
		{OfLogProbability(math.Log(2)-1000*math.Ln10, Exact).WithDigits(4), "2e-1000 (exact)"},
		{OfLogProbability(math.Log(0.25), UpperBound).WithDigits(12), "at most 0.25"},
		{Figure{Value: 2.5, Method: Approximate, Error: 0.012}.WithDigits(4), "2.5 (approximate; error about 0.01)"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
