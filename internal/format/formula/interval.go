package formula

import "math"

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
		return Interval{low[f.input%inputCount], high[f.input%inputCount]}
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
	points := a.Low == a.High && b.Low == b.High
	infinite := math.IsInf(max(-a.Low, a.High, -b.Low, b.High), 1)
	overlap := a.Low <= b.High && b.Low <= a.High
	switch {
	case op == opAnd || op == opOr:
		return logicalBounds(op, a, b)
	case points:
	case (op == opEqual || op == opDiffer) && overlap:
		return Interval{0, 1}
	case op == opMod && b.Low > 0 && !infinite:
		return Interval{0, b.High}
	case op == opMod,
		op == opDiv && b.hasZero(),
		op == opMul && infinite,
		op == opPow && (a.Low < 0 || a.Low == 0 && b.Low <= 0):
		return unknown
	}
	// What is left moves one way with each operand, so its extremes lie at the corners.
	return hull(
		binary(op, a.Low, b.Low), binary(op, a.Low, b.High),
		binary(op, a.High, b.Low), binary(op, a.High, b.High),
	)
}

func logicalBounds(op operation, a, b Interval) Interval {
	aTrue, bTrue := !a.hasZero(), !b.hasZero()
	aFalse, bFalse := a == Interval{}, b == Interval{}
	switch {
	case op == opAnd && aTrue && bTrue, op == opOr && (aTrue || bTrue):
		return Interval{1, 1}
	case op == opAnd && (aFalse || bFalse), op == opOr && aFalse && bFalse:
		return Interval{}
	}
	return Interval{0, 1}
}
