package formula

import "math"

// Reads reports whether the formula depends on an input.
func (f *Formula) Reads(input int) bool {
	if f == nil {
		return false
	}
	if f.op == opInput {
		return int(f.input) == input
	}
	return f.parts[0].Reads(input) || f.parts[1].Reads(input) || f.parts[2].Reads(input)
}

// WithZerosFrom is the formula with every input from the given one on fixed at 0.
func (f *Formula) WithZerosFrom(input int) *Formula {
	switch {
	case f == nil || f.op == opConstant || f.op == opInput && int(f.input) < input:
		return f
	case f.op == opInput:
		return Constant(0)
	}
	var parts [3]*Formula
	for i, part := range f.parts {
		parts[i] = part.WithZerosFrom(input)
	}
	return combine(f.op, parts)
}

const maxStep = 1 << 20

// Drift recognises "x", "x + step" and "min(x + step, limit)" for an input x and a whole step, which
// can be repeated any number of times at once. Without a limit it returns +Inf for it.
func (f *Formula) Drift(input int) (step, limit float64, ok bool) {
	if f.op == opInput {
		return 0, math.Inf(1), int(f.input) == input
	}
	if f.op != opAdd && f.op != opSub && f.op != opMin {
		return 0, 0, false
	}
	inner, fixed := f.parts[0], f.parts[1]
	if inner.op == opConstant && f.op != opSub {
		inner, fixed = fixed, inner
	}
	step, limit, ok = inner.Drift(input)
	if !ok || fixed.op != opConstant || !math.IsInf(limit, 1) {
		return 0, 0, false
	}
	switch f.op {
	case opMin:
		return step, fixed.value, step >= 0 && !math.IsNaN(fixed.value)
	case opSub:
		step -= fixed.value
	default:
		step += fixed.value
	}
	return step, limit, fixed.value == math.Trunc(fixed.value) && math.Abs(step) < maxStep
}
