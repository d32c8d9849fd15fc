package cli

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/format/names"
)

func parseSize(text string) (int64, error) {
	size, err := humanize.ParseBytes(text)
	if err != nil || size < 1<<10 || size > 1<<60 || strings.Contains(text, ",") {
		return 0, fmt.Errorf("%q is not a size of 1KiB or more; write it like 500MiB or 8GiB", names.Clip(text))
	}
	return int64(size), nil
}

func addMaxMemory(cmd *cobra.Command, target *int64) {
	cmd.Flags().Var(parsed[int64]{target, "size", parseSize}, "max-memory", "refuse an exact computation that needs more (default 4GiB)")
}

// machineMemory is what this machine or container can spare.
var machineMemory = sync.OnceValue(func() int64 {
	least := uint64(1 << 60)
	for _, provider := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if available, err := provider(); err == nil && available > 0 {
			least = min(least, available)
		}
	}
	return int64(least) / 4 * 3
})

// limitHeap tells the collector, which would otherwise let garbage double the heap.
func limitHeap(bytes int64) { debug.SetMemoryLimit(max(bytes, 64<<20)) }

// inSweep marks the context of a command that shares its process with others.
type inSweep struct{}

// usableMemory is the user's limit, or less where the machine cannot give that much.
func usableMemory(ctx context.Context, requested int64) int64 {
	limit := min(cmp.Or(requested, exact.DefaultMaxMemory), machineMemory())
	if ctx.Value(inSweep{}) == nil {
		limitHeap(limit)
	}
	return limit
}
