package formula

import (
	"slices"
	"strings"
	"testing"
)

func TestAmbiguousReadingsAreNamed(t *testing.T) {
	scope := Scope{"a": Input(0), "b": Input(1), "ç": Input(2)}
	for _, c := range []struct{ text, read, other string }{
		{"!a * b", "!(a * b)", "(!a) * b"},
		{"NOT (a - ç) / -b", "not ((a - ç) / -b)", "(not (a - ç)) / -b"},
		{"!min(a, b)^ç", "!(min(a, b)^ç)", "(!min(a, b)) ^ç"},
		{"not a + b", "(not a) + b", "not (a + b)"},
		{"not a - 1 < b", "(not a) - 1 < b", "not (a - 1 < b)"},
		{"a == b == ç", "(a == b) == ç", "a == b and b == ç"},
		{"a != b < ç", "(a != b) < ç", "a != b and b < ç"},
		{"0 < a < b == ç", "(0 < a and a < b) == ç", "0 < a and a < b and b == ç"},
		{"a < b > ç", "a < b and b > ç", "(a < b) > ç"},
	} {
		want := []string{reading(prepare(c.text), c.read, c.other)}
		for _, around := range []string{"@", "1 + (@)", "max(ç, @)", "a ? @ : b", "b or @ and a"} {
			if got := Readings(strings.Replace(around, "@", c.text, 1)); !slices.Equal(got, want) {
				t.Errorf("%s in %s: %q, want %q", c.text, around, got, want)
			}
		}
		values := func(text string) (all []float64) {
			f, err := Parse(text, scope)
			if err != nil {
				t.Fatal(err)
			}
			for i := range 64 {
				all = append(all, truth(f.Quick(&Inputs{float64(i % 4), float64(i / 4 % 4), float64(i / 16)}) > 0))
			}
			return all
		}
		if !slices.Equal(values(c.text), values(c.read)) || slices.Equal(values(c.text), values(c.other)) {
			t.Errorf("%s is not computed as %s alone", c.text, c.read)
		}
		if got := slices.Concat(Readings(c.read), Readings(c.other)); got != nil {
			t.Errorf("the advice for %s is ambiguous too: %q", c.text, got)
		}
	}
}

func TestPlainReadings(t *testing.T) {
	for text, want := range map[string]float64{
		"(not 0) == 1": 1, "((!3)) < 1": 1, "1 == not 0": 1, "!0 + 2": 3, "2 * !0": 2, "not 0 and 1": 1,
		"0 < 1 <= 2": 1, "-2^2": -4, "1?.5:1": 0.5, "not -1": 0, "not 1 ? 2 : 3": 3,
		"floor(100*1.15)": 115, "ceil(100*1.1)": 110, "floor(-100*1.1)": -110, "floor(114.9999)": 114,
		"ceil(1e-20)": 1,
	} {
		if got, err := Evaluate(text, nil); got != want || err != nil || Readings(text) != nil {
			t.Errorf("%s = %v, %v, %q; want %v", text, got, err, Readings(text), want)
		}
	}
	for _, text := range []string{"not 1 == 2", "(not 1 == 2)", "not (1) == 2"} {
		if _, err := Evaluate(text, nil); err == nil || !strings.Contains(err.Error(), ") == 2") {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestFormulasAtTheLimits(t *testing.T) {
	scope := Scope{"x": Input(0), "sum": Input(0)}
	for range maxSize {
		scope["sum"] = combine(opAdd, [3]*Formula{scope["sum"], Input(0)})
	}
	for atLimit, beyond := range map[string]string{
		"sum": "sum + 1",
		strings.Repeat("x·", maxText/2-1) + "x ":                                   strings.Repeat("x·", maxText/2) + "x",
		strings.Repeat("(", maxText/2-1) + "10" + strings.Repeat(")", maxText/2-1): strings.Repeat("-", maxText) + "1",
	} {
		if _, err := Parse(atLimit, scope); err != nil {
			t.Error(err)
		}
		if _, err := Parse(beyond, scope); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.20s: %v", beyond, err)
		}
	}
	if size := scope["sum"].size; size != maxSize {
		t.Errorf("%d additions count as %d operations", maxSize, size)
	}
}
