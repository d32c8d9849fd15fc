package protocols_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/protocols"
)

func TestWarningsNameEachReadingOnce(t *testing.T) {
	const text = "state: {x: 1}\nlet: {a: \"!b * x\", b: x}\nsend: 1/x\nnext:\n  x: ! a # caf\xe9\n"
	p, err := protocols.Parse("p.yaml", []byte(text), nil)
	if err != nil {
		t.Fatal(err)
	}
	got := protocols.Warnings(p)
	if len(got) != 2 || got[0].Kind != game.AmbiguousReading ||
		!strings.HasPrefix(got[0].Text, "p.yaml:5: x: YAML drops") ||
		!strings.HasPrefix(got[1].Text, `p.yaml:2: a: "!b * x" is read as !(b * x)`) {
		t.Errorf("warnings: %q", got)
	}
}

func TestProtocolAtTheLimits(t *testing.T) {
	text := "send: 0.5\n"
	for key, most := range map[string]int{"state": 8, "params": 128, "let": 128} {
		text += key + ":\n"
		for i := range most {
			text += fmt.Sprintf("  %s%d: 1\n", key, i)
		}
	}
	if _, err := protocols.Parse("p.yaml", []byte(text), nil); err != nil {
		t.Error(err)
	}
}
