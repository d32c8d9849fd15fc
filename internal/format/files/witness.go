package files

import (
	"slices"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

const witnessVersion = 1

// The ways in which a figure can have been obtained.
const (
	Sampled = "sampled"
	Exact   = "exact"
)

// Witness is a strategy with all that is needed to measure it again.
type Witness struct {
	Setting
	Strategy game.Strategy
	Result   Result
	// Claim is the claim that was judged, if any.
	Claim *Claim
}

// Result is what a witness was found to do.
type Result struct {
	Method     string   `json:"method" yaml:"method"`
	Value      float64  `json:"value" yaml:"value"`
	StdErr     *float64 `json:"stderr,omitempty" yaml:"stderr,omitempty"`
	Unfinished float64  `json:"unfinished" yaml:"unfinished"`
	Truncated  bool     `json:"truncated,omitempty" yaml:"truncated,omitempty"`
	// Optimal says that no strategy does better.
	Optimal bool `json:"optimal,omitempty" yaml:"optimal,omitempty"`
	// HorizonUsed is where an exact value was settled or given up.
	HorizonUsed int64 `json:"horizon_used,omitempty" yaml:"horizon_used,omitempty"`
	// Seed and Runs repeat a sampled result.
	Seed uint64 `json:"seed" yaml:"seed"`
	Runs int64  `json:"runs,omitempty" yaml:"runs,omitempty"`
}

// ExactResult records a computed value.
func ExactResult(f exact.Figure, optimal bool) Result {
	return Result{Method: Exact, Value: f.Value, Unfinished: f.Unfinished, Truncated: f.Truncated, Optimal: optimal, HorizonUsed: f.Horizon, Seed: 1}
}

// SampledResult records a sample.
func SampledResult(r sim.Result, seed uint64) Result {
	return Result{Method: Sampled, Value: r.Value, StdErr: &r.StdErr, Unfinished: r.Unfinished, Truncated: r.Truncated, Seed: seed, Runs: r.Runs}
}

type witnessFile struct {
	Version  int    `json:"version" yaml:"version"`
	Kind     string `json:"kind" yaml:"kind"`
	Setting  `yaml:",inline"`
	Claim    *Claim    `json:"claim,omitempty" yaml:"claim,omitempty"`
	Result   Result    `json:"result" yaml:"result"`
	Strategy *Strategy `json:"strategy" yaml:"strategy"`
}

// Save writes the witness as JSON if the path ends in .json, and as YAML otherwise.
func (w *Witness) Save(path string) error {
	strategy, err := EncodeStrategy(w.Strategy)
	if err != nil {
		return err
	}
	return save(path, witnessFile{witnessVersion, KindWitness, w.Setting, w.Claim, w.Result, strategy})
}

// DecodeStrategy reads a strategy file or a witness. The witness is nil for a strategy file.
func DecodeStrategy(v document.Value) (game.Strategy, *Witness, error) {
	v.Version(max(strategyVersion, witnessVersion))
	if kindOf(v, KindSchedule, KindRules, KindPolicy, KindWitness) == KindWitness {
		w := decodeWitness(v, nil)
		return w.Strategy, w, v.Err()
	}
	eve := decodeStrategy(v)
	return eve, nil, v.Err()
}

func decodeWitness(v document.Value, protocol game.Protocol) *Witness {
	v.Version(witnessVersion)
	fields := v.Fields(slices.Concat([]string{"version", "kind", "claim", "result", "strategy"}, settingKeys)...)
	w := &Witness{Setting: decodeSetting(fields, protocol), Claim: decodeClaim(fields.Get("claim"))}
	for _, key := range []string{"strategy", "result"} {
		if !fields.Get(key).Present() {
			fields.Get(key).Fail("a witness needs this key; the file may have been cut short")
		}
	}
	w.Strategy = decodeStrategy(fields.Get("strategy"))
	f := fields.Get("result").Fields("method", "value", "stderr", "unfinished", "truncated", "optimal", "horizon_used", "seed", "runs")
	w.Result = Result{
		Method: []string{Sampled, Exact}[f.Get("method").Choice("method", Sampled, Exact)],
		Value:  document.As(f.Get("value"), number.Real), StdErr: optionalReal(f.Get("stderr")),
		Unfinished: document.Or(f.Get("unfinished"), number.Real, 0), Truncated: f.Get("truncated").Bool(),
		Optimal: f.Get("optimal").Bool(), HorizonUsed: f.Get("horizon_used").CountOr(1, 0),
		Seed: document.Or(f.Get("seed"), number.Seed, 1), Runs: f.Get("runs").CountOr(1, 0),
	}
	return w
}
