package formula

import "math"

// farthest is the bound on a power whose binary logarithm is beyond maxExponent.
func farthest(log2 float64) Wide { return beyond(1, int64(math.Copysign(maxExponent, log2))) }

// exponential is e^x for a finite x.
func exponential(x float64) Wide {
	const (
		ln2High = 0x1.62e42fefa39efp-1 // the float64 nearest to ln 2
		ln2Low  = math.Ln2 - ln2High
	)
	twos := math.Round(x * math.Log2E)
	if math.Abs(twos) > maxExponent {
		return farthest(twos)
	}
	rest := math.FMA(-twos, ln2Low, math.FMA(-twos, ln2High, x))
	return scaled(math.Exp(rest), int64(twos))
}

// power is a^b for finite numbers other than 0.
func power(a, b Wide) Wide {
	y := b.standIn()
	switch {
	case a.Mantissa < 0 && y != math.Trunc(y):
		return Widen(math.NaN())
	case a.Mantissa < 0 && b.huge():
		return lost // its last digit, which gives the sign, was rounded away
	case a.Mantissa < 0 && math.Mod(y, 2) != 0:
		return power(a.negated(), b).negated()
	case a.Mantissa < 0:
		return power(a.negated(), b)
	case a.Beyond && b.tiny():
		return lost
	case a.Beyond:
		return positivePower(a, y).asBound(a.huge() == (y > 0))
	}
	return positivePower(a, y)
}

func positivePower(a Wide, y float64) Wide {
	mantissa, exponent := a.split()
	if mantissa < math.Sqrt2/2 { // so that a number near 1 has the exponent 0
		mantissa *= 2
		exponent--
	}
	if log2 := y * (math.Log2(mantissa) + float64(exponent)); math.Abs(log2) > maxExponent {
		return farthest(log2)
	}
	// The result is mantissa^y · 2^(exponent·y), and that last product is kept without rounding.
	twos := float64(float64(exponent) * y)
	wholeTwos := math.Round(twos)
	restTwos := twos - wholeTwos + math.FMA(float64(exponent), y, -twos)
	if mantissa == 1 && restTwos == 0 {
		return scaled(1, int64(wholeTwos))
	}
	whole, fraction := math.Modf(y)
	x, shift := wholePower(mantissa, whole)
	return scaled(x*math.Pow(mantissa, fraction)*math.Exp2(restTwos), shift+int64(wholeTwos))
}

// wholePower is x^n as a mantissa and an exponent.
func wholePower(x, n float64) (mantissa float64, exponent int64) {
	if x == 1 { // the only base that comes with an n of any size
		return 1, 0
	}
	result := precise{high: 1}
	square := precise{high: x}
	for left := math.Abs(n); left > 0; left = math.Floor(left / 2) {
		if left != 2*math.Floor(left/2) {
			result = result.times(square)
		}
		square = square.times(square)
	}
	if n < 0 {
		return 1 / result.high, -result.exponent
	}
	return result.high, result.exponent
}

// precise is (high + low)·2^exponent. Each squaring doubles the error, so powers need twice the digits.
type precise struct {
	high, low float64
	exponent  int64
}

func (a precise) times(b precise) precise {
	rounded := float64(a.high * b.high)
	rest := math.FMA(a.high, b.high, -rounded)
	rest = math.FMA(a.high, b.low, math.FMA(a.low, b.high, rest))
	high := rounded + rest
	low := rest - (high - rounded)
	mantissa, shift := math.Frexp(high)
	return precise{mantissa, low * (mantissa / high), a.exponent + b.exponent + int64(shift)}
}
