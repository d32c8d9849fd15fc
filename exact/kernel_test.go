package exact

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsEqualPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func(length int) []float64 {
		values := make([]float64, length)
		for i := range values {
			values[i] = random.Float64()
		}
		return values
	}
	for length := range 70 {
		terms := make([]term, length%5)
		for i := range terms {
			terms[i] = term{random.Float64() / 3, vector(length)}
		}
		// The last element is a guard, which no kernel may touch.
		sum, best, options := vector(length+1), vector(length+1), make([]float64, length+1)
		wantSum, wantBest, wantOptions := slices.Clone(sum), slices.Clone(best), slices.Clone(options)
		for i := range length {
			if wantSum[i] = weigh(0.1, terms, i); wantSum[i] > best[i]*clearly {
				wantBest[i], wantOptions[i] = wantSum[i], 2
			}
		}
		blend(sum[:length], 0.1, terms)
		improve(best[:length], options, 0.1, terms, 2)
		if !slices.Equal(sum, wantSum) || !slices.Equal(best, wantBest) || !slices.Equal(options, wantOptions) {
			t.Errorf("the kernels differ at length %d", length)
		}
		same := make([]float64, 69)
		if length < len(same) {
			same[length] = 1
		}
		if got := sameFor(same, 0); got != length {
			t.Errorf("sameFor = %d, want %d", got, length)
		}
	}
}
