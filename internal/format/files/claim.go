package files

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const claimVersion = 1

// Verdicts is in the order of bounds.Verdict.
var Verdicts = []string{"inconclusive", "not-refuted", "proved", "violated"}

// Claim is a bound with its recorded verdict. What is 0 or empty takes its default.
type Claim struct {
	Constant  float64 `json:"constant" yaml:"constant"`
	Shape     string  `json:"shape,omitempty" yaml:"shape,omitempty"`
	Beta      float64 `json:"beta,omitempty" yaml:"beta,omitempty"`
	ErrorRate float64 `json:"error_rate,omitempty" yaml:"error_rate,omitempty"`
	Verdict   string  `json:"verdict,omitempty" yaml:"verdict,omitempty"`
	// Seed, Effort, MaxRuns and Strategies repeat the test that gave the verdict.
	Seed       uint64  `json:"seed" yaml:"seed"`
	Effort     float64 `json:"effort,omitempty" yaml:"effort,omitempty"`
	MaxRuns    int64   `json:"max_runs,omitempty" yaml:"max_runs,omitempty"`
	Strategies int     `json:"strategies,omitempty" yaml:"strategies,omitempty"`
}

func decodeClaim(v document.Value) *Claim {
	if !v.Present() {
		return nil
	}
	f := v.Fields("constant", "shape", "beta", "error_rate", "verdict", "seed", "effort", "max_runs", "strategies")
	c := &Claim{
		Constant: document.As(f.Get("constant"), number.Positive), Shape: document.Or(f.Get("shape"), formula.Shape, ""),
		Beta: document.Or(f.Get("beta"), number.Positive, 0), ErrorRate: document.Or(f.Get("error_rate"), number.Positive, 0),
		Seed: document.Or(f.Get("seed"), number.Seed, 1), Effort: document.Or(f.Get("effort"), number.Positive, 0),
		MaxRuns: f.Get("max_runs").CountOr(1, 0), Strategies: int(min(f.Get("strategies").CountOr(1, 0), 1<<20)),
	}
	if verdict := f.Get("verdict"); verdict.Present() {
		c.Verdict = Verdicts[verdict.Choice("verdict", Verdicts...)]
	}
	return c
}

// IsRecord reports whether a document could be meant as a claim or a witness. It leaves out only
// what is plainly something else, so that a damaged record is reported and not passed over.
func IsRecord(v document.Value) bool {
	if !v.IsMap() {
		return false
	}
	if kind := v.Peek("kind"); kind.Present() {
		return !slices.Contains([]string{KindSchedule, KindRules, KindPolicy, KindSweep, "protocol"}, names.Fold(kind.Text()))
	}
	return !v.Peek("command").Present() && (v.Peek("claim").Present() || v.Peek("protocol").Present())
}

// DecodeRecord reads a witness, or a claim file as a witness without a strategy. A protocol that is
// given is played in place of the one that the file names.
func DecodeRecord(v document.Value, protocol game.Protocol) (*Witness, error) {
	v.Version(max(claimVersion, witnessVersion))
	if kindOf(v, KindClaim, KindWitness) == KindWitness {
		w := decodeWitness(v, protocol)
		return w, v.Err()
	}
	v.Version(claimVersion)
	keys := slices.DeleteFunc(slices.Clone(settingKeys), func(key string) bool { return key == "exceeds" })
	fields := v.Fields(append(keys, "version", "kind", "claim")...)
	w := &Witness{Setting: decodeSetting(fields, protocol), Claim: decodeClaim(fields.Get("claim"))}
	if w.Claim == nil {
		fields.Get("claim").Fail("a claim file needs this key, as in claim: {constant: 4}")
	}
	return w, v.Err()
}
