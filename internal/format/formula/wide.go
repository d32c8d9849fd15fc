package formula

import (
	"fmt"
	"math"
	"strconv"
)

// Wide is a number with the 53 bits of a float64, and an exponent that a float64 has no room for.
// Equal numbers are equal structs.
type Wide struct {
	// Mantissa is the number itself where Exponent is 0: a normal float64, 0, an infinity or NaN.
	// Any other number is Mantissa·2^Exponent, with a mantissa from 0.5 to below 1 in size.
	Mantissa float64
	Exponent int64
	// Beyond says that even the exponent has overflowed. The true number has this sign, and is at
	// least as large if Exponent is positive, and at least as small if not.
	Beyond bool
	// Pole marks an infinity that no one wrote: it comes from a division by 0 or the logarithm of 0.
	Pole bool
	// Lost marks a NaN that stands for a number which has a value, but one that cannot be worked out.
	Lost bool
}

// WideInputs is Inputs in wide numbers.
type WideInputs [inputCount]Wide

const (
	smallestNormal = 0x1p-1022
	// The exponents of the normal float64 numbers, as math.Frexp counts them.
	leastNormalExponent, mostNormalExponent = -1021, 1024
	maxExponent                             = 1 << 60
	// A bound with a smaller exponent than this is too near the ordinary numbers to stand for its number.
	leastBoundExponent = 1 << 32
	// A term that many binary places below another leaves no trace in their sum.
	absorbed = 64
)

var lost = Wide{Mantissa: math.NaN(), Lost: true}

// Widen converts a float64.
func Widen(x float64) Wide {
	if x != 0 && math.Abs(x) < smallestNormal {
		return scaled(x, 0)
	}
	return Wide{Mantissa: x}
}

// scaled is x·2^exponent, for a finite x.
func scaled(x float64, exponent int64) Wide {
	mantissa, own := math.Frexp(x)
	exponent += int64(own)
	if x == 0 || exponent >= leastNormalExponent && exponent <= mostNormalExponent {
		return Wide{Mantissa: math.Ldexp(mantissa, int(exponent))}
	}
	return Wide{Mantissa: mantissa, Exponent: exponent}.Within(maxExponent)
}

// Within is the number itself, or a bound on it where its exponent is beyond the limit.
func (a Wide) Within(limit int64) Wide {
	if a.Exponent > limit || a.Exponent < -limit {
		return beyond(a.Mantissa, min(max(a.Exponent, -limit), limit))
	}
	return a
}

func beyond(sign float64, exponent int64) Wide {
	return Wide{Mantissa: math.Copysign(0.5, sign), Exponent: exponent, Beyond: true}
}

// asBound marks a result that was worked out from a bound, and that should be huge or else tiny.
func (a Wide) asBound(huge bool) Wide {
	if huge && a.Exponent < leastBoundExponent || !huge && a.Exponent > -leastBoundExponent {
		return lost
	}
	a.Beyond = true
	return a
}

// split returns the mantissa and the exponent of a finite number, even of an ordinary one.
func (a Wide) split() (float64, int64) {
	mantissa, exponent := math.Frexp(a.Mantissa)
	return mantissa, a.Exponent + int64(exponent)
}

func (a Wide) huge() bool  { return a.Exponent > 0 }
func (a Wide) tiny() bool  { return a.Exponent < 0 }
func (a Wide) isNaN() bool { return math.IsNaN(a.Mantissa) }
func (a Wide) isInf() bool { return math.IsInf(a.Mantissa, 0) }

// special reports whether the number is 0 or infinite.
func (a Wide) special() bool { return a.Mantissa == 0 || a.isInf() }

func (a Wide) negated() Wide {
	a.Mantissa = -a.Mantissa
	return a
}

// Float is the nearest float64, which may be 0 or infinite.
func (a Wide) Float() float64 {
	if a.Exponent == 0 {
		return a.Mantissa
	}
	const farOut = 2 * mostNormalExponent
	return math.Ldexp(a.Mantissa, int(min(max(a.Exponent, -farOut), farOut)))
}

// standIn is a float64 that acts as the number does when the other operand is 0 or infinite.
func (a Wide) standIn() float64 {
	switch {
	case a.huge():
		return math.Copysign(math.MaxFloat64, a.Mantissa)
	case a.tiny():
		return math.Copysign(smallestNormal, a.Mantissa)
	}
	return a.Mantissa
}

// Enclosure is an interval of float64 numbers that holds the number.
func (a Wide) Enclosure() Interval {
	if a.Exponent == 0 {
		return Interval{a.Mantissa, a.Mantissa}
	}
	return outside(a.Float())
}

// String writes the number as a formula would.
func (a Wide) String() string {
	if a.Exponent == 0 {
		return strconv.FormatFloat(a.Mantissa, 'g', -1, 64)
	}
	text := fmt.Sprintf("%v*2^%d", 2*a.Mantissa, a.Exponent-1)
	if a.Beyond {
		return "beyond " + text
	}
	return text
}
