package sweep

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/job"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// mockPrelude starts each mock program: it logs the call, and fails while the controller is away.
const mockPrelude = `#!/bin/sh
cd "${0%/*}"
echo "${0##*/} $*" >>calls
[ -e away ] && echo 'Unable to contact slurm controller (connect failure)' >&2 && exit 1
cluster=$SLURM_CLUSTERS
for arg; do
	case $arg in
	--clusters=*) cluster=${arg#*=} ;;
	--job-name=*) name=${arg#*=} ;;
	--quiet | -Q) quiet=1 ;;
	--wait | -W) SBATCH_WAIT=1 ;;
	esac
done
[ -e job ] && read -r known home <job
`

// mockPrograms hold one job, 41. The files tasks and accounts have a line for each of its tasks.
var mockPrograms = map[string]string{
	"scontrol": `echo 'MaxArraySize = 1001'`,
	"sbatch": `[ -e refusal ] && cat refusal >&2 && exit 1
[ "$SBATCH_WAIT" ] && echo 'would block' >&2 && exit 1
cluster=${cluster:-$SBATCH_CLUSTERS}
echo "$name $cluster" >job
[ -e lost ] && echo 'Socket timed out on send/recv operation' >&2 && exit 1
[ -e banner ] && cat banner
[ "$quiet" ] || echo "41${cluster:+;$cluster}"`,
	"squeue": `[ "$cluster" ] && echo "CLUSTER: $cluster"
if [ "$known" ] && [ "$cluster" = "$home" ] && [ -s tasks ]; then
	[ "$SQUEUE_PARTITION" ] || while read -r line; do echo "$known|41|$line"; done <tasks
else
	case $* in *--jobs=*) echo 'slurm_load_jobs error: Invalid job id specified' >&2 && exit 1 ;; esac
fi
exit 0`,
	"sacct": `[ ! -e accounts ] && echo 'Slurm accounting storage is disabled' >&2 && exit 1
while read -r line; do echo "$known|41_$line"; done <accounts`,
}

// mockCluster is a sweep of two cells beside mock programs. It is its own clock.
type mockCluster struct {
	*Slurm
	t       *testing.T
	bin     string
	cells   []Cell
	elapsed time.Duration
	// events happen once that much time has passed.
	events map[time.Duration]func()
}

func newMockCluster(t *testing.T) *mockCluster {
	if runtime.GOOS == "windows" {
		t.Skip("the mocks are shell scripts")
	}
	m := &mockCluster{t: t, bin: t.TempDir(), events: map[time.Duration]func(){}}
	m.Slurm = &Slurm{Store: kit.Must(Open(t.TempDir())), clock: m}
	m.cells = kit.Must(load(t, "command: simulate\nn: [1, 2]\nruns: 1"))
	for name, body := range mockPrograms {
		kit.Must(0, os.WriteFile(filepath.Join(m.bin, name), []byte(mockPrelude+body+"\n"), 0o755))
	}
	t.Setenv("PATH", m.bin+":"+os.Getenv("PATH"))
	m.set("tasks", "0|PENDING|Priority\n1|RUNNING|None\n")
	return m
}

func (m *mockCluster) now() time.Time { return time.Time{}.Add(m.elapsed) }

func (m *mockCluster) sleep(_ context.Context, pause time.Duration) error {
	m.elapsed += pause
	if m.elapsed > time.Hour {
		m.t.Fatal("the sweep waits for ever")
	}
	for _, at := range slices.Sorted(maps.Keys(m.events)) {
		if at <= m.elapsed {
			m.events[at]()
			delete(m.events, at)
		}
	}
	return nil
}

func (m *mockCluster) set(name, text string) {
	kit.Must(0, os.WriteFile(filepath.Join(m.bin, name), []byte(text), 0o644))
}

func (m *mockCluster) unset(name string) { kit.Must(0, os.Remove(filepath.Join(m.bin, name))) }

// calls counts the logged calls that hold some text.
func (m *mockCluster) calls(text string) int {
	log, _ := os.ReadFile(filepath.Join(m.bin, "calls"))
	return strings.Count(string(log), text)
}

func (m *mockCluster) submit() {
	m.t.Helper()
	if count, id, err := m.Submit(m.t.Context(), m.cells); count != 2 || id != "41" || err != nil {
		m.t.Fatalf("%d cells were submitted as %q: %v", count, id, err)
	}
}

func (m *mockCluster) wait() error { return m.Wait(m.t.Context(), m.cells, func(float64) {}) }

func (m *mockCluster) endTasks() { m.set("tasks", "0|COMPLETED|None\n1|COMPLETED|None\n") }

// runTasks does the nodes' work.
func (m *mockCluster) runTasks(name string) {
	for index := range 2 {
		task := Task{arguments: []string{m.path("slurm", name+".json"), fmt.Sprint(index)}}
		kit.Must(task.Run(m.t.Context(), job.Host{}))
	}
}

func (m *mockCluster) finish() {
	m.runTasks(m.jobs[0].name)
	m.endTasks()
}
