//go:build !linux

package job

// processLimits is empty: Windows has no ulimit, and macOS does not hold the heap to it.
func processLimits() []memoryLimit { return nil }
