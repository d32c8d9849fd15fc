//go:build !amd64 || purego

package exact

func blendFast([]float64, float64, []term) int { return 0 }

func improveFast(_, _ []float64, _ float64, _ []term, _ float64) int { return 0 }

func sameForFast([]float64, float64) int { return 0 }
