package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/answer"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// startUntil starts jamhunt, and returns once a condition holds.
func startUntil(t *testing.T, ready func() bool, args ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	cmd, stdout := exec.Command("jamhunt", args...), &strings.Builder{}
	cmd.Stdout = stdout
	kit.Must(0, cmd.Start())
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	for deadline := time.Now().Add(time.Minute); !ready(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%v never got going", args)
		}
	}
	return cmd, stdout
}

func longerThan(path string, size int64) func() bool {
	return func() bool { info, err := os.Stat(path); return err == nil && info.Size() > size }
}

func TestACheckpointSurvivesAKill(t *testing.T) {
	path := filepath.Join(t.TempDir(), "hunt.checkpoint")
	hunt := strings.Fields("hunt -n 20 -d 50 --method search --effort " + unlessShort("0.03", "0.003"))
	cmd, _ := startUntil(t, longerThan(path, 2000), append(hunt, "--checkpoint", path)...)
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	// A crash can also tear the last line.
	data := kit.Must(os.ReadFile(path))
	kit.Must(0, os.WriteFile(path, data[:len(data)-3], 0o644))
	if resumed, whole := ask[answer.Game](t, append(hunt, "--checkpoint", path)...), ask[answer.Game](t, hunt...); !reflect.DeepEqual(resumed, whole) {
		t.Errorf("resumed: %v, %v; uninterrupted: %v, %v", resumed.Figure, resumed.Words, whole.Figure, whole.Words)
	}
}

func TestCtrlCGivesTheBestSoFar(t *testing.T) {
	dir := t.TempDir()
	path, witness := filepath.Join(dir, "hunt.checkpoint"), filepath.Join(dir, "w.yaml")
	cmd, stdout := startUntil(t, longerThan(path, 2000), "hunt", "-n", "20", "-d", "50", "--method", "search", "--runs", "50", "--checkpoint", path, "--out", witness)
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Skip(err)
	}
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != 130 || !strings.Contains(stdout.String(), "Interrupted") || ask[answer.Game](t, "simulate", witness).Recorded == nil {
		t.Errorf("exit %d: %s", cmd.ProcessState.ExitCode(), stdout)
	}
}
