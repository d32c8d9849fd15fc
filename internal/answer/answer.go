// Package answer is what the commands find, as the JSON that they print and as text for people.
// docs/commands.md lists the keys.
package answer

import (
	"math"
	"strconv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

// Version is that of the JSON format.
const Version = 1

// Head opens every answer.
type Head struct {
	Version int    `json:"version"`
	Command string `json:"command"`
	// Interrupted marks an answer that holds only the work done before Ctrl-C.
	Interrupted bool `json:"interrupted,omitempty"`
	// Notes are warnings and remarks for people.
	Notes []string `json:"notes,omitempty"`
}

// HeadOf is the head of a command's answer.
func HeadOf(command string) Head { return Head{Version: Version, Command: command} }

// Figure is a number together with how far it can be trusted.
type Figure struct {
	// Value is absent only where a command was stopped before it had any.
	Value  *float64 `json:"value,omitempty"`
	Method string   `json:"method,omitempty"`
	StdErr *float64 `json:"stderr,omitempty"`
	// Interval is the 95% interval of a sampled value.
	Interval   *[2]float64 `json:"interval,omitempty"`
	Runs       int64       `json:"runs,omitempty"`
	Unfinished float64     `json:"unfinished"`
	Truncated  bool        `json:"truncated"`
	// Pruned is the probability that an exact computation dropped.
	Pruned    float64 `json:"pruned,omitempty"`
	HeavyTail bool    `json:"heavy_tail,omitempty"`
}

// Spread is a metric's mean and quantiles.
type Spread struct {
	Figure
	Quantiles map[string]int64 `json:"quantiles,omitempty"`
	Max       *int64           `json:"max,omitempty"`
}

// Baseline is a built-in adversary's figure.
type Baseline struct {
	Strategy string `json:"strategy"`
	Figure
}

// Shape compares a mean with the growth that the theorem allows.
type Shape struct {
	Formula string  `json:"formula"`
	Value   float64 `json:"value"`
	Ratio   float64 `json:"ratio"`
}

// Search tells how a hunt went.
type Search struct {
	Candidates int `json:"candidates"`
	// History pairs the share of the search that was over with its own estimate of the leader.
	History [][2]float64 `json:"history"`
}

// Game is the answer of a command that measures one scenario.
type Game struct {
	Head
	files.Setting
	Figure
	// HorizonUsed is the scenario's horizon, or else the one that the engine chose.
	HorizonUsed int64             `json:"horizon_used,omitempty"`
	Seed        *uint64           `json:"seed,omitempty"`
	Quantiles   map[string]int64  `json:"quantiles,omitempty"`
	Metrics     map[string]Spread `json:"metrics,omitempty"`
	Shape       *Shape            `json:"shape,omitempty"`
	Strategy    *files.Strategy   `json:"strategy,omitempty"`
	Words       []string          `json:"words,omitempty"`
	Baselines   []Baseline        `json:"baselines,omitempty"`
	Search      *Search           `json:"search,omitempty"`
	// Optimal is set by hunt and solve. It is true only where the solver's value has settled.
	Optimal *bool `json:"optimal,omitempty"`
	Exactly
	Judged
	// Recorded is the result in the witness that was replayed.
	Recorded *files.Result `json:"recorded,omitempty"`
	Witness  string        `json:"witness,omitempty"`
	Replay   string        `json:"replay,omitempty"`
}

var quantiles = []float64{0.5, 0.9, 0.99, 0.999}

func quantileKey(q float64) string { return strconv.FormatFloat(q, 'f', -1, 64) }

// SampledFigure converts the objective's estimate.
func SampledFigure(r sim.Result) Figure { return sampled(r.Estimate, r) }

func sampled(e sim.Estimate, r sim.Result) Figure {
	if r.Runs == 0 {
		return Figure{}
	}
	f := Figure{Value: &e.Value, Method: files.Sampled, Runs: r.Runs, Unfinished: r.Unfinished, Truncated: e.Truncated, HeavyTail: e.HeavyTail}
	if !math.IsInf(e.High, 0) {
		f.StdErr, f.Interval = &e.StdErr, &[2]float64{e.Low, e.High}
	}
	return f
}

// SetSample fills in a sampled result.
func (g *Game) SetSample(r sim.Result, seed uint64) {
	g.Figure, g.HorizonUsed, g.Seed, g.Metrics = SampledFigure(r), r.Horizon, &seed, map[string]Spread{}
	for _, m := range game.Metrics() {
		sample, measured := r.Metrics[m]
		if !measured {
			continue
		}
		spread := Spread{Figure: sampled(sample.Mean, r), Quantiles: map[string]int64{}, Max: new(sample.Quantile(1))}
		for _, q := range quantiles {
			// A quantile that no run lies beyond is only the maximum under another name.
			if (1-q)*float64(r.Runs) >= 0.999 || q == 0.5 {
				spread.Quantiles[quantileKey(q)] = sample.Quantile(q)
			}
		}
		g.Metrics[m.String()] = spread
	}
	g.Quantiles = g.Metrics[g.Metric].Quantiles
}

// HuntFigure is a hunt's headline. A tail that the fresh games hardly hit is given exactly, if that is known.
func HuntFigure(r search.Result, o game.Objective) Figure {
	switch {
	case r.Solution != nil:
		return exactFigure(r.Solution.Figure)
	case r.PrefersExact(o):
		return exactFigure(r.Exact.Figure)
	}
	return SampledFigure(r.Sample)
}

// SetHunt fills in a hunt's result.
func (g *Game) SetHunt(r search.Result, o game.Objective) {
	for _, b := range r.Baselines {
		g.Baselines = append(g.Baselines, Baseline{b.Spec, SampledFigure(b.Sample)})
	}
	if r.Solution != nil {
		g.SetSolution(*r.Solution)
		return
	}
	g.SetSample(r.Sample, r.SampleSeed)
	g.Figure, g.Optimal = HuntFigure(r, o), new(false)
	g.Search = &Search{Candidates: r.Candidates, History: [][2]float64{}}
	for _, step := range r.History {
		g.Search.History = append(g.Search.History, [2]float64{step.Done, step.Value})
	}
	if g.Method == files.Exact {
		g.HorizonUsed = r.Exact.Horizon
	} else if r.Exact != nil {
		g.ExactValue = &r.Exact.Value
	}
}

// FromWitness is the answer that a witness records.
func FromWitness(w *files.Witness) *Game {
	r := w.Result
	g := &Game{Head: HeadOf("report"), Setting: w.Setting, HorizonUsed: r.HorizonUsed}
	g.Figure = Figure{Value: &r.Value, Method: r.Method, StdErr: r.StdErr, Runs: r.Runs, Unfinished: r.Unfinished, Truncated: r.Truncated}
	if hits := int64(math.Round(r.Value * float64(r.Runs))); r.Method == files.Sampled && w.Exceeds != nil && hits >= 0 && hits <= r.Runs && r.Runs > 0 {
		g.Interval = &[2]float64{stats.LowerLimit(hits, r.Runs, 0.025), stats.UpperLimit(hits, r.Runs, 0.025)}
	} else if r.StdErr != nil && r.Runs > 1 {
		margin := stats.Student(0.025, float64(r.Runs-1)) * *r.StdErr
		g.Interval = &[2]float64{max(0, r.Value-margin), r.Value + margin}
	}
	return g
}

// Result is the figure as a witness records it. The value must be present.
func (g *Game) Result() files.Result {
	r := files.Result{Method: g.Method, Value: *g.Value, StdErr: g.StdErr, Unfinished: g.Unfinished, Truncated: g.Truncated, Runs: g.Runs, Seed: 1}
	if g.Seed != nil {
		r.Seed = *g.Seed
	}
	if r.Optimal = g.Optimal != nil && *g.Optimal; g.Method == files.Exact {
		r.HorizonUsed = g.HorizonUsed
	}
	return r
}
