//go:build !purego

package exact

import "golang.org/x/sys/cpu"

// chooseAVX2 checks no bounds: options, and values from each term on, must be as long as best.
//
//go:noescape
func chooseAVX2(best []float64, options []uint8, values []float64, m *menu, margin float64)

func choose(best []float64, options []uint8, values []float64, m *menu) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		chooseAVX2(best, options, values, m, clearly)
	} else {
		choosePlain(best, options, values, m)
	}
}
