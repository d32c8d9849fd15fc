//go:build !purego

package exact

import "golang.org/x/sys/cpu"

// Each returns the number of leading elements that it has done. Every slice must be at least as long as the first.

//go:noescape
func blendAVX2(sum []float64, reward float64, terms []term) int

//go:noescape
func improveAVX2(best, options []float64, reward float64, terms []term, option, margin float64) int

//go:noescape
func sameForAVX2(options []float64, current float64) int

func blendFast(sum []float64, reward float64, terms []term) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return blendAVX2(sum, reward, terms)
}

func improveFast(best, options []float64, reward float64, terms []term, option float64) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return improveAVX2(best, options, reward, terms, option, clearly)
}

func sameForFast(options []float64, current float64) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return sameForAVX2(options, current)
}
