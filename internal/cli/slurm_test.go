package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// clusterSweep is a sweep of one small cell on the private cluster that .ci/with-slurm starts.
type clusterSweep struct {
	*testing.T
	plan, dir string
}

func newClusterSweep(t *testing.T) clusterSweep {
	if os.Getenv("JAMHUNT_TEST_SLURM") == "" {
		t.Skip("there is no test cluster; see .ci/with-slurm")
	}
	s := clusterSweep{T: t, plan: filepath.Join(t.TempDir(), "plan.yaml"), dir: t.TempDir()}
	kit.Must(0, os.WriteFile(s.plan, []byte("command: simulate\nn: 2\nruns: 1\n"), 0o644))
	return s
}

// says runs the real program, since the tasks run a copy of it, and checks its status and output.
func (s clusterSweep) says(flags string, status int, wanted ...string) {
	s.Helper()
	cmd := exec.Command("jamhunt", append([]string{"sweep", s.plan, "--out", s.dir}, strings.Fields(flags)...)...)
	output, _ := cmd.CombinedOutput()
	for _, want := range wanted {
		if !strings.Contains(string(output), want) || cmd.ProcessState.ExitCode() != status {
			s.Fatalf("%s: want %q and status %d, got %v:\n%s", flags, want, status, cmd.ProcessState, output)
		}
	}
}

// file is the one that matches in the folder of jobs.
func (s clusterSweep) file(pattern string) string {
	return kit.Must(filepath.Glob(filepath.Join(s.dir, "slurm", pattern)))[0]
}

// control applies a command of scontrol's to the job.
func (s clusterSweep) control(command string) {
	name := strings.TrimSuffix(filepath.Base(s.file("*.sh")), ".sh")
	kit.Must(0, exec.Command("scontrol", command, "jobname="+name).Run())
}

// runInstead replaces the program of a held job by a script, and releases the job.
func (s clusterSweep) runInstead(script string, mode os.FileMode) {
	program := s.file("bin-*/jamhunt")
	kit.Must(0, os.WriteFile(program, []byte("#!/bin/sh\n"+script+"\n"), mode))
	kit.Must(0, os.Chmod(program, mode))
	s.control("release")
}

// awaits asks for the status until no cell is queued, and then checks it.
func (s clusterSweep) awaits(wanted ...string) {
	s.Helper()
	isQueued := func() bool {
		output, _ := exec.Command("jamhunt", "sweep", s.plan, "--out", s.dir, "--status").Output()
		return strings.Contains(string(output), "1 queued")
	}
	for deadline := time.Now().Add(time.Minute); isQueued() && time.Now().Before(deadline); {
		time.Sleep(time.Second / 2)
	}
	s.says("--status", 0, wanted...)
}

const held = "--slurm --detach --sbatch=--hold"

func TestSlurmSeesItsJobInAnyEnvironment(t *testing.T) {
	s := newClusterSweep(t)
	for _, name := range []string{"SQUEUE_PARTITION", "SQUEUE_NAMES", "SQUEUE_ACCOUNT", "SBATCH_WAIT"} {
		t.Setenv(name, "other")
	}
	s.says(held+" --sbatch=--quiet", 0, "1 queued", "as Slurm job")
	s.says(held, 0, "1 queued", "Computed 0")
	kit.Must(0, os.Remove(s.file("*.receipt")))
	s.says(held, 0, "1 queued", "Computed 0")
	s.control("release")
	s.says("--slurm", 0, "1 done")
}

func TestSlurmGivesATaskItsThreads(t *testing.T) {
	for flags, threads := range map[string]string{"": "1", "--sbatch=--exclusive": "2", "--workers 3": "3"} {
		s := newClusterSweep(t)
		s.says(held+" "+flags, 0, "1 queued")
		s.runInstead(`echo "$4 $5"; exit 1`, 0o755)
		s.awaits("failed.", "said: --workers "+threads+"\n")
	}
}

func TestSlurmSaysWhyATaskCannotStart(t *testing.T) {
	s := newClusterSweep(t)
	s.says("--slurm --sbatch=--output="+filepath.Join(s.dir, "absent", "log"), 3, "could not start", "cure:")
	s.says("--slurm --partition brief --time 10", 3, "cannot start: PartitionTimeLimit", "scancel")

	s = newClusterSweep(t)
	s.says(held, 0, "1 queued")
	s.runInstead("", 0o644)
	s.awaits("could not start", "-0.log", "Permission denied")
}

func TestSlurmSaysThatATaskRanOutOfTime(t *testing.T) {
	s := newClusterSweep(t)
	s.says(held+" --time 1", 0, "1 queued")
	// A limit of a minute is the least that can be asked for, but a running task's can be cut.
	s.runInstead(`scontrol update jobid=$SLURM_JOB_ID EndTime=now+2; exec sleep 100`, 0o755)
	s.awaits("ran out of time", "-0.log", "--time")
}
