package number

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Short writes a number with about that many significant digits, and whole numbers in full.
func Short(x float64, digits int) string {
	const largestInFull = 1e15
	size := math.Abs(x)
	if size >= math.Pow10(digits-1) && size < largestInFull {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// FromLog writes a number that is given by its natural logarithm, and may be beyond a float.
func FromLog(ln float64, digits int) string {
	const (
		withinFloat = 700
		// Beyond this, the logarithm has too few decimals left to give a mantissa.
		hasMantissa    = 1e9
		mantissaDigits = 4
	)
	if math.Abs(ln) < withinFloat || math.IsInf(ln, 0) {
		return Short(math.Exp(ln), digits)
	}
	if math.Abs(ln) > hasMantissa {
		return "10^" + Short(ln/math.Ln10, digits)
	}
	exponent := math.Floor(ln / math.Ln10)
	mantissa := math.Exp(ln - exponent*math.Ln10)
	return fmt.Sprintf("%se%+.0f", Short(mantissa, min(digits, mantissaDigits)), exponent)
}

// Named lists names with their values, as in "a = 1, b = 2".
func Named(values map[string]float64) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		parts = append(parts, name+" = "+Text(values[name]))
	}
	return strings.Join(parts, ", ")
}
