package sweep

import (
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/release"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestAJobIsSubmittedOnceAndKnownByItsID(t *testing.T) {
	for name, arrange := range map[string]func(*mockCluster){
		"SQUEUE_PARTITION":     func(m *mockCluster) { m.t.Setenv("SQUEUE_PARTITION", "other") },
		"SBATCH_WAIT":          func(m *mockCluster) { m.t.Setenv("SBATCH_WAIT", "1") },
		"SBATCH_CLUSTERS":      func(m *mockCluster) { m.t.Setenv("SBATCH_CLUSTERS", "far") },
		"SLURM_CLUSTERS":       func(m *mockCluster) { m.t.Setenv("SLURM_CLUSTERS", "far") },
		"--clusters":           func(m *mockCluster) { m.Options = []string{"--clusters=far"} },
		"--quiet and --wait":   func(m *mockCluster) { m.Options = []string{"--quiet", "-W"} },
		"a banner":             func(m *mockCluster) { m.set("banner", "Welcome; 12 hours are left\n") },
		"a number in a banner": func(m *mockCluster) { m.set("banner", "Hours left:\n12\n") },
		"a lost answer":        func(m *mockCluster) { m.set("lost", "") },
	} {
		t.Run(name, func(t *testing.T) {
			m := newMockCluster(t)
			arrange(m)
			m.submit()
			m.Options = nil
			t.Setenv("SBATCH_CLUSTERS", "")
			t.Setenv("SLURM_CLUSTERS", "elsewhere")
			if count, _, err := m.Submit(t.Context(), m.cells); count != 0 || err != nil || m.calls("sbatch ") != 1 {
				t.Errorf("%d cells were submitted again, in %d calls: %v", count, m.calls("sbatch "), err)
			}
		})
	}
}

func TestStoredJobsStillCount(t *testing.T) {
	m := newMockCluster(t)
	kit.Must(0, os.CopyFS(m.path("slurm"), os.DirFS("../../testdata/formats/slurm-v1")))
	kit.Must(0, m.Survey(t.Context()))
	if stops := m.Stops(m.cells); len(stops) != 2 || stops[1].Cause != "ran out of memory" || m.calls("--jobs") > 0 {
		t.Errorf("the receipt gives %+v", stops)
	}
	m.set("job", "jamhunt-released\n")
	m.Options = []string{"--clusters=far"}
	if count, _, err := m.Submit(t.Context(), m.cells); count != 0 || err != nil {
		t.Errorf("%d cells of a job without a receipt were submitted again: %v", count, err)
	}
	m.runTasks("jamhunt-released")
	if record := kit.Must(m.Look(m.cells[1])); record.Status != Done {
		t.Errorf("its task leaves %+v", record)
	}
}

func TestATaskRedoesWhatTheSubmitterFoundDue(t *testing.T) {
	m := newMockCluster(t)
	for _, c := range m.cells {
		kit.Must(0, m.save(Record{Version: storeVersion, Key: c.Key(), Status: Done}))
	}
	m.Redo = true
	m.submit()
	m.finish()
	if record := kit.Must(m.Look(m.cells[0])); record.Revision != release.Revision {
		t.Errorf("the task leaves %+v", record)
	}
}

