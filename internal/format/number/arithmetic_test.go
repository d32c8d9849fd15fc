package number_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func TestRealsAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]float64{
		"1/16": 0.0625, " 9 / 2 ": 4.5, "2^-10": 1.0 / 1024, "2**3": 8, "-2^2": -4, "1e-3/2": 0.0005,
		"E": math.E, "2·π": 2 * math.Pi, "1-1/4": 0.75, "1/(2*4)": 0.125, "0/3": 0, "1_000/8": 125,
	} {
		if got, err := number.Real(text); got != want || err != nil {
			t.Errorf("Real(%q) = %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1/n": `depend on "n"`, "1/0": "divides by 0", "1,5/2": "comma", "1/010": "octal", "1-5": "range",
		"1/2/2024": "date", "100*1.15": "could be 115", "2^-2000": "beyond", "1e-400*2": "beyond",
		"(-1)^0.5": "undefined", "1/2e": "write it", "1 1/2": "write it", "(1": "write it", "1//2": "write it",
		"": "write it", "0x10": "write it", "inf": "not a number", "50%": "write it", "--1": "write it",
	} {
		if _, err := number.Real(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Real(%q): %v, want %q", text, err, want)
		}
	}
}

func randomArithmetic(random *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	sign := pick("", "", "", "-")
	if depth == 0 {
		return sign + pick("0", "1", "2", "3", "10", "0.1", "1.15", "1e-3", "1e200", "1e-200", "e", "pi")
	}
	text := randomArithmetic(random, random.IntN(depth)) + pick("+", "-", "*", "/", "^") +
		randomArithmetic(random, random.IntN(depth))
	return pick(text, sign+"("+text+")")
}

// The keys of a sweep's cells are made of these values.
func TestArithmeticGivesTheBitsOfAFormula(t *testing.T) {
	const trials = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range trials {
		text := randomArithmetic(random, 3)
		got, err := number.Real(text)
		if err != nil {
			continue
		}
		compared++
		want, err := formula.Evaluate(text, nil)
		if err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s = %v, but as a formula %v, %v", text, got, want, err)
		}
	}
	if compared < trials/2 {
		t.Errorf("only %d texts were accepted", compared)
	}
}
