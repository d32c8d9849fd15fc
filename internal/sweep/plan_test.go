package sweep

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func load(t *testing.T, text string) ([]Cell, error) {
	plan, err := loadPlan(t, text)
	return plan.Cells, err
}

func loadPlan(t *testing.T, text string) (Plan, error) {
	path := filepath.Join(t.TempDir(), "plan.yaml")
	kit.Must(0, os.WriteFile(path, []byte(text), 0o644))
	return Load(path)
}

func TestRangesAndFormulas(t *testing.T) {
	cells := kit.Must(load(t, "command: solve\nn: [{from: 2, to: 7, times: 1.5}, 2]\nd: {from: 0, to: n², step: 25}"))
	var got []string
	for _, c := range cells {
		got = append(got, c.Inputs["n"]+"/"+c.Inputs["d"])
	}
	if want := "2/0 3/0 5/0 5/25 7/0 7/25"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestAKeyDependsOnTheInputsAndNotOnTheirSpelling(t *testing.T) {
	key := func(text string) string { return kit.Must(load(t, text))[0].Key() }
	const plain = "command: simulate\nprotocol: static\nn: 1000\nparams: {c: 2}"
	if key(plain) != key(`{"N": "1e3", "Params": {"c": 2.0}, "protocol": ["STATIC"], "command": "Simulate"}`) {
		t.Error("two spellings of one cell have two keys")
	}
	for _, change := range []string{"d: 1", "seed: 2", "runs: 5", "strategy: last", "metric: max-sends", "strategy: {kind: rules}"} {
		if key(plain) == key(plain+"\n"+change) {
			t.Errorf("%s leaves the key as it is", change)
		}
	}
}

func TestAStrategyInQuotesIsTheOneWrittenInPlace(t *testing.T) {
	const strategy = "{kind: schedule, jam: [{from: 1, to: 3}]}"
	inPlace := kit.Must(load(t, "command: simulate\nstrategy: "+strategy))
	quoted := kit.Must(load(t, "command: simulate\nstrategy: '"+strategy+"'"))
	if inPlace[0].Key() != quoted[0].Key() {
		t.Errorf("%v and %v differ", inPlace, quoted)
	}
	_, err := load(t, "command: simulate\nstrategy: '{kind: shedule}'")
	if err == nil || !strings.Contains(err.Error(), "plan.yaml:2") {
		t.Errorf("got %v", err)
	}
}

func TestWhatLooksLikeThousandsSeparatorsIsNamed(t *testing.T) {
	for list, isDoubtful := range map[string]bool{
		"[1,500, 2,500]": true, "[1,500]": true, "[1,500,2,500]": true, "[10, 1,200]": true, "[1,000]": true,
		"[1, 500]": false, "[100,200,400]": false, "[1,50]": false, "[1_500]": false,
	} {
		plan, err := loadPlan(t, "command: simulate\nd: "+list)
		said := fmt.Sprint(plan.Notes, err)
		if strings.Contains(said, "thousands separators") != isDoubtful {
			t.Errorf("%s: %s", list, said)
		}
	}
}

func TestAParameterHidesTheConstantOfItsName(t *testing.T) {
	cells := kit.Must(load(t, "command: simulate\nparams: {e: 0.5}\nn: 2^10\nexceeds: 1/e"))
	if got := cells[0].String(); got != "simulate e=0.5 n=1024 exceeds=2" {
		t.Errorf("got %s", got)
	}
}

func TestAPlanAtTheLimitLoads(t *testing.T) {
	if testing.Short() {
		t.Skip("lists every cell")
	}
	cells, err := load(t, "command: simulate\nn: {from: 1, to: 100, step: 1}\nd: {from: 1, to: 1000, step: 1}")
	if len(cells) != maxCells {
		t.Errorf("%d cells, %v", len(cells), err)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(string(kit.Must(os.ReadFile("../../examples/sweep.yaml"))))
	for _, seed := range []string{"command: hunt\nn: {from: 1, to: 9}", "command: exact\nseed: 1", "command: lowerbound", "command: solve\nd: 1/0", "command: solve\nn: []", "command: solve\nn: [1,~]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cells, err := load(t, text)
		if err != nil && !strings.Contains(err.Error(), "plan.yaml:") || err == nil && len(cells) == 0 {
			t.Fatalf("%d cells, %v", len(cells), err)
		}
	})
}
