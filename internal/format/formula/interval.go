package formula

import "math"

// Interval holds every value between Low and High. With a NaN in it, nothing is known.
type Interval struct{ Low, High float64 }

var unknown = Interval{math.NaN(), math.NaN()}

func (a Interval) known() bool   { return a.Low <= a.High }
func (a Interval) hasZero() bool { return a.Low <= 0 && a.High >= 0 }

// Join is the least interval that holds both.
func (a Interval) Join(b Interval) Interval { return Interval{min(a.Low, b.Low), max(a.High, b.High)} }

// outside encloses the numbers that overflow or underflow to x.
func outside(x float64) Interval {
	size := Interval{0, math.Abs(x) + math.SmallestNonzeroFloat64}
	if math.Abs(x) > 1 {
		size = Interval{math.MaxFloat64, math.Inf(1)}
	}
	if math.Signbit(x) {
		return Interval{-size.High, -size.Low}
	}
	return size
}

// corner encloses the true result of one operation. Those on one number ignore b.
func corner(op operation, a, b float64) Interval {
	var x float64
	if op >= opFloor {
		x = unary(op, a)
	} else {
		x = binary(op, a, b)
	}
	if isNormal(x) || math.IsNaN(x) || isExact(op, a, b, x) {
		return Interval{x, x}
	}
	return outside(x)
}

// Bounds encloses the formula's values while each input stays between its values in low and high.
func (f *Formula) Bounds(low, high *Inputs) Interval {
	switch f.op {
	case opConstant:
		return f.constant.Enclosure()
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
		return corner(f.op, a.Low, 0).Join(corner(f.op, a.High, 0))
	case f.op == opChoose && a == Interval{}:
		return f.parts[2].Bounds(low, high)
	}
	b := f.parts[1].Bounds(low, high)
	switch {
	case !b.known():
		return unknown
	case f.op == opChoose && a.hasZero():
		return b.Join(f.parts[2].Bounds(low, high))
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
		return corner(op, a.Low, b.Low)
	case (op == opEqual || op == opDiffer) && overlap:
		return Interval{0, 1}
	case op == opMod && b.Low > 0 && !infinite:
		return Interval{0, b.High}
	case op == opMod,
		op == opDiv && b.hasZero(),
		op == opMul && infinite && (a.hasZero() || b.hasZero()),
		op == opPow && (a.Low < 0 || a.Low == 0 && b.Low <= 0):
		return unknown
	}
	// What is left moves one way with each operand, so its extremes lie at the corners.
	atLow := corner(op, a.Low, b.Low)
	atHigh := corner(op, a.High, b.High)
	if a.Low == a.High || b.Low == b.High {
		return atLow.Join(atHigh)
	}
	return atLow.Join(atHigh).Join(corner(op, a.Low, b.High)).Join(corner(op, a.High, b.Low))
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
