package job

import (
	"cmp"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"github.com/jamhunt/jamhunt/exact"
)

// MachineMemory is what this machine or container can spare, in bytes.
var MachineMemory = sync.OnceValue(func() int64 {
	least := uint64(humanize.EiByte)
	for _, provider := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		available, err := provider()
		if err == nil && available > 0 {
			least = min(least, available)
		}
	}
	return int64(least) / 4 * 3
})

// LimitHeap tells the collector, which would otherwise let garbage double the heap.
func LimitHeap(bytes int64) { debug.SetMemoryLimit(max(bytes, 64*humanize.MiByte)) }

// UsableMemory is the user's limit on an exact computation, or less where the machine cannot give that much.
func (h Host) UsableMemory(requested int64) int64 {
	limit := min(cmp.Or(requested, exact.DefaultMaxMemory), MachineMemory())
	if !h.Shared {
		LimitHeap(limit)
	}
	return limit
}
