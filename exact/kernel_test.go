package exact

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheKernelEqualsThePlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, 300)
	for i := range values {
		// Few different values, some a hair apart, make ties and near ties.
		values[i] = []float64{unaffordable, 0, 0.3, 0.3 + 1e-16, 0.3 + 1e-14, random.Float64()}[random.IntN(6)]
	}
	for range 2000 {
		m, length := menu{reward: float64(random.IntN(2))}, lanes*random.IntN(40)
		for option := range 1 + random.IntN(4) {
			for range random.IntN(4) {
				m.terms = append(m.terms, term{[]float64{1, 0.1 + random.Float64()}[random.IntN(2)], random.IntN(100)})
			}
			m.offer(uint8(option))
		}
		// The last element is a guard, which the kernel may not touch.
		best, options := slices.Repeat([]float64{7}, length+1), slices.Repeat([]uint8{7}, length+1)
		wantBest, wantOptions := slices.Clone(best), slices.Clone(options)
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
