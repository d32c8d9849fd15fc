package stats

import (
	"math"
	"math/big"
	"testing"
)

var levels = []float64{0.9, 0.5, 0.025, 1e-4, 1e-6, 1e-9, 1e-12, 1e-15, 1e-30, 1e-100}

const bigBits = 640

func bigOf(x float64) *big.Float { return new(big.Float).SetPrec(bigBits).SetFloat64(x) }

func bigPower(x *big.Float, n int64) *big.Float {
	power, square := bigOf(1), bigOf(0).Set(x)
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	return power
}

// atMost sums the binomial probabilities of 0 to hits.
func atMost(hits, runs int64, p float64) *big.Float {
	if p >= 1 {
		return bigOf(0)
	}
	q := bigOf(1).Sub(bigOf(1), bigOf(p))
	odds := bigOf(0).Quo(bigOf(p), q)
	term, sum := bigPower(q, runs), bigOf(0)
	for k := range hits + 1 {
		sum.Add(sum, term)
		term.Mul(term, odds).Mul(term, bigOf(float64(runs-k))).Quo(term, bigOf(float64(k+1)))
	}
	return sum
}

// crosses reports whether a monotone function passes a level within ten digits of x.
func crosses(f func(float64) *big.Float, x, level float64) bool {
	const near = 1e-10
	return f(x*(1-near)).Cmp(bigOf(level))*f(x*(1+near)).Cmp(bigOf(level)) < 0
}

func TestLimitsAgreeWithBinomialSums(t *testing.T) {
	for _, runs := range []int64{1, 2, 7, 100, 1001, 60_000, 1e6, 1e9, 1e12, 1e15} {
		for _, hits := range []int64{0, 1, 2, 5, 6, 50, 99, 1000} {
			for _, alpha := range levels {
				low, high := LowerLimit(hits, runs, alpha), UpperLimit(hits, runs, alpha)
				below := func(p float64) *big.Float { return atMost(hits, runs, p) }
				if hits < runs && !crosses(below, high, alpha) {
					t.Errorf("UpperLimit(%d, %d, %g) = %g", hits, runs, alpha, high)
				}
				above := func(p float64) *big.Float { return bigOf(0).Sub(bigOf(1), atMost(hits-1, runs, p)) }
				if hits > 0 && hits <= runs && !crosses(above, low, alpha) {
					t.Errorf("LowerLimit(%d, %d, %g) = %g", hits, runs, alpha, low)
				}
				if hits <= runs && !(math.Abs(LowerLimit(runs-hits, runs, alpha)+high-1) < 1e-13) {
					t.Errorf("the limits of %d hits and misses in %d at %g do not mirror", hits, runs, alpha)
				}
			}
		}
	}
}

func TestLimitsOfManyHitsAreNormal(t *testing.T) {
	for _, hits := range []int64{1e12, 3e14, 5e14, 999e12} {
		const runs = 1e15
		p := float64(hits) / runs
		for _, alpha := range levels[2:8] {
			for _, limit := range []float64{LowerLimit(hits, runs, alpha), UpperLimit(hits, runs, alpha)} {
				z := math.Abs(limit-p) / math.Sqrt(p*(1-p)/runs)
				if tail := math.Erfc(z/math.Sqrt2) / 2; !(math.Abs(tail/alpha-1) < 1e-3) {
					t.Errorf("%d hits at %g: the limit %v has the level %g", hits, alpha, limit, tail)
				}
			}
		}
	}
}

// studentTail is the closed form for an even number of degrees of freedom.
func studentTail(t float64, freedom int) *big.Float {
	total := bigOf(t).Mul(bigOf(t), bigOf(t))
	total.Add(total, bigOf(float64(freedom)))
	x := bigOf(0).Quo(bigOf(float64(freedom)), total)
	term, sum := bigOf(0).Quo(bigOf(t), total.Sqrt(total)), bigOf(0)
	for j := range freedom / 2 {
		sum.Add(sum, term)
		term.Mul(term, x).Mul(term, bigOf(float64(2*j+1))).Quo(term, bigOf(float64(2*j+2)))
	}
	return sum.Sub(bigOf(1), sum).Quo(sum, bigOf(2))
}

func TestStudentAgreesWithClosedForms(t *testing.T) {
	for _, alpha := range append([]float64{0.9, 0.4}, levels[2:]...) {
		for _, freedom := range []int{2, 4, 10, 100, 5000} {
			got := Student(alpha, float64(freedom))
			if !crosses(func(x float64) *big.Float { return studentTail(x, freedom) }, got, alpha) {
				t.Errorf("Student(%g, %d) = %g", alpha, freedom, got)
			}
		}
		if got := Student(alpha, 1); !(math.Abs(got*math.Tan(math.Pi*alpha)-1) < 1e-10) {
			t.Errorf("Student(%g, 1) = %g", alpha, got)
		}
		for _, freedom := range []float64{1e15, math.Inf(1)} {
			got := Student(alpha, freedom)
			if tail := math.Erfc(got/math.Sqrt2) / 2; !(math.Abs(tail/alpha-1) < 1e-8) {
				t.Errorf("Student(%g, %g) = %g", alpha, freedom, got)
			}
		}
	}
}

func TestUpperLimitsThatWereWrong(t *testing.T) {
	if got := UpperLimit(5, 1e6, 1e-6); math.Abs(got-2.54e-5) > 0.01e-5 {
		t.Errorf("5 hits in a million give %g", got)
	}
}

func BenchmarkUpperLimit(b *testing.B) {
	for b.Loop() {
		UpperLimit(6, 60_000, 1e-9)
	}
}

func BenchmarkStudent(b *testing.B) {
	for b.Loop() {
		Student(EachSide, 999)
	}
}
