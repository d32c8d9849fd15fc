// Package files reads and writes the files that users keep. docs/files.md gives the formats.
package files

import (
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// The kinds of file.
const (
	KindSchedule = "schedule"
	KindRules    = "rules"
	KindPolicy   = "policy"
	KindSweep    = "sweep"
	KindClaim    = "claim"
	KindWitness  = "witness"

	kindProtocol   = "protocol"
	kindCheckpoint = "checkpoint"
)

// kindOf returns the kind that a document names, and refuses any but the given ones.
func kindOf(v document.Value, kinds ...string) string {
	kind := v.Peek("kind")
	if !kind.Present() {
		kind.Fail("a value is missing; " + names.Hint("", kinds))
	}
	return kinds[kind.Choice("kind", kinds...)]
}

func optionalReal(v document.Value) *float64 {
	if !v.Present() {
		return nil
	}
	return new(document.As(v, number.Real))
}
