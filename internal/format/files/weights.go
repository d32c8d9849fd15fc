package files

import (
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/sim"
)

// The estimators of a sampled tail.
const (
	Plain = "plain"
	Rare  = "rare"
)

// Weights is what a result records of a weighted estimate. It is zero for any other result.
type Weights struct {
	// Estimator is Rare.
	Estimator string `json:"estimator,omitempty" yaml:"estimator,omitempty"`
	// Effort repeats the estimate, with the result's seed.
	Effort       float64 `json:"effort,omitempty" yaml:"effort,omitempty"`
	Replications int64   `json:"replications,omitempty" yaml:"replications,omitempty"`
	Effective    float64 `json:"effective_replications,omitempty" yaml:"effective_replications,omitempty"`
	Games        int64   `json:"games,omitempty" yaml:"games,omitempty"`
	Unreliable   bool    `json:"unreliable,omitempty" yaml:"unreliable,omitempty"`
	// Low and High bound the 95% interval. That of an unreliable estimate does not follow from its error.
	Low  float64 `json:"low,omitempty" yaml:"low,omitempty"`
	High float64 `json:"high,omitempty" yaml:"high,omitempty"`
}

var weightKeys = []string{"effort", "replications", "effective_replications", "games", "unreliable", "low", "high"}

// IsWeighted reports whether the result is a weighted estimate.
func (w Weights) IsWeighted() bool { return w.Estimator == Rare }

// TailMethod repeats a sampled result.
func (w Weights) TailMethod() sim.TailMethod {
	if w.IsWeighted() {
		return sim.TailRare
	}
	return sim.TailPlain
}

func weightsOf(r sim.Result, effort float64) Weights {
	if r.Rare == nil {
		return Weights{}
	}
	return Weights{
		Estimator:    Rare,
		Effort:       effort,
		Replications: int64(len(r.Rare.Replications)),
		Effective:    r.Rare.Effective,
		Games:        r.Rare.Games,
		Unreliable:   r.Rare.Unreliable,
		Low:          r.Low,
		High:         r.High,
	}
}

// decodeWeights reads the rest of a result.
func decodeWeights(f document.Fields, r Result) Weights {
	const fewestReplications = 2
	estimator := f.Get("estimator")
	estimators := []string{Plain, Rare}
	if !estimator.Present() || estimators[estimator.Choice("estimator", estimators...)] == Plain {
		for _, key := range weightKeys {
			if f.Get(key).Present() {
				f.Get(key).Fail("this belongs to a weighted result, which has estimator: rare")
			}
		}
		return Weights{}
	}
	for _, key := range []string{"stderr", "replications", "high"} {
		if !f.Get(key).Present() {
			f.Get(key).Fail("a weighted result needs this key")
		}
	}
	w := Weights{
		Estimator:    Rare,
		Effort:       document.Or(f.Get("effort"), number.Positive, 0),
		Replications: f.Get("replications").CountOr(fewestReplications, 0),
		Effective:    document.Or(f.Get("effective_replications"), number.Real, 0),
		Games:        f.Get("games").CountOr(0, 0),
		Unreliable:   f.Get("unreliable").Bool(),
		Low:          document.Or(f.Get("low"), number.Real, 0),
		High:         document.Or(f.Get("high"), number.Positive, 0),
	}
	switch {
	case r.Method != Sampled:
		estimator.Fail("only a sampled result has an estimator")
	case r.Value < 0 || r.Value == 0 && !w.Unreliable:
		f.Get("value").Fail("a weighted value is above 0, or else it is 0 and unreliable")
	}
	return w
}
