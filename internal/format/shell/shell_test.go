package shell

import "testing"

func TestEachSystemGetsItsOwnQuotes(t *testing.T) {
	for _, c := range []struct{ word, posix, cmd string }{
		{"--out", "--out", "--out"},
		{"", "''", `""`},
		{"c=2", "c=2", `"c=2"`},
		{`C:\runs\w.yaml`, `'C:\runs\w.yaml'`, `C:\runs\w.yaml`},
		{`my runs\`, `'my runs\'`, `"my runs\\"`},
		{"Eve's & co", `'Eve'\''s & co'`, `"Eve's & co"`},
		{"%PATH%", "%PATH%", `^"^%PATH^%^"`},
		{`a\"b`, `'a\"b'`, `^"a\\\^"b^"`},
		{`{"when":"slot^2 > 4"}`, `'{"when":"slot^2 > 4"}'`, `^"{\^"when\^":\^"slot^^2 ^> 4\^"}^"`},
	} {
		for system, want := range map[string]string{"linux": c.posix, "windows": c.cmd} {
			if got := forSystem(system, []string{"run", c.word}); got != "run "+want {
				t.Errorf("%q on %s: %s, want %s", c.word, system, got, want)
			}
		}
	}
}
