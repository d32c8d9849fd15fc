package job

import (
	"fmt"
	"os"
	"runtime"
	"syscall"

	"github.com/dustin/go-humanize"
)

// processLimits is what ulimit -v and ulimit -d leave. Both count what is mapped, used or not.
func processLimits() (limits []memoryLimit) {
	// With the C library a thread maps a stack, and reserves an arena for malloc.
	const stack, arena = 8 * humanize.MiByte, 64 * humanize.MiByte
	all, data := mapped()
	for _, kind := range []struct {
		resource         int
		flag             string
		taken, perThread uint64
	}{
		{syscall.RLIMIT_AS, "-v", all, stack + arena},
		{syscall.RLIMIT_DATA, "-d", data, stack},
	} {
		var limit syscall.Rlimit
		if err := syscall.Getrlimit(kind.resource, &limit); err != nil || limit.Cur > humanize.EiByte {
			continue
		}
		source := fmt.Sprintf("ulimit %s %d", kind.flag, limit.Cur/humanize.KiByte)
		limits = append(limits, memoryLimit{heapWithin(limit.Cur, kind.taken, kind.perThread), source})
	}
	return limits
}

// heapWithin is the heap that is safe under a limit on mappings, of which some are taken.
func heapWithin(limit, taken, perThread uint64) int64 {
	const spareThreads, least = 2, 8 * humanize.MiByte
	room := limit - min(taken, limit)
	threads := uint64(runtime.GOMAXPROCS(0) + spareThreads)
	room -= min(threads*perThread, room/2)
	// The runtime never unmaps, and a slice that doubles does not fit the holes that it left behind.
	return int64(max(room/2, least))
}

// mapped is the size of all mappings of this process, and of the writable ones.
func mapped() (all, data uint64) {
	const usualAll, usualData = 1700 * humanize.MiByte, 150 * humanize.MiByte
	pages, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return usualAll, usualData
	}
	var other uint64
	if _, err := fmt.Sscan(string(pages), &all, &other, &other, &other, &other, &data); err != nil {
		return usualAll, usualData
	}
	page := uint64(os.Getpagesize())
	return all * page, data * page
}
