package files

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

// Version 2 adds the key tail.
const (
	firstClaimVersion = 1
	claimVersion      = 2
)

// mostStrategies keeps a count of strategies within an int, and far above real use.
const mostStrategies = 1 << 20

// Verdicts is in the order of bounds.Verdict.
var Verdicts = []string{"inconclusive", "not-refuted", "proved", "violated"}

// TailMethods is in the order of sim.TailMethod.
var TailMethods = []string{sim.TailAuto.String(), sim.TailPlain.String(), sim.TailRare.String()}

// Claim is a bound with its recorded verdict. What is 0 or empty takes its default.
type Claim struct {
	Constant  float64 `json:"constant" yaml:"constant"`
	Shape     string  `json:"shape,omitempty" yaml:"shape,omitempty"`
	Beta      float64 `json:"beta,omitempty" yaml:"beta,omitempty"`
	ErrorRate float64 `json:"error_rate,omitempty" yaml:"error_rate,omitempty"`
	Verdict   string  `json:"verdict,omitempty" yaml:"verdict,omitempty"`
	Recipe    `yaml:",inline"`
}

// Recipe is what repeats the test that gave a verdict. It converts to and from bounds.Recipe.
type Recipe struct {
	Seed       uint64  `json:"seed" yaml:"seed"`
	Effort     float64 `json:"effort,omitempty" yaml:"effort,omitempty"`
	MaxRuns    int64   `json:"max_runs,omitempty" yaml:"max_runs,omitempty"`
	Strategies int     `json:"strategies,omitempty" yaml:"strategies,omitempty"`
	// Tail is written by its name, in writtenClaim.
	Tail sim.TailMethod `json:"-" yaml:"-"`
}

type writtenClaim struct {
	Claim    `yaml:",inline"`
	TailName string `json:"tail,omitempty" yaml:"tail,omitempty"`
}

func (c *Claim) written() *writtenClaim {
	switch {
	case c == nil:
		return nil
	case c.Tail == sim.TailAuto:
		return &writtenClaim{Claim: *c}
	}
	return &writtenClaim{Claim: *c, TailName: c.Tail.String()}
}

// version is the oldest that can hold the claim, in a claim file or a witness.
func (c *Claim) version() int {
	if c == nil || c.Tail == sim.TailAuto {
		return firstClaimVersion
	}
	return claimVersion
}

// VerdictIndex is the recorded verdict's place in Verdicts, if one is recorded.
func (c *Claim) VerdictIndex() (index int, recorded bool) {
	index = slices.Index(Verdicts, c.Verdict)
	if index < 0 {
		return 0, false
	}
	return index, true
}

type claimFile struct {
	Version int    `json:"version" yaml:"version"`
	Kind    string `json:"kind" yaml:"kind"`
	Setting `yaml:",inline"`
	Claim   *writtenClaim `json:"claim" yaml:"claim"`
}

// SaveClaim writes a claim file, unless it would not load again.
func SaveClaim(path string, s game.Scenario, m game.Metric, c *Claim) error {
	file := claimFile{Version: c.version(), Kind: KindClaim, Claim: c.written()}
	file.Describe(s, game.Objective{Metric: m})
	return saveChecked(path, file, func(root document.Value) { decodeClaimFile(root, s.Protocol) })
}

// decodeClaimFile reads a claim file as a witness without a strategy.
func decodeClaimFile(root document.Value, replacement game.Protocol) *Witness {
	root.Version(claimVersion)
	// The claim sets the threshold.
	keys := slices.DeleteFunc(slices.Clone(settingKeys), func(key string) bool { return key == "exceeds" })
	fields := root.Fields(append(keys, "version", "kind", "claim")...)
	w := &Witness{Setting: decodeSetting(fields, replacement), Claim: decodeClaim(fields.Get("claim"))}
	if w.Claim == nil {
		fields.Get("claim").Fail("a claim file needs this key, as in claim: {constant: 4}")
	}
	return w
}

func decodeClaim(v document.Value) *Claim {
	if !v.Present() {
		return nil
	}
	f := v.Fields("constant", "shape", "beta", "error_rate", "verdict", "seed", "effort", "max_runs",
		"strategies", "tail")
	c := &Claim{
		Constant:  document.As(f.Get("constant"), number.Positive),
		Shape:     document.Or(f.Get("shape"), formula.Shape, ""),
		Beta:      document.Or(f.Get("beta"), number.Positive, 0),
		ErrorRate: document.Or(f.Get("error_rate"), number.Positive, 0),
		Recipe: Recipe{
			Seed:       document.Or(f.Get("seed"), number.Seed, DefaultSeed),
			Effort:     document.Or(f.Get("effort"), number.Positive, 0),
			MaxRuns:    f.Get("max_runs").CountOr(1, 0),
			Strategies: int(min(f.Get("strategies").CountOr(1, 0), mostStrategies)),
		},
	}
	verdict := f.Get("verdict")
	if verdict.Present() {
		c.Verdict = Verdicts[verdict.Choice("verdict", Verdicts...)]
	}
	tail := f.Get("tail")
	if tail.Present() {
		c.Tail = sim.TailMethod(tail.Choice("tail method", TailMethods...))
	}
	return c
}
