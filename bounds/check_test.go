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

const corpus = "../testdata/corpus/"

func textOf(path string) string { return string(kit.Must(os.ReadFile(path))) }

func TestCorpus(t *testing.T) {
	if testing.Short() {
		t.Skip("judges every file")
	}
	bounds.Test(t, bounds.CheckOptions{SaveIn: t.TempDir()}, corpus, "../testdata/formats/claim-v1.yaml")
	recordsViolation := func(path string) bool { return strings.Contains(textOf(path), "verdict: violated") }
	for _, good := range kit.Must(filepath.Glob(corpus + "*.good.yaml")) {
		bad := strings.Replace(good, ".good.", ".bad.", 1)
		if recordsViolation(good) || !recordsViolation(bad) {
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
		sound := textOf("../examples/protocols/" + fault.protocol + ".yaml")
		faulty := strings.Replace(sound, fault.old, fault.new, 1)
		mutant := kit.Must(protocols.Parse("mutant", []byte(faulty), nil))
		options := bounds.CheckOptions{Protocol: mutant, SaveIn: t.TempDir()}
		checked := kit.Must(bounds.Check(t.Context(), options, corpus+fault.protocol+".pinned.yaml"))[0]
		want := bounds.Failed
		if fault.what == "none" {
			want = bounds.Holds
		}
		if checked.Status != want {
			t.Errorf("%s with the fault %q: %+v", fault.protocol, fault.what, checked)
		}
	}
}