func TestAStoppedTaskIsExplained(t *testing.T) {
	for _, c := range []struct{ queue, accounts, log, cause, cure string }{
		{queue: "0|TIMEOUT|TimeLimit", log: "CANCELLED AT noon", cause: "out of time", cure: "--time"},
		{queue: "0|OUT_OF_MEMORY|None", cause: "out of memory", cure: "--mem"},
		{queue: "0|FAILED|NonZeroExitCode", log: "Detected 1 oom_kill event", cause: "out of memory", cure: "--mem"},
		{queue: "0|FAILED|NonZeroExitCode", log: "exec: jamhunt: Permission denied", cause: "not start", cure: "--out"},
		{queue: "0|FAILED|NonZeroExitCode", log: "no space left on device", cause: "failed", cure: "log"},
		{queue: "0|NODE_FAIL|NodeDown", cause: "lost its node", cure: "again"},
		{queue: "N/A|CANCELLED|None", cause: "cancelled", cure: "again"},
		{queue: "0|PENDING|launch failed requeued held", cause: "cannot start", cure: "scancel 41"},
		{accounts: "0|TIMEOUT", cause: "out of time", cure: "--time"},
		{accounts: "[0-1]|CANCELLED by 7", cause: "cancelled", cure: "again"},
		{log: "*** JOB 41 ON a CANCELLED AT noon DUE TO TIME LIMIT ***", cause: "out of time", cure: "--time"},
		{cause: "does not say why", cure: "again"},
	} {
		m := newMockCluster(t)
		kit.Must(0, m.write([]byte(`{"version":1,"id":"41"}`), "slurm", "jamhunt-a"+receiptSuffix))
		stored := kit.Must(os.ReadFile("../../testdata/formats/slurm-v1/jamhunt-released.json"))
		kit.Must(0, m.write(stored, "slurm", "jamhunt-a.json"))
		m.set("job", "jamhunt-a\n")
		m.set("tasks", c.queue+"\n")
		m.set("accounts", c.accounts+"\n")
		log := ""
		if c.log != "" {
			log = m.path("slurm", "jamhunt-a-0.log")
			kit.Must(0, os.WriteFile(log, []byte("first\n"+c.log+"\n"), 0o644))
		}
		kit.Must(0, m.Survey(t.Context()))
		got := m.Stops(m.cells)[0]
		isRight := strings.Contains(got.Cause, c.cause) && strings.Contains(got.Cure, c.cure)
		if !isRight || got.Task != "41_0" || got.Log != log || got.LastLine != c.log {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
}

func TestARefusalForTooManyJobsPointsToMaxArray(t *testing.T) {
	m := newMockCluster(t)
	m.set("refusal", "sbatch: error: QOSMaxSubmitJobPerUserLimit\n")
	_, _, err := m.Submit(t.Context(), m.cells)
	if err == nil || !strings.Contains(err.Error(), "--max-array") || m.elapsed > 0 {
		t.Errorf("after %v: %v", m.elapsed, err)
	}
	if left := kit.Must(m.loadJobs()); len(left) > 0 {
		t.Error("the refused job is kept")
	}
}

func TestAControllerMayBeAwayForAWhile(t *testing.T) {
	m := newMockCluster(t)
	m.set("away", "")
	m.events[2*time.Minute] = func() { m.unset("away") }
	m.submit()
	m.set("away", "")
	m.events[m.elapsed+3*time.Minute] = func() {
		m.unset("away")
		m.finish()
	}
	if err := m.wait(); err != nil || len(m.events) > 0 {
		t.Errorf("after %v: %v", m.elapsed, err)
	}

	m = newMockCluster(t)
	m.submit()
	m.set("away", "")
	if err := m.wait(); err == nil || !strings.Contains(err.Error(), "--status") {
		t.Errorf("a controller that stays away gives %v", err)
	}
}

func TestPollingIsGentleAndOnlyForOurJob(t *testing.T) {
	m := newMockCluster(t)
	m.submit()
	m.events[30*time.Minute] = m.finish
	kit.Must(0, m.wait())
	polls := m.calls("squeue ")
	if polls > 45 || polls != m.calls("--jobs=41") || len(m.events) > 0 {
		t.Errorf("%d polls in %v, %d of them for the job", polls, m.elapsed, m.calls("--jobs=41"))
	}
	kit.Must(0, m.Survey(t.Context()))
	if m.calls("squeue ") != polls {
		t.Error("a job that is over is asked for")
	}
}

func TestResultsMayShowAMinuteLate(t *testing.T) {
	m := newMockCluster(t)
	m.submit()
	m.endTasks()
	m.events[firstPause+time.Minute] = m.finish
	kit.Must(0, m.wait())
	if stops := m.Stops(m.cells); len(stops) > 0 {
		t.Errorf("after %v: %+v", m.elapsed, stops)
	}

	m = newMockCluster(t)
	m.submit()
	m.endTasks()
	kit.Must(0, m.wait())
	if stops := m.Stops(m.cells); len(stops) != 2 || !strings.Contains(stops[0].Cure, "share the folder") {
		t.Errorf("results that never show give %+v", stops)
	}
}
