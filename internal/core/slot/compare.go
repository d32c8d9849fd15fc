package slot

import "math"

// Tie is how far a number may be from a rule's threshold and still count as equal to it.
func Tie(threshold float64) float64 {
	const (
		relative = 1e-12
		widest   = 0.5 // so that whole numbers never tie
	)
	if tie := relative * math.Abs(threshold); tie < widest {
		return tie
	}
	return widest
}

// Remainder is x modulo a whole number, with its fraction.
func Remainder(x float64, modulo int64) float64 {
	return float64(int64(x)%modulo) + (x - math.Floor(x))
}

// Raise is math.Pow for a positive power, with shortcuts for those that the search uses.
func Raise(x, power float64) float64 {
	quarters := int(4 * power)
	if float64(quarters) != 4*power {
		return math.Pow(x, power)
	}
	result := 1.0
	for range quarters >> 2 {
		result *= x
	}
	if quarters&3 != 0 {
		root := math.Sqrt(x)
		if quarters&2 != 0 {
			result *= root
		}
		if quarters&1 != 0 {
			result *= math.Sqrt(root)
		}
	}
	return result
}
