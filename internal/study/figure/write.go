package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/internal/format/number"
)

// How a figure is written. The studies quote figures in their evidence, so this lies below all rendering.

const (
	exactDigits = 12
	briefDigits = 6
	roughDigits = 4
	// tinyError is a standard error whose decimals would be too many to write.
	tinyError = 1e-7
)

// WeightedWord stands beside a weighted estimate in a table.
const WeightedWord = "weighted"

// rounded writes x with no more digits than the figure's error supports.
func (f Figure) rounded(x float64) string {
	switch {
	case f.Method == Exact:
		return number.Short(x, exactDigits)
	case f.Weighted && x > 0:
		return fmt.Sprintf("%#.*g", f.weightedDigits(), x)
	case f.Weighted, f.StdErr < tinyError:
		return number.Short(x, roughDigits)
	}
	decimals := max(0, 1-int(math.Floor(math.Log10(f.StdErr))))
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// weightedDigits are the significant digits that reach the error's second, however small the value.
func (f Figure) weightedDigits() int {
	const fewest = 2
	if f.Unreliable || f.StdErr <= 0 || f.Value <= 0 {
		return fewest
	}
	aboveError := int(math.Floor(math.Log10(f.Value)) - math.Floor(math.Log10(f.StdErr)))
	return min(fewest+max(aboveError, 0), briefDigits)
}

// Number is the value, and says so if it is only a lower bound.
func (f Figure) Number() string {
	switch {
	case !f.IsMeasured():
		return "not measured"
	case f.Truncated:
		return "at least " + f.rounded(f.Value)
	}
	return f.rounded(f.Value)
}

// Range is the 95% interval, if there is one.
func (f Figure) Range() string {
	switch {
	case !f.HasInterval:
		return ""
	case f.Truncated:
		return f.rounded(f.Low) + " or more"
	}
	return f.rounded(f.Low) + " to " + f.rounded(f.High)
}

// basis says how the figure was obtained.
func (f Figure) basis() string {
	switch {
	case f.Method != Sampled:
		return string(f.Method)
	case !f.HasInterval:
		return "sampled; one run, so no interval"
	case f.Weighted:
		const format = "sampled, weighted; 95%% interval %s; %d replications"
		return fmt.Sprintf(format, f.Range(), f.Replications)
	case f.Runs == 1:
		return fmt.Sprintf("sampled; 95%% interval %s; 1 run", f.Range())
	}
	return fmt.Sprintf("sampled; 95%% interval %s; %d runs", f.Range(), f.Runs)
}

// inBrackets follows a value with its basis and its marks, if it has any.
func (f Figure) inBrackets(basis ...string) string {
	parts := append(basis, f.Marks()...)
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, "; ") + ")"
}

// Marked is the value with its marks alone.
func (f Figure) Marked() string { return f.Number() + f.inBrackets() }

// String is the value with its basis.
func (f Figure) String() string {
	if !f.IsMeasured() {
		return f.Number()
	}
	return f.Number() + f.inBrackets(f.basis())
}

// Brief is the value with its interval, or with the word exact.
func (f Figure) Brief() string {
	switch {
	case f.Weighted:
		return f.Number() + f.inBrackets(f.Range(), WeightedWord)
	case f.HasInterval:
		return f.Number() + f.inBrackets(f.Range())
	case f.Method == Exact && f.Truncated:
		return "at least " + number.Short(f.Value, briefDigits) + f.inBrackets()
	case f.Method == Exact:
		return number.Short(f.Value, briefDigits) + f.inBrackets(string(Exact))
	}
	return f.String()
}

// WithDigits is the value with its basis, where a computed value has up to that many digits, even if
// it is too small for a float.
func (f Figure) WithDigits(digits int) string {
	const approximateDigits = 9
	switch {
	case f.HasLog10 && f.Method == UpperBound:
		return "at most " + number.FromLog(f.Log10*math.Ln10, roughDigits)
	case f.HasLog10 && !f.Truncated:
		return number.FromLog(f.Log10*math.Ln10, digits) + f.inBrackets(string(Exact))
	case f.Method == Approximate:
		value := number.Short(f.Value, min(digits, approximateDigits))
		return value + " (approximate; error about " + number.Short(f.Error, 1) + ")"
	case f.IsMeasured() && !f.HasInterval && !f.Truncated:
		return number.Short(f.Value, digits) + f.inBrackets(string(f.Method))
	}
	return f.String()
}
