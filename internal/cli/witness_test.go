package cli_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/internal/answer"
)

func TestAHuntIsReplayedByItsWitnessAndByItsCommand(t *testing.T) {
	hunt := strings.Fields("hunt --protocol dynamic-2ch --param c=1.5 -n 9 -d 20 --interference 2 --metric max-sends --exceeds 22 --effort 0.003")
	for _, name := range []string{"it's here.yaml", "w.json", ""} {
		args := hunt
		if name != "" {
			args = append(args, "--out", filepath.Join(t.TempDir(), name))
		}
		found := ask[answer.Game](t, args...)
		words, err := exec.Command("sh", "-c", `printf '%s\n' `+found.Replay).Output()
		if err != nil {
			t.Skip("no shell: ", err)
		}
		replay := ask[answer.Game](t, strings.Split(strings.TrimSpace(string(words)), "\n")[1:]...)
		if *replay.Value != *found.Value || *replay.StdErr != *found.StdErr || replay.Metrics["active"].Typed().String() != found.Metrics["active"].Typed().String() {
			t.Errorf("%s gives %v, the hunt %v", found.Replay, replay.Figure, found.Figure)
		}
	}
}
