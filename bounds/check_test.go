package bounds_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/bounds"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
)

func TestCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("judges every file")
	}
	bounds.Test(t, bounds.CheckOptions{SaveIn: t.TempDir()}, "../testdata/corpus", "../testdata/formats/claim-v1.yaml")
	for _, good := range kit.Must(filepath.Glob("../testdata/corpus/*.good.yaml")) {
		bad := string(kit.Must(os.ReadFile(strings.Replace(good, ".good.", ".bad.", 1))))
		if !strings.Contains(bad, "verdict: violated") || strings.Contains(string(kit.Must(os.ReadFile(good))), "verdict: violated") {
			t.Errorf("%s and its bad twin do not record opposite verdicts", good)
		}
	}
}

func TestPlantedFaultsAreCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("checks many files")
	}
	for _, fault := range []struct{ protocol, what, old, new string }{
		{"static-2ch", "none", "", ""},
		{"static-2ch", "no switch to phase II", "new_m <= (t + 1)/log2(t + 1)", "false"},
		{"static-2ch", "no second channel", `"c*log2(l)/l"`, "0"},
		{"static-2ch", "no doubling", "max(l/2, 1)", "l"},
		{"static-2ch", "a restart in place of doubling", "max(l/2, 1)", "1"},
		{"dynamic", "none", "", ""},
		{"dynamic", "no second channel", "first ? 1/x", "(first or second) ? 1/x"},
		{"dynamic", "no synchronisation", "success1 ? 1 : sync ? 0", "sync ? 0 : success1 ? 1"},
		{"dynamic", "a restart after each success", "sync and success1", "success1"},
	} {
		text := strings.Replace(string(kit.Must(os.ReadFile("../examples/protocols/"+fault.protocol+".yaml"))), fault.old, fault.new, 1)
		options := bounds.CheckOptions{Protocol: kit.Must(protocols.Parse("mutant", []byte(text), nil)), SaveIn: t.TempDir()}
		checked := kit.Must(bounds.Check(t.Context(), options, "../testdata/corpus/"+fault.protocol+".pinned.yaml"))[0]
		if want := map[bool]bounds.Status{false: bounds.Failed, true: bounds.Holds}[fault.what == "none"]; checked.Status != want {
			t.Errorf("%s with the fault %q: %+v", fault.protocol, fault.what, checked)
		}
	}
}
