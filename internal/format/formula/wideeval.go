package formula

import (
	"cmp"
	"math"
)

// EvalWide computes the formula in wide numbers. Each step that a float64 can hold has the same
// bits as in Quick.
func (f *Formula) EvalWide(in *WideInputs) Wide {
	switch f.op {
	case opConstant:
		return f.constant
	case opInput:
		return in[f.input%inputCount]
	}
	a := f.parts[0].EvalWide(in)
	switch {
	case a.isNaN():
		return a
	case f.op >= opFloor:
		return wideUnary(f.op, a)
	case f.op >= opAdd:
		return wideBinary(f.op, a, f.parts[1].EvalWide(in))
	case f.op == opChoose && a.Mantissa != 0:
		return f.parts[1].EvalWide(in)
	case f.op == opChoose:
		return f.parts[2].EvalWide(in)
	case (a.Mantissa != 0) == (f.op == opOr):
		return Widen(truth(a.Mantissa != 0))
	}
	return wideBinary(opDiffer, f.parts[1].EvalWide(in), Wide{})
}

// Drifted is min(a + by, limit).
func (a Wide) Drifted(by, limit float64) Wide {
	return wideBinary(opMin, wideBinary(opAdd, a, Widen(by)), Widen(limit))
}

func wideUnary(op operation, a Wide) Wide {
	if a.Exponent == 0 {
		x := unary(op, a.Mantissa)
		if op == opExp && !isNormal(x) && !a.isInf() {
			return exponential(a.Mantissa)
		}
		return Wide{Mantissa: x, Pole: math.IsInf(x, 0) && (a.Pole || !a.isInf())}
	}
	switch {
	case op == opAbs:
		a.Mantissa = math.Abs(a.Mantissa)
		return a
	case op == opExp:
		return exponential(a.standIn())
	case (op == opFloor || op == opCeil) && a.huge():
		return a
	case op == opFloor, op == opCeil, a.Mantissa < 0, op == opLg && a.tiny():
		return Widen(unary(op, a.standIn()))
	case op == opSqrt:
		return squareRoot(a)
	case a.Beyond:
		return lost
	case op == opLn:
		return Widen(math.Log(a.Mantissa) + float64(float64(a.Exponent)*math.Ln2))
	}
	return Widen(math.Log2(a.Mantissa) + float64(a.Exponent))
}

func squareRoot(a Wide) Wide {
	odd := a.Exponent & 1
	root := scaled(math.Sqrt(a.Mantissa*float64(1+odd)), a.Exponent>>1)
	if a.Beyond {
		return root.asBound(a.huge())
	}
	return root
}

func wideBinary(op operation, a, b Wide) Wide {
	switch {
	case a.isNaN():
		return a
	case b.isNaN():
		return b
	case op >= opMin:
		return ordered(op, a, b)
	case op == opMod && (a.Exponent != 0 || b.Exponent != 0):
		return wideModulo(a, b)
	case op == opAdd && b.Mantissa == 0 && a.Exponent != 0, op == opSub && b.Mantissa == 0:
		return a
	case op == opAdd && a.Mantissa == 0 && b.Exponent != 0:
		return b
	case op == opSub && a.Mantissa == 0 && b.Exponent != 0:
		return b.negated()
	case a.special() || b.special() || op == opMod:
		x := Widen(binary(op, a.standIn(), b.standIn()))
		written := a.isInf() && !a.Pole || b.isInf() && !b.Pole
		x.Pole = x.isInf() && !written
		return x
	case a.Exponent == 0 && b.Exponent == 0:
		if x := binary(op, a.Mantissa, b.Mantissa); isNormal(x) {
			return Wide{Mantissa: x}
		}
	}
	switch op {
	case opAdd:
		return sum(a, b)
	case opSub:
		return sum(a, b.negated())
	case opPow:
		return power(a, b)
	}
	return product(op, a, b)
}

// sum adds finite numbers other than 0.
func sum(a, b Wide) Wide {
	x, i := a.split()
	y, j := b.split()
	if i < j {
		return sum(b, a)
	}
	// A term that is only bounded may be much larger, or much smaller, than it looks.
	mayCatchUp := a.Beyond && a.tiny() || b.Beyond && b.huge()
	if i-j > absorbed && !mayCatchUp {
		return a
	}
	total := scaled(x+math.Ldexp(y, int(max(j-i, -2*absorbed))), i)
	switch {
	case !a.Beyond && !b.Beyond:
		return total
	case (x < 0) != (y < 0):
		return lost
	}
	return total.asBound(a.huge())
}

// product multiplies or divides finite numbers other than 0.
func product(op operation, a, b Wide) Wide {
	x, i := a.split()
	y, j := b.split()
	if op == opDiv {
		j = -j
	}
	result := scaled(binary(op, x, y), i+j)
	switch {
	case a.Beyond && b.Beyond && (i > 0) != (j > 0):
		return lost
	case a.Beyond:
		return result.asBound(i > 0)
	case b.Beyond:
		return result.asBound(j > 0)
	}
	return result
}

// wideModulo gives up where the remainder would depend on digits that were rounded away.
func wideModulo(a, b Wide) Wide {
	if a.isInf() || b.Mantissa == 0 {
		return Widen(math.NaN())
	}
	order, known := compareSizes(a, b)
	switch {
	case a.Mantissa == 0:
		return a
	case !known:
		return lost
	case order < 0 && (a.Mantissa < 0) == (b.Mantissa < 0):
		return a
	case order < 0:
		return wideBinary(opAdd, a, b)
	}
	x, i := a.split()
	y, j := b.split()
	const digits = 53
	if a.Beyond || b.Beyond || i-j >= digits {
		return lost
	}
	return scaled(modulo(math.Ldexp(x, int(i-j)), y), j)
}

// ordered computes min, max and the comparisons.
func ordered(op operation, a, b Wide) Wide {
	order := cmp.Compare(a.Mantissa, b.Mantissa)
	known := true
	if (a.Exponent != 0 || b.Exponent != 0) && math.Signbit(a.Mantissa) == math.Signbit(b.Mantissa) {
		order, known = compareSizes(a, b)
		if math.Signbit(a.Mantissa) {
			order = -order
		}
	}
	switch {
	case op != opMin && op != opMax && !known:
		return lost
	case op != opMin && op != opMax:
		return Widen(binary(op, float64(order), 0))
	case order == 0 && a.Exponent == 0:
		return Wide{Mantissa: binary(op, a.Mantissa, b.Mantissa), Pole: a.Pole && b.Pole} // 0 and -0 differ here
	}
	chosen := b
	if (order < 0) == (op == opMin) {
		chosen = a
	}
	if !known {
		return chosen.asBound(chosen.huge())
	}
	return chosen
}

// compareSizes orders two absolute values, and says whether bounds leave that order certain.
func compareSizes(a, b Wide) (order int, known bool) {
	if a.special() || b.special() {
		return cmp.Compare(math.Abs(a.standIn()), math.Abs(b.standIn())), true
	}
	x, i := a.split()
	y, j := b.split()
	order = cmp.Or(cmp.Compare(i, j), cmp.Compare(math.Abs(x), math.Abs(y)))
	aMayCross := a.Beyond && order != cmp.Compare(i, 0)
	bMayCross := b.Beyond && -order != cmp.Compare(j, 0)
	return order, !aMayCross && !bMayCross
}
