//go:build !amd64 || purego

package exact

func choose(best []float64, options []uint8, values []float64, m *menu) {
	choosePlain(best, options, values, m)
}
