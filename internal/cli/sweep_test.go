package cli_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/answer"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// awkward is a folder name that breaks any careless quoting.
const awkward = `it's "a" $dir 100%j; x`

const smallPlan = "command: hunt\nprotocol: [static, mine.yaml]\nn: {from: 4, to: 16, times: 2}\nd: n^2\nmethod: search\neffort: 0.002\n"

// planIn writes a plan beside a protocol with a hostile name, and returns its path and its results from one plain run.
func planIn(t *testing.T, text string) (plan string, want []byte) {
	dir := filepath.Join(t.TempDir(), awkward)
	plan = filepath.Join(dir, "plan.yaml")
	kit.Must(0, os.Mkdir(dir, 0o777))
	kit.Must(0, os.WriteFile(plan, []byte(text), 0o644))
	kit.Must(0, os.WriteFile(filepath.Join(dir, "mine.yaml"), []byte("name: '=cmd(\"$(x)\"),'\nstate: {x: 1}\nsend: [1/sqrt(x)]\nnext: {x: x + 1}\n"), 0o644))
	ask[answer.Sweep](t, "sweep", plan, "--out", filepath.Join(dir, "plain"))
	return plan, resultsIn(filepath.Join(dir, "plain"))
}

func resultsIn(dir string) []byte {
	return append(kit.Must(os.ReadFile(filepath.Join(dir, "results.csv"))), kit.Must(os.ReadFile(filepath.Join(dir, "results.jsonl")))...)
}

func checkResults(t *testing.T, dir string, want []byte) {
	t.Helper()
	if !bytes.Equal(resultsIn(dir), want) {
		t.Errorf("the results in %s differ from those of a plain run", dir)
	}
}

func cellsIn(dir string) int {
	entries, _ := os.ReadDir(filepath.Join(dir, "cells"))
	count := 0
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".json") {
			count++
		}
	}
	return count
}

func TestSweepsLoseNothing(t *testing.T) {
	plan, want := planIn(t, unlessShort(smallPlan, strings.Replace(smallPlan, "0.002", "0.0001", 1)))
	folder := func(name string) string { return filepath.Join(filepath.Dir(plan), name) }

	t.Run("names stay text", func(t *testing.T) {
		rows := kit.Must(csv.NewReader(bytes.NewReader(kit.Must(os.ReadFile(folder("plain/results.csv"))))).ReadAll())
		if len(rows) != 7 || rows[6][3] != `'=cmd("$(x)"),` {
			t.Errorf("got %q", rows)
		}
	})
	t.Run("kill -9", func(t *testing.T) {
		cmd, _ := startUntil(t, func() bool { return cellsIn(folder("killed")) > 0 }, "sweep", plan, "--out", folder("killed"), "--workers", "1")
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		kept := cellsIn(folder("killed"))
		if got := ask[answer.Sweep](t, "sweep", plan, "--out", folder("killed")); got.Computed != 6-kept {
			t.Errorf("%d cells were kept, and %d computed again", kept, got.Computed)
		}
		checkResults(t, folder("killed"), want)
	})
	t.Run("two at once, in shards", func(t *testing.T) {
		var running []*exec.Cmd
		for _, shard := range []string{"1/2", "2/2", "1/1"} {
			cmd, _ := startUntil(t, func() bool { return true }, "sweep", plan, "--out", folder("shared"), "--shard", shard)
			running = append(running, cmd)
		}
		for _, cmd := range running {
			if err := cmd.Wait(); err != nil {
				t.Error(err)
			}
		}
		checkResults(t, folder("shared"), want)
	})
	t.Run("a full disk", func(t *testing.T) {
		// A limit on the size of files makes writes fail halfway, as a full disk does.
		full := func() error {
			return exec.Command("sh", "-c", `trap '' XFSZ; ulimit -f 2; exec jamhunt sweep "$0" --out "$1"`, plan, folder("full")).Run()
		}
		if full() == nil {
			t.Error("the sweep claims to have written its results")
		}
		ask[answer.Sweep](t, "sweep", plan, "--out", folder("full"))
		if full() == nil {
			t.Error("the sweep claims to have merged its results")
		}
		checkResults(t, folder("full"), want)
	})
}

// TestSlurm needs the private cluster that .ci/with-slurm starts. It never submits to a real one.
func TestSlurm(t *testing.T) {
	if os.Getenv("JAMHUNT_TEST_SLURM") == "" {
		t.Skip("there is no test cluster; see .ci/with-slurm")
	}
	plan, want := planIn(t, smallPlan)
	dir := filepath.Join(filepath.Dir(plan), "cluster")
	run := func(name string, args ...string) string {
		return strings.TrimSpace(string(kit.Must(exec.Command(name, args...).Output())))
	}
	// The tasks run a copy of the program, so it must be the real one and not this process.
	sweep := func(args ...string) (result answer.Sweep) {
		output, _ := exec.Command("jamhunt", append([]string{"sweep", plan, "--out", dir, "--json"}, args...)...).Output()
		kit.Must(0, json.Unmarshal(output, &result))
		return result
	}
	first := sweep("--slurm", "--detach", "--partition", "other", "--time", "7", "--sbatch=--hold")
	if queue := run("squeue", "--noheader", "--array", "--jobs", first.Job, "--format=%P %l"); first.Counts["queued"] != 6 || queue+"\n" != strings.Repeat("other 7:00\n", 4) {
		t.Fatalf("%+v; the queue holds %q", first.Counts, queue)
	}
	if again := sweep("--slurm", "--detach"); again.Submitted != 0 {
		t.Errorf("%d queued cells were submitted again", again.Submitted)
	}
	run("scancel", first.Job+"_1")
	run("scontrol", "release", first.Job+"_0,"+first.Job+"_2,"+first.Job+"_3")
	status := sweep("--status")
	for deadline := time.Now().Add(3 * time.Minute); status.Counts["queued"] > 0 && time.Now().Before(deadline); time.Sleep(300 * time.Millisecond) {
		status = sweep("--status")
	}
	if status.Counts["done"] != 4 || status.Counts["missing"] != 2 {
		t.Fatalf("after one task was cancelled: %v", status.Counts)
	}
	if resumed := sweep("--slurm"); resumed.Submitted != 2 || resumed.Counts["done"] != 6 {
		t.Fatalf("%d submitted; %v", resumed.Submitted, resumed.Counts)
	}
	checkResults(t, dir, want)
}
