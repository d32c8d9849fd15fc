package report

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// ticks marks an axis at round numbers.
type ticks struct {
	log bool
	// whole leaves out fractions, and few suits a low chart.
	whole, few bool
}

func (t ticks) Ticks(low, high float64) (marks []plot.Tick) {
	most := 7.0
	if t.few {
		most = 4.5
	}
	mark := func(x float64) {
		if x >= low-1e-12*math.Abs(low) && x <= high+1e-12*math.Abs(high) {
			marks = append(marks, plot.Tick{Value: x, Label: strings.NewReplacer("e-0", "e-", "e+0", "e", "e+", "e").Replace(strconv.FormatFloat(x, 'g', 6, 64))})
		}
	}
	if decades := math.Log10(high) - math.Log10(low); t.log && decades > 0.9 {
		step := math.Ceil(decades / most)
		for e := math.Floor(math.Log10(low)/step) * step; e <= math.Log10(high)+1e-9; e += step {
			if mark(math.Pow(10, e)); decades < most/2.7 {
				mark(2 * math.Pow(10, e))
				mark(5 * math.Pow(10, e))
			}
		}
		return marks
	}
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= most {
			step *= factor
			break
		}
	}
	if t.whole {
		step = max(step, 1)
	}
	for i := range 9 {
		mark((math.Floor(low/step) + float64(i)) * step)
	}
	return marks
}
