package job

import (
	"cmp"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"

	"github.com/jamhunt/jamhunt/exact"
)

// memoryLimit is what some limit leaves for a computation.
type memoryLimit struct {
	bytes int64
	// source names the limit for the user.
	source string
}

var tightestLimit = sync.OnceValue(func() memoryLimit {
	limits := []memoryLimit{
		limitFrom(memlimit.FromSystem, "the machine's memory"),
		limitFrom(memlimit.FromCgroup, "the memory limit of the container or job"),
	}
	limits = append(limits, processLimits()...)
	return slices.MinFunc(limits, func(a, b memoryLimit) int { return cmp.Compare(a.bytes, b.bytes) })
})

func limitFrom(provider memlimit.Provider, source string) memoryLimit {
	available, err := provider()
	if err != nil || available == 0 {
		available = humanize.EiByte
	}
	return memoryLimit{int64(min(available, humanize.EiByte)) / 4 * 3, source}
}

// MachineMemory is what this machine, container or process can spare, in bytes.
var MachineMemory = func() int64 { return tightestLimit().bytes }

// memoryRefusal is an error that more memory would mend.
type memoryRefusal interface {
	error
	MemoryLimit() int64
}

// nameMemoryLimit adds to a refusal for memory where its limit came from.
func nameMemoryLimit(err error) error {
	refusal, ok := errors.AsType[memoryRefusal](err)
	switch {
	case !ok || refusal.MemoryLimit() == 0:
		return err
	case refusal.MemoryLimit() < MachineMemory():
		return fmt.Errorf("%w (the limit is that of --max-memory)", err)
	}
	return fmt.Errorf("%w (the limit is what %s leaves)", err, tightestLimit().source)
}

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
