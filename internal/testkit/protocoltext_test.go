package testkit

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/protocols"
)

func TestDrawnProtocolFilesCompile(t *testing.T) {
	Check(t, 200, func(t *rapid.T) {
		text := ProtocolText(t)
		if _, err := protocols.Parse("drawn.yaml", []byte(text), nil); err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
	})
}
