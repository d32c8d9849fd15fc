package sweep

import (
	"runtime"
	"slices"
	"testing"

	"github.com/jamhunt/jamhunt/internal/job"
	"github.com/jamhunt/jamhunt/internal/job/input"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestEveryPlanKeyOfACommandHasItsPlaceInTheOrder(t *testing.T) {
	for _, c := range commands {
		for _, in := range c.request().Bind() {
			hasPlace := slices.ContainsFunc(input.InPlans(), func(s input.Spec) bool { return s.PlanKey == in.PlanKey })
			if in.PlanKey != "" && !hasPlace {
				t.Errorf("%s of %s is missing from input.InPlans", in.PlanKey, c.name)
			}
		}
	}
}

func runPlan(t *testing.T, text string) (Store, []Cell) {
	cells := kit.Must(load(t, text))
	store := kit.Must(Open(t.TempDir()))
	kit.Must(runner{Store: store, together: 2, workers: 1, progress: func(float64) {}}.run(t.Context(), cells))
	return store, cells
}

func TestACellKeepsItsStatusAndItsError(t *testing.T) {
	store, cells := runPlan(t, "command: hunt\nprotocol: beb\nn: 2\nd: 20\nconstant: [4, 0]\neffort: 0.001")
	if violated := kit.Must(store.Look(cells[0])); violated.Status != Done || violated.Exit != job.Violated {
		t.Errorf("a violated claim is stored as %+v", violated)
	}
	failed := kit.Must(store.Look(cells[1]))
	if failed.Status != Failed || failed.Exit != job.BadInput || failed.Error != "--constant: must be above 0, not 0" {
		t.Errorf("a bad input is stored as %+v", failed)
	}
}

func TestFinishedCellsHoldNoMemory(t *testing.T) {
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := heap()
	runPlan(t, "command: simulate\nn: 1\nruns: 1\nseed: {from: 1, to: 200, step: 1}")
	if kept := heap() - before; kept > 2<<20 {
		t.Errorf("200 cells keep %d bytes", kept)
	}
}

func TestMoreMemoryComputesACellAgainThatLessCutShort(t *testing.T) {
	cells := kit.Must(load(t, "command: exact\nprotocol: beb\nn: 3"))
	store := kit.Must(Open(t.TempDir()))
	machine := job.MachineMemory
	t.Cleanup(func() {
		job.MachineMemory = machine
		job.LimitHeap(machine())
	})
	runWith := func(memory int64) (computed int) {
		job.MachineMemory = func() int64 { return memory }
		return kit.Must(runner{Store: store, together: 1, workers: 1, progress: func(float64) {}}.run(t.Context(), cells))
	}
	const little = 1 << 20
	runWith(little)
	if record := kit.Must(store.Look(cells[0])); record.Status != Done || record.ShortOfMemory != little {
		t.Fatalf("the cell was not cut short: %v, %v", record.Status, record.Error)
	}
	if runWith(little) != 0 {
		t.Error("the same memory computes the cell again")
	}
	if runWith(2*little) != 1 {
		t.Error("more memory does not compute the cell again")
	}
}
