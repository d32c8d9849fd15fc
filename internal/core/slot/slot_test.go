package slot

import (
	"math"
	"testing"
)

func TestShortcutsMatchTheStandardLibrary(t *testing.T) {
	for x := 1e-20; x < 100; x *= 1.003 {
		if got, want := decay(x), math.Exp(-x); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("decay(%v) = %v, want %v", x, got, want)
		}
		if got, want := Hazard(x/100), -math.Log1p(-x/100); math.Abs(got-want) > 1e-15*want {
			t.Fatalf("Hazard(%v) = %v, want %v", x/100, got, want)
		}
	}
}
