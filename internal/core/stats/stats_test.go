package stats

import (
	"math"
	"testing"
)

func TestKnownValues(t *testing.T) {
	var m Moments
	m.Add(1, 2)
	m.Add(4, 1)
	meanLow, meanHigh := MeanInterval(10, 1, 2)
	_, noHitHigh := ProportionInterval(0, 10)
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"0 of 10, upper", UpperLimit(0, 10, 0.025), 0.30849710782},
		{"10 of 10, lower", LowerLimit(10, 10, 0.025), 1 - 0.30849710782},
		{"1 of 10, lower", LowerLimit(1, 10, 0.025), 1 - math.Pow(0.975, 0.1)},
		{"9 of 10, upper", UpperLimit(9, 10, 0.025), math.Pow(0.975, 0.1)},
		{"Student, 1 dof", Student(0.025, 1), math.Tan(math.Pi * 0.475)},
		{"mean", m.Mean, 2},
		{"standard error", m.StdErr(), 1},
		{"a mean's interval stops at 0", meanLow, 0},
		{"a mean's interval from two runs", meanHigh, 10 + math.Tan(math.Pi*0.475)},
		{"a proportion's interval", noHitHigh, 0.30849710782},
	} {
		if math.Abs(c.got-c.want) > 1e-9 {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}
