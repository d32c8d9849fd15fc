package cli_test

import (
	"flag"
	"math"
	"testing"
	"time"

	"github.com/jamhunt/jamhunt/internal/answer"
)

var allTails = flag.Bool("tails", false, "estimate every rare tail in testdata/tails.json, which takes about a minute")

func TestRareReferenceTails(t *testing.T) {
	if !*allTails {
		t.Skip("give -tails")
	}
	for _, c := range casesIn("tails.json", "simulate") {
		start := time.Now()
		got := ask[answer.Figure](t, c.words()...)
		distance := (*got.Value - c.Value) / math.Hypot(*got.StdErr, c.StdErr)
		share := *got.StdErr / *got.Value
		t.Logf("%.3g, %+.1f standard errors of %.1f%%, %.1f s: %s", *got.Value, distance, 100*share, time.Since(start).Seconds(), c.Args)
		if math.Abs(distance) > 4 || share > 0.1 || got.Truncated {
			t.Errorf("%s: %v, want %v", c.Args, got.Typed(), c.Value)
		}
	}
}
