package formula

import "math"

// Reads reports whether the formula depends on an input.
func (f *Formula) Reads(input int) bool {
	if f == nil {
		return false
	}
	return f.op == opInput && int(f.input) == input || f.parts[0].Reads(input) || f.parts[1].Reads(input) || f.parts[2].Reads(input)
}

// WithZerosFrom is the formula with every input from the given one on fixed at 0.
func (f *Formula) WithZerosFrom(input int) *Formula {
	switch {
	case f == nil || f.op == opConstant || f.op == opInput && int(f.input) < input:
		return f
	case f.op == opInput:
		return Constant(0)
	}
	return combine(f.op, [3]*Formula{f.parts[0].WithZerosFrom(input), f.parts[1].WithZerosFrom(input), f.parts[2].WithZerosFrom(input)})
}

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
	if step, limit, ok = inner.Drift(input); !ok || fixed.op != opConstant || !math.IsInf(limit, 1) {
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
	return step, limit, fixed.value == math.Trunc(fixed.value) && math.Abs(step) < 1<<20
}

// Interval holds every value between Low and High. With a NaN in it, nothing is known.
type Interval struct{ Low, High float64 }

var unknown = Interval{math.NaN(), math.NaN()}

func (a Interval) known() bool   { return a.Low <= a.High }
func (a Interval) hasZero() bool { return a.Low <= 0 && a.High >= 0 }

func hull(a, b, c, d float64) Interval { return Interval{min(a, b, c, d), max(a, b, c, d)} }

// Bounds encloses the formula's values while each input stays between its values in low and high.
func (f *Formula) Bounds(low, high *Inputs) Interval {
	switch f.op {
	case opConstant:
		return Interval{f.value, f.value}
	case opInput:
		return Interval{low[f.input&15], high[f.input&15]}
	}
	a := f.parts[0].Bounds(low, high)
	switch {
	case !a.known():
		return unknown
	case f.op == opAbs && a.hasZero():
		return Interval{0, max(-a.Low, a.High)}
	case f.op >= opFloor:
		x, y := unary(f.op, a.Low), unary(f.op, a.High)
		return hull(x, y, x, y)
	case f.op == opChoose && a == Interval{}:
		return f.parts[2].Bounds(low, high)
	}
	b := f.parts[1].Bounds(low, high)
	switch {
	case !b.known():
		return unknown
	case f.op == opChoose && a.hasZero():
		c := f.parts[2].Bounds(low, high)
		return hull(b.Low, b.High, c.Low, c.High)
	case f.op == opChoose:
		return b
	}
	return binaryBounds(f.op, a, b)
}

func binaryBounds(op operation, a, b Interval) Interval {
	points, infinite := a.Low == a.High && b.Low == b.High, math.IsInf(max(-a.Low, a.High, -b.Low, b.High), 1)
	switch {
	case points && op >= opAdd:
	case op == opAnd && !a.hasZero() && !b.hasZero(), op == opOr && !(a.hasZero() && b.hasZero()):
		return Interval{1, 1}
	case op == opAnd && (a == Interval{} || b == Interval{}), op == opOr && a == Interval{} && b == Interval{}:
		return Interval{}
	case op == opAnd || op == opOr, (op == opEqual || op == opDiffer) && a.Low <= b.High && b.Low <= a.High:
		return Interval{0, 1}
	case op == opMod && b.Low > 0 && !infinite:
		return Interval{0, b.High}
	case op == opMod, op == opDiv && b.hasZero(), op == opMul && infinite, op == opPow && (a.Low < 0 || a.Low == 0 && b.Low <= 0):
		return unknown
	}
	// What is left moves one way with each operand, so its extremes lie at the corners.
	return hull(binary(op, a.Low, b.Low), binary(op, a.Low, b.High), binary(op, a.High, b.Low), binary(op, a.High, b.High))
}
