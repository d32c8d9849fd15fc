package junit

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/answer"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

func TestProblemsHaveTextAndCasesHaveTimes(t *testing.T) {
	got := string(kit.Must(Encode(answer.NewCheck([]bounds.Checked{
		{Path: "a.yaml", Elapsed: time.Microsecond},
		{Path: "b.yaml", Status: bounds.Failed, Details: []string{"1 < 2", "moved"}, Saved: "v.yaml", Elapsed: time.Hour},
		{Path: "c.yaml", Status: bounds.Broken, Details: []string{"unreadable"}, Elapsed: 250 * time.Millisecond},
		{Path: "d.yaml", Status: bounds.Open},
	}))))
	for _, want := range []string{
		`tests="4" failures="2" errors="1" skipped="0" time="3600.250"`,
		`file="a.yaml" time="0.000"`,
		`file="b.yaml" time="3600.000"`,
		`<failure message="1 &lt; 2; moved" type="failed">1 &lt; 2&#xA;moved&#xA;the violation is saved in v.yaml</failure>`,
		`<error message="unreadable" type="broken">unreadable</error>`,
		`<failure message="open" type="open">open</failure>`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in:\n%s", want, got)
		}
	}
}

func TestACheckIsTimedButItsJSONRepeats(t *testing.T) {
	const witness = "../../../testdata/formats/witness-v1-policy.yaml"
	result := answer.NewCheck(kit.Must(bounds.Check(t.Context(), bounds.CheckOptions{}, witness)))
	if result.Files[0].Elapsed <= 0 {
		t.Error("the check took no time")
	}
	timed := string(kit.Must(json.Marshal(result)))
	result.Files[0].Elapsed = 0
	if timed != string(kit.Must(json.Marshal(result))) {
		t.Errorf("the time is in %s", timed)
	}
}
