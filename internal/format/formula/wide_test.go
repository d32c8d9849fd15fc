package formula

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func mustParse(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := Parse(text, Scope{"x": Input(0), "y": Input(1)})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestValuesBeyondTheRangeOfFloats(t *testing.T) {
	nan := math.NaN()
	for text, want := range map[string]float64{
		"(1 + 2^x)/(1 + 4*2^x)":                    0.25,
		"min(2^x, 4) + max(-(3^x), -1)":            3,
		"log2(2^x) - ln(exp(-x)) + lg(2^-x)":       10001,
		"exp(x)/(exp(x) + exp(x))":                 0.5,
		"3^(x*1e11 + 1)/3^(x*1e11)":                3,
		"(10^x)^(1/x) + sqrt(2*4^x)/2^x":           10 + math.Sqrt2,
		"2^(x + 0.5)/2^x":                          math.Sqrt2,
		"exp(x*1e9 + 1)/exp(x*1e9)":                math.E,
		"(-2)^(x + 1)/2^x":                         -2,
		"0*2^x + (2^-x > 0) + (2^x < inf)":         2,
		"ceil(2^-x) + floor(-(2^-x)) + (2^-x?5:6)": 5,
		"(7*2^x % (4*2^x))/2^x + 3 % 2^x":          6,
		"1e-400*1e400 + 2.5e-320*1E+320 + 0e-999":  3.5,
		"min(2^2^x, 4) + exp(-exp(x)) + 1/2^2^x":   4,
		"(2^2^x > 2^x) + (2^2^x/2 + 1 > 7)":        2,
		"min(1, 1/(x - x))":                        1,
		"2^2^x/2^2^x":                              nan,
		"2^2^x < 3^2^x":                            nan,
		"log2(2^2^x)":                              nan,
		"(2^2^x)^(2^-x)":                           nan,
		"3^x % 2":                                  nan,
	} {
		got := mustParse(t, text).EvalWide(&WideInputs{Widen(5000)}).Float()
		if math.Abs(got-want) > 1e-12*math.Abs(want) || math.IsNaN(got) != math.IsNaN(want) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func (a Wide) big() *big.Float {
	return new(big.Float).SetMantExp(big.NewFloat(a.Mantissa), int(a.Exponent))
}

// drawWide favours the exponents at the ends of the ordinary range.
func drawWide(r *rand.Rand) Wide {
	around := []int64{0, 512, -512, 1024, -1021, -1074, 5000, -5000}
	return scaled(r.NormFloat64(), around[r.IntN(len(around))]+r.Int64N(7)-3)
}

func TestWideArithmeticRoundsAsMathBig(t *testing.T) {
	cube := func(z, x *big.Float) *big.Float {
		exact := new(big.Float).SetPrec(200).Mul(x, x)
		return z.Mul(exact, x)
	}
	for text, twin := range map[string]func(z, x, y *big.Float) *big.Float{
		"x + y":        (*big.Float).Add,
		"x - y":        (*big.Float).Sub,
		"x * y":        (*big.Float).Mul,
		"x / y":        (*big.Float).Quo,
		"x < y":        func(z, x, y *big.Float) *big.Float { return z.SetFloat64(truth(x.Cmp(y) < 0)) },
		"sqrt(abs(x))": func(z, x, _ *big.Float) *big.Float { return z.Set(z.Copy(x).SetPrec(200).Sqrt(z.Abs(z))) },
		"(x*2^9000)^3": func(z, x, _ *big.Float) *big.Float { return cube(z, new(big.Float).SetMantExp(x, 9000)) },
	} {
		f := mustParse(t, text)
		r := rand.New(rand.NewPCG(1, 2))
		for range 5000 {
			x, y := drawWide(r), drawWide(r)
			got := f.EvalWide(&WideInputs{x, y})
			want := twin(new(big.Float).SetPrec(53), x.big(), y.big()).SetPrec(53)
			if got.big().Cmp(want) != 0 || got != scaled(got.split()) {
				t.Fatalf("%s at %v and %v is %#v, want %s", text, x, y, got, want.Text('p', 0))
			}
		}
	}
}

func drawText(r *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"x", "y", "x", "y", "2", "0.5", "900", "0", "(-3)", "inf", "1e300"}
		return leaves[r.IntN(len(leaves))]
	}
	forms := strings.Fields("(@/@) (@+@) (@-@) (@*@) (@%@) (@^@) min(@,@) max(@,@) (@<@) (@>=@) (@==@) (@!=@) " +
		"(@&&@) (@||@) ((@)?(@):(@)) abs(@) floor(@) ceil(@) sqrt(@) exp(@) ln(@) log2(@) lg(@)")
	form := forms[r.IntN(len(forms))]
	for strings.Contains(form, "@") {
		form = strings.Replace(form, "@", drawText(r, r.IntN(depth)), 1)
	}
	return form
}

// plain is the formula in float64, with no look at the range.
func (f *Formula) plain(in *Inputs) float64 {
	switch {
	case f.op == opConstant:
		return f.value
	case f.op == opInput:
		return in[f.input]
	case f.op >= opFloor:
		return unary(f.op, f.parts[0].plain(in))
	}
	a, b := f.parts[0].plain(in), f.parts[1].plain(in)
	switch {
	case f.op >= opAdd:
		return binary(f.op, a, b)
	case f.op == opAnd:
		return truth(a != 0 && b != 0)
	case f.op == opOr:
		return truth(a != 0 || b != 0)
	case a != 0:
		return b
	}
	return f.parts[2].plain(in)
}

func TestQuickAndWideAndBoundsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	values := []float64{0, 1, -2, 0.3, 700, -720, 1100, 1e200, 1e-200, math.Inf(1)}
	quick, wide := 0, 0
	for range 5000 {
		text := drawText(r, 4)
		f := mustParse(t, text)
		for range 20 {
			in := Inputs{values[r.IntN(len(values))], values[r.IntN(len(values))]}
			got := f.Quick(&in)
			right := f.EvalWide(&WideInputs{Widen(in[0]), Widen(in[1])})
			if !math.IsNaN(got) {
				quick++
				if math.Float64bits(got) != math.Float64bits(f.plain(&in)) || Widen(got) != right {
					t.Fatalf("%s at %v: quick %v, plain %v, wide %#v", text, in[:2], got, f.plain(&in), right)
				}
			} else if !right.isNaN() {
				wide++
			}
			high := Inputs{in[0] + float64(r.IntN(2)*500), in[1]}
			bounds := f.Bounds(&in, &high)
			x := right.Float()
			if slack := 1e-12 * math.Abs(x); x+slack < bounds.Low || x-slack > bounds.High {
				t.Fatalf("%s at %v is %v, outside %v", text, in[:2], right, bounds)
			}
		}
	}
	if quick < 10_000 || wide < 1000 {
		t.Errorf("only %d quick and %d wide cases", quick, wide)
	}
}
