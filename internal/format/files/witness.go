package files

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const witnessVersion = 1

// Witness is a strategy with all that is needed to measure it again.
type Witness struct {
	Setting
	Strategy game.Strategy
	Result   Result
	// Claim is the claim that was judged, if any.
	Claim *Claim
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
