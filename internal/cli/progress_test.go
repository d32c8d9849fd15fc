package cli

import (
	"strings"
	"testing"
	"time"
)

func TestWorkOfHoursIsAnnouncedOnce(t *testing.T) {
	var out strings.Builder
	m := &meter{label: "simulating", out: &out}
	m.show(1e-3, 7*time.Second)
	m.show(0.5, 10*time.Minute)
	if out.Len() > 0 {
		t.Fatalf("young or short work is announced: %s", &out)
	}
	m.show(0.002, 36*time.Second)
	m.show(0.004, 72*time.Second)
	if want := "jamhunt: at this rate, simulating will take about 5 hours; Ctrl-C stops it\n"; out.String() != want {
		t.Errorf("got %q", &out)
	}
}
