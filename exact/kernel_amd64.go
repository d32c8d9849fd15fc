//go:build !purego

package exact

import "golang.org/x/sys/cpu"

// chooseAVX2 checks no bounds: options, and values from each term on, must be as long as best.
//
//go:noescape
func chooseAVX2(best []float64, options []uint8, values []float64, m *menu, margin float64)

// chooseAVX512 is chooseAVX2 for a length that 64 divides.
//
//go:noescape
func chooseAVX512(best []float64, options []uint8, values []float64, m *menu, margin float64)

var (
	hasAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW
)

func choose(best []float64, options []uint8, values []float64, m *menu) {
	if !hasAVX2 {
		choosePlain(best, options, values, m)
		return
	}
	done := 0
	if hasAVX512 && len(best) >= 64 {
		done = len(best) &^ 63
		chooseAVX512(best[:done], options, values, m, clearly)
	}
	chooseAVX2(best[done:], options[done:], values[done:], m, clearly)
}
