package number

import (
	"strings"
	"testing"
)

func TestCountsAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]int64{
		"1e6":       1e6,
		"1_000_000": 1e6,
		" 12 ":      12,
		"+3":        3,
		"2.0":       2,
		"1.5E3":     1500,
		"0":         0,
		"1e15":      1e15,
	} {
		if got, err := Count(text, 0); got != want || err != nil {
			t.Errorf("Count(%q) = %d, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1.5":                 "whole",
		"1000000000000000.01": "whole",
		"-1":                  "at least 0",
		"010":                 "octal",
		"0x10":                "not a number",
		"1,000":               "comma",
		"1.000":               "could mean 1 or 1000",
		"NaN":                 "not a number",
		"inf":                 "not a number",
		"":                    "not a number",
		"1e16":                "at most",
		"1e9999":              "at most",
		"1__0":                "not a number",
	} {
		if _, err := Count(text, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Count(%q): %v, want %q", text, err, want)
		}
	}
}
