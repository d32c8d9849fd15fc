package paper

import (
	"fmt"
	"slices"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

// theoremRuns times n + d fresh games measure each winner.
const theoremRuns = 40

// theorem is an upper bound with its pinned constant.
type theorem struct {
	id, protocol string
	metric       game.Metric
	constant     float64
}

var theorems = []theorem{
	{"1.2 time", "dynamic", game.ActiveSlots, 5.7},
	{"1.2 energy", "dynamic", game.MaxSends, 6.4},
	{"1.3 time", "static", game.ActiveSlots, 17},
	{"1.3 energy", "static", game.MaxSends, 3.9},
	{"1.3 time, 2ch", "static-2ch", game.ActiveSlots, 8.3},
	{"1.3 energy, 2ch", "static-2ch", game.MaxSends, 4},
	{"3.4 time", "dynamic-2ch", game.ActiveSlots, 4.3},
	{"3.4 energy", "dynamic-2ch", game.MaxSends, 5.1},
}

// scenario gives Eve n interference nodes where the protocol has them, as theorem 3.4 does.
func (at target) scenario() (game.Scenario, error) {
	p, err := protocols.New(at.protocol, nil)
	if err != nil {
		return game.Scenario{}, err
	}
	s := game.Scenario{Protocol: p, N: at.n, D: at.d}
	if _, ok := p.(game.Interferable); ok {
		s.Interference = at.n
	}
	return s, nil
}

func (v *verifier) theorem(t theorem) error {
	row := Statement{ID: t.id, Verdict: bounds.Proved, Ratio: &Ratio{Pinned: t.constant}}
	var hits, cutOff, runs int64
	for _, at := range v.sizes {
		j, err := v.attack(t, target{t.protocol, at})
		if err != nil {
			return err
		}
		row.Tested = fmt.Sprintf("%s: %s <= C*(%s), w.h.p.", t.protocol, t.metric, j.Claim.Shape)
		row.Verdict = weaker(row.Verdict, j.Verdict)
		row.Ratio.Seen = max(row.Ratio.Seen, largestRatio(j))
		row.Ratio.Truncated = row.Ratio.Truncated || isCutShort(j)
		row.Warnings = appendNew(row.Warnings, j.Warnings)
		cutOff += j.Evidence.CutOff
		hits += j.Evidence.Hits
		runs += j.Evidence.Runs
	}
	row.Evidence = fmt.Sprintf("hunted at %s; %d of the winners' %d fresh runs exceed%s",
		v.sizeNames(), hits, runs, describeCutOff(cutOff))
	v.add(row)
	return nil
}

// attack judges a theorem at one size, and keeps the worst strategy found.
func (v *verifier) attack(t theorem, at target) (bounds.Judgement, error) {
	s, err := at.scenario()
	if err != nil {
		return bounds.Judgement{}, err
	}
	options := v.options
	// The solver could prove a small size, but would leave no sample to measure the ratio in.
	options.Method = search.Search
	options.Runs = theoremRuns * (at.n + at.d)
	j, err := bounds.Judge(v.ctx, bounds.Claim{Scenario: s, Metric: t.metric, Constant: t.constant}, options)
	if err != nil {
		return bounds.Judgement{}, err
	}
	v.attacks[at] = append(v.attacks[at], j.Hunt.Strategy)
	return j, nil
}

// isCutShort reports whether some fresh game's cost is known only from below. A time is followed
// only to just past the threshold.
func isCutShort(j bounds.Judgement) bool {
	stoppedAtThreshold := j.Evidence.Hits > 0 && j.Claim.Metric == game.ActiveSlots
	return stoppedAtThreshold || j.Evidence.CutOff > 0 || j.Hunt.Sample.Unfinished > 0
}

// appendNew adds the warnings that are not there yet.
func appendNew(warnings, more []game.Warning) []game.Warning {
	for _, w := range more {
		if !slices.Contains(warnings, w) {
			warnings = append(warnings, w)
		}
	}
	return warnings
}

// largestRatio is the highest cost of any fresh game, over the claim's shape.
func largestRatio(j bounds.Judgement) float64 {
	claim := j.Claim
	shape, _ := claim.Shape.At(claim.Scenario.N, claim.Scenario.D) // Judge has evaluated it
	largest := max(j.Evidence.Largest, j.Hunt.Sample.Metrics[claim.Metric].Quantile(1))
	return float64(largest) / shape
}

func (v *verifier) sizeNames() string {
	names := "(n, d) ="
	for _, at := range v.sizes {
		names += fmt.Sprintf(" (%d, %d)", at.n, at.d)
	}
	return names
}
