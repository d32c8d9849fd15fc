package formula

import (
	"math"
	"strings"
)

type operation uint8

// The order matters: the operations from opAdd on take two numbers, and those from opFloor on take one.
// Those from opMin to opSqrt cannot leave the range of a float64.
const (
	opConstant operation = iota
	opInput
	opChoose
	opAnd
	opOr
	opAdd
	opSub
	opMul
	opDiv
	opMod
	opPow
	opMin
	opMax
	opLess
	opAtMost
	opEqual
	opDiffer
	opFloor
	opCeil
	opAbs
	opSqrt
	opExp
	opLn
	opLog2
	opLg
)

// inputCount is a power of two, so that an index modulo it costs less than a bounds check.
const inputCount = 16

// Inputs holds the values that change between evaluations.
type Inputs [inputCount]float64

// Formula is a compiled formula. True is 1 and false is 0. A NaN is never swallowed: a comparison
// or a choice that depends on one is NaN too.
type Formula struct {
	op    operation
	input uint8
	// size counts the operations.
	size int
	// value is a constant's value, or NaN where a float64 cannot hold it.
	value    float64
	parts    [3]*Formula
	constant Wide
}

// Constant is the formula with a fixed value.
func Constant(value float64) *Formula { return wideConstant(Widen(value)) }

func wideConstant(value Wide) *Formula {
	value.Pole = false // a fixed 1/0 is a way to write inf
	f := &Formula{op: opConstant, value: value.Mantissa, constant: value}
	if value.Exponent != 0 {
		f.value = math.NaN()
	}
	return f
}

// Input is the formula that reads Inputs[i].
func Input(i int) *Formula { return &Formula{op: opInput, input: uint8(i)} }

// combine builds an operation, and works out at once what does not depend on the inputs.
func combine(op operation, parts [3]*Formula) *Formula {
	f := &Formula{op: op, parts: parts, size: 1}
	fixed := true
	for _, part := range parts {
		if part != nil {
			f.size += part.size
			fixed = fixed && part.op == opConstant
		}
	}
	first := parts[0]
	known := first.op == opConstant && !math.IsNaN(first.value)
	switch {
	case fixed, known && (op == opAnd && first.value == 0 || op == opOr && first.value != 0):
		return wideConstant(f.EvalWide(&WideInputs{}))
	case known && op == opChoose && first.value != 0:
		return parts[1]
	case known && op == opChoose:
		return parts[2]
	}
	return f
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Quick computes the formula in float64. It returns NaN as soon as a step overflows, underflows or
// divides by 0, and EvalWide then has the answer. It walks the tree, because closures would move the
// inputs to the heap on every call.
func (f *Formula) Quick(in *Inputs) float64 {
	switch f.op {
	case opConstant:
		return f.value
	case opInput:
		return in[f.input%inputCount]
	}
	// Most operands are leaves, and reading them here spares a call.
	first := f.parts[0]
	a := first.value
	if first.op == opInput {
		a = in[first.input%inputCount]
	} else if first.op != opConstant {
		a = first.Quick(in)
	}
	var b, x float64
	switch {
	case f.op >= opFloor:
		x = unary(f.op, a)
	case f.op >= opAdd:
		second := f.parts[1]
		b = second.value
		if second.op == opInput {
			b = in[second.input%inputCount]
		} else if second.op != opConstant {
			b = second.Quick(in)
		}
		x = binary(f.op, a, b)
	case math.IsNaN(a):
		return a
	case f.op == opChoose && a != 0:
		return f.parts[1].Quick(in)
	case f.op == opChoose:
		return f.parts[2].Quick(in)
	case (a != 0) == (f.op == opOr):
		return truth(a != 0)
	default:
		return binary(opDiffer, f.parts[1].Quick(in), 0)
	}
	if f.op >= opMin && f.op <= opSqrt || isNormal(x) || isExact(f.op, a, b, x) {
		return x
	}
	return math.NaN()
}

// isNormal reports whether a number is finite, and far enough from 0 to have all its 53 bits.
func isNormal(x float64) bool {
	const mantissaBits, allOnes = 52, 0x7ff
	return math.Float64bits(x)>>mantissaBits&allOnes-1 < allOnes-1
}

// isExact reports whether a result that is not normal is a true 0, or follows from an infinite operand.
func isExact(op operation, a, b, x float64) bool {
	switch {
	case x == 0 && op == opMul && b == 0, x == 0 && op != opExp && a == 0:
		return true
	case x == 0 && op != opMul && op != opDiv && op != opPow && op != opExp:
		return true
	}
	return math.IsInf(a, 0) || math.IsInf(b, 0)
}

func unary(op operation, a float64) float64 {
	switch op {
	case opFloor:
		return math.Floor(a)
	case opCeil:
		return math.Ceil(a)
	case opAbs:
		return math.Abs(a)
	case opSqrt:
		return math.Sqrt(a)
	case opExp:
		return math.Exp(a)
	case opLn:
		return math.Log(a)
	case opLog2:
		return math.Log2(a)
	}
	return max(1, math.Log2(a))
}

func binary(op operation, a, b float64) float64 {
	switch op {
	case opAdd:
		return a + b
	case opSub:
		return a - b
	case opMul:
		return a * b
	case opDiv:
		return a / b
	case opMod:
		return modulo(a, b)
	case opMin:
		return min(a, b)
	case opMax:
		return max(a, b)
	}
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	switch op {
	case opPow:
		return math.Pow(a, b)
	case opLess:
		return truth(a < b)
	case opAtMost:
		return truth(a <= b)
	case opEqual:
		return truth(a == b)
	}
	return truth(a != b)
}

// modulo takes the sign of b, as in mathematics.
func modulo(a, b float64) float64 {
	const exactlyWhole = 1 << 53
	i, j := int64(a), int64(b)
	if a >= 0 && b > 0 && a < exactlyWhole && b < exactlyWhole && float64(i) == a && float64(j) == b {
		return float64(i % j)
	}
	remainder := math.Mod(a, b)
	if remainder != 0 && (remainder < 0) != (b < 0) {
		return remainder + b
	}
	return remainder
}

// Evaluate is the value of a formula over named numbers. In it, floor(100*1.15) is 115.
func Evaluate(text string, values map[string]float64) (float64, error) {
	scope := Scope{}
	for name, value := range values {
		scope[name] = Constant(value)
	}
	f, err := compiler{Scope: scope, forgivesRounding: true}.compile(text)
	if err != nil {
		return 0, err
	}
	return f.EvalWide(&WideInputs{}).Float(), nil
}

// Shape returns a formula in n and d as it is, or says what is wrong with it.
func Shape(text string) (string, error) {
	_, err := Evaluate(text, map[string]float64{"n": 1, "d": 1})
	return strings.TrimSpace(text), err
}
