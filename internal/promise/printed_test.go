package promise_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// sampleRuns are quick, and together print most keys. Later ones read the files of earlier ones.
var sampleRuns = []string{
	"list",
	"slot 0.5 3x1/4",
	"simulate -n 4 -d 8 --strategy last:k=2 --runs 50 --exceeds 30 --horizon 40",
	"simulate --protocol beb -n 3 --runs 50",
	"simulate --protocol dynamic-2ch --interference 1 -n 3 -d 4 --strategy hold --runs 20",
	"simulate --protocol formats/protocol-v1.yaml -n 2 --runs 20",
	"simulate formats/witness-v1-rules.json --runs 20",
	"exact formats/witness-v1-policy.yaml",
	"exact -n 2 -d 4 --strategy last:k=2 --exceeds 20",
	"exact --protocol static-2ch -n 3 --successes-by 10",
	"exact --protocol window-beb -n 3 --metric total-sends --prune 1e-6",
	"solve --protocol dynamic-2ch --arrivals batch -n 2 -d 4 --out solved.yaml",
	"solve -n 2 -d 2 --horizon 12 --exceeds 8",
	"hunt -n 4 -d 8 --method search --effort 0.002 --runs 50 --out hunted.yaml",
	"hunt --protocol dynamic-2ch --arrivals batch -n 2 -d 4 --method solve",
	"hunt -n 4 -d 4 --constant 2 --method search --effort 0.002",
	"check solved.yaml formats/claim-v1.yaml",
	"tune --protocol dynamic-2ch --arrivals batch -n 2 -d 2 --effort 0.002",
	"growth --protocol clog --ladder d=n -n 32 --effort 0.002 --runs 50",
	"lowerbound random-jam --protocol beb -t 100",
	"lowerbound prefix-jam -d 1000",
	"lowerbound pigeonhole --protocol beb",
	"lowerbound bursts -n 16 --runs 20",
	"lowerbound trickle -n 128 --ladder 64 --runs 10 --compare static --effort 0.001",
	"export prism --protocol beb -n 2 -d 2 --horizon 5",
	"export prism --protocol beb -n 2 -d 2 --horizon 5 --out model.prism",
	"sweep plan.yaml --dry-run",
	"sweep plan.yaml --out swept",
	"report solved.yaml --out page.html",
}

const samplePlan = "{command: simulate, protocol: dynamic, n: 2, d: 2, strategy: prefix, runs: 10}"

// printedKeys lists, for each command, the keys that the sample runs print.
func printedKeys(t *testing.T) surface {
	t.Chdir(t.TempDir())
	if err := os.CopyFS("formats", os.DirFS(filepath.Join(repository, "testdata/formats"))); err != nil {
		t.Fatal(err)
	}
	writeFile(t, "plan.yaml", samplePlan)

	offered := surface{}
	for _, line := range sampleRuns {
		command, _, _ := strings.Cut(line, " ")
		reply := run("jamhunt", line, "--json")
		var object map[string]any
		if err := json.Unmarshal([]byte(reply.stdout), &object); err != nil {
			t.Errorf("%s prints no JSON object: %v\n%s", line, err, reply.stderr)
		}
		if command == "hunt" && object["strategy"] != nil {
			// Which keys a strategy has depends on what the search finds. The other commands cover them.
			object["strategy"] = nil
		}
		offered.addKeys(command+" ", object)
	}
	offered.addSweepTables(t, "swept")
	return offered
}

func (s surface) addSweepTables(t *testing.T, dir string) {
	firstLine := func(name string) string {
		text := string(kit.Must(os.ReadFile(filepath.Join(dir, name))))
		line, _, _ := strings.Cut(text, "\n")
		return strings.TrimSpace(line)
	}
	for column := range strings.SplitSeq(firstLine("results.csv"), ",") {
		s.add("results.csv", column)
	}
	var row any
	if err := json.Unmarshal([]byte(firstLine("results.jsonl")), &row); err != nil {
		t.Fatal(err)
	}
	s.addKeys("results.jsonl ", row)
}

// addKeys adds the path of each key within a decoded JSON value, such as ".ladders[].name".
func (s surface) addKeys(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			s.add(path + "." + key)
			s.addKeys(path+"."+key, inner)
		}
	case []any:
		for _, inner := range value {
			s.addKeys(path+"[]", inner)
		}
	}
}
