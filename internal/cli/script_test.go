package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/jamhunt/jamhunt/internal/cli"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"jamhunt": func() { os.Exit(cli.Main()) }})
}

// TestScripts runs the commands in testdata/scripts as a user would.
func TestScripts(t *testing.T) {
	root := kit.Must(filepath.Abs("../.."))
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join(root, "testdata", "scripts"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "refuses": refuses},
	})
}

// exits is "exits STATUS ARG...": jamhunt with those arguments ends with that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec("jamhunt", args[1:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// refuses is "refuses TEXT ARG...": jamhunt exits with 2, and prints only one line, which holds the text.
func refuses(ts *testscript.TestScript, _ bool, args []string) {
	exits(ts, false, append([]string{"2"}, args[1:]...))
	message := ts.ReadFile("stderr")
	if !strings.Contains(message, args[0]) || strings.Count(message, "\n") != 1 || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want one line with %q on standard error, and nothing else", args[0])
	}
}
