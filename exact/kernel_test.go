package exact

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheKernelEqualsThePlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	oneOf := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	values := make([]float64, 300)
	for i := range values {
		// Few different values, some a hair apart, make ties and near ties.
		values[i] = oneOf(unaffordable, 0, 0.3, 0.3+1e-16, 0.3+1e-14, random.Float64())
	}
	for range 2000 {
		m := menu{reward: float64(random.IntN(2))}
		length := lanes * random.IntN(40)
		for option := range 1 + random.IntN(4) {
			for range random.IntN(4) {
				p := oneOf(1, 0.1+random.Float64())
				m.terms = append(m.terms, term{p, random.IntN(100)})
			}
			m.offer(uint8(option))
		}
		// The last element is a guard, which the kernel may not touch.
		best := slices.Repeat([]float64{7}, length+1)
		options := slices.Repeat([]uint8{7}, length+1)
		wantBest := slices.Clone(best)
		wantOptions := slices.Clone(options)
		choose(best[:length], options, values, &m)
		choosePlain(wantBest[:length], wantOptions, values, &m)
		if !slices.Equal(best, wantBest) || !slices.Equal(options, wantOptions) {
			t.Fatalf("%+v:\n%v %v, want\n%v %v", m, best, options, wantBest, wantOptions)
		}
	}
}

func TestSameForFindsTheFirstChange(t *testing.T) {
	for want := range 70 {
		options := append(slices.Repeat([]uint8{2}, want), slices.Repeat([]uint8{3}, 69-want)...)
		if got := sameFor(options, 2); got != want {
			t.Errorf("sameFor = %d, want %d", got, want)
		}
	}
}
