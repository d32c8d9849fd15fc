package cli

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/internal/names"
)

func addMaxMemory(cmd *cobra.Command, target *int64) {
	cmd.Flags().Var(parsed[int64]{target, "size", func(text string) (int64, error) {
		size, err := humanize.ParseBytes(text)
		if err != nil || size < 1<<10 || size > 1<<60 || strings.Contains(text, ",") {
			return 0, fmt.Errorf("%q is not a size of 1KiB or more; write it like 500MiB or 8GiB", names.Clip(text))
		}
		return int64(size), nil
	}}, "max-memory", "refuse an exact computation that needs more (default 4GiB)")
}

// usableMemory is the user's limit, or less on a machine or in a container that cannot give that
// much. It also tells the collector, which would otherwise let garbage double the heap.
func usableMemory(requested int64) int64 {
	limit := cmp.Or(requested, exact.DefaultMaxMemory)
	for _, provider := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if available, err := provider(); err == nil && available > 0 && available < 1<<60 {
			limit = min(limit, int64(available)/4*3)
		}
	}
	debug.SetMemoryLimit(max(limit, 64<<20))
	return limit
}
