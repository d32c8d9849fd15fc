package promise_test

import (
	"maps"
	"strings"
	"testing"
)

var planCommands = []string{"simulate", "exact", "solve", "hunt", "lowerbound"}

// planSamples has valid values for each key of a plan, but for command.
var planSamples = map[string][]string{
	"version":      {"1"},
	"kind":         {"sweep"},
	"construction": {"bursts"},
	"protocol":     {"beb"},
	"params":       {"{c: 3}"},
	"n":            {"4", "[2, 4]", "{from: 2, to: 8, times: 2}", "{from: 2, to: 8, step: 2}"},
	"t":            {"100"},
	"d":            {"4", "2*n"},
	"arrivals":     {"batch"},
	"interference": {"0"},
	"horizon":      {"50"},
	"metric":       {"max-sends"},
	"exceeds":      {"10"},
	"strategy":     {"prefix"},
	"method":       {"auto", "search", "solve"},
	"effort":       {"0.5"},
	"constant":     {"2"},
	"shape":        {"n + d"},
	"beta":         {"1"},
	"prune":        {"1e-9"},
	"max-memory":   {"1GiB"},
	"runs":         {"10"},
	"tail":         {"auto", "plain", "rare"},
	"seed":         {"7"},
}

// planKeys lists the samples that a plan for each command accepts.
func planKeys(t *testing.T) surface {
	t.Chdir(t.TempDir())
	if *recordTo != "" {
		requireASampleOfEachKey(t)
	}
	offered := surface{}
	for _, command := range planCommands {
		for key, values := range planSamples {
			for _, value := range values {
				if dryRun(t, command, map[string]string{key: value}).status == 0 {
					offered.add(command, key+":", value)
				}
			}
		}
	}
	return offered
}

// dryRun lists the cells of a small plan with some more keys.
func dryRun(t *testing.T, command string, more map[string]string) output {
	plan := map[string]string{"command": command, "n": "4"}
	if command == "lowerbound" {
		plan["construction"] = "bursts"
	}
	maps.Copy(plan, more)
	var text strings.Builder
	for key, value := range plan {
		text.WriteString(key + ": " + value + "\n")
	}
	writeFile(t, "plan.yaml", text.String())
	return run("jamhunt sweep plan.yaml --dry-run")
}

func requireASampleOfEachKey(t *testing.T) {
	refusal := dryRun(t, "hunt", map[string]string{unheardOf: "1"}).stderr
	_, known, found := strings.Cut(strings.TrimSpace(refusal), "choose from ")
	if !found {
		t.Fatalf("the error for an unknown key lists no keys: %s", refusal)
	}
	for key := range strings.SplitSeq(known, ", ") {
		if key != "command" && planSamples[key] == nil {
			t.Errorf("add the key %s to planSamples", key)
		}
	}
}
