package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

// pinRuns fresh games measure a winner at a small size.
const pinRuns = 400

// theorem is an upper bound on a protocol's cost. Its shape is the protocol's own.
type theorem struct {
	id, protocol string
	metric       game.Metric
}

var theorems = []theorem{
	{"1.2 time", "dynamic", game.ActiveSlots},
	{"1.2 energy", "dynamic", game.MaxSends},
	{"1.3 time", "static", game.ActiveSlots},
	{"1.3 energy", "static", game.MaxSends},
	{"1.3 time, 2ch", "static-2ch", game.ActiveSlots},
	{"1.3 energy, 2ch", "static-2ch", game.MaxSends},
	{"3.4 time", "dynamic-2ch", game.ActiveSlots},
	{"3.4 energy", "dynamic-2ch", game.MaxSends},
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

// attack is the worst strategy that a hunt found at one size, with its fresh games.
type attack struct {
	search.Start
	sample
	// shape is the value of the theorem's shape at that size.
	shape    float64
	warnings []game.Warning
}

func (v *verifier) theorem(t theorem) error {
	var attacks [][]attack
	var climbs []climb
	for _, l := range v.ladders {
		found, err := v.huntAlong(t, l)
		if err != nil {
			return err
		}
		samples := samplesOf(found)
		climbs = append(climbs, climb{small: samples[:len(l.small)], large: samples[len(l.small):], margin: l.margin})
		attacks = append(attacks, found[len(l.small):])
	}
	row := judgeTheorem(climbs)
	row.ID = t.id
	row.Tested = fmt.Sprintf("%s: %s <= C*(%s) but for a chance of (n + d)^-2, and the median within its own limit",
		t.protocol, t.metric, bounds.ShapeOf(attacks[0][0].Scenario.Protocol, t.metric))
	row.Evidence = describeLadders(v.ladders) + "; " + row.Evidence
	if err := v.weighTails(&row, attacks); err != nil {
		return err
	}
	for _, a := range slices.Concat(attacks...) {
		row.Warnings = appendNew(row.Warnings, a.warnings)
	}
	v.add(row)
	return nil
}

// judgeTheorem is what plain games say of a theorem, and of its control.
func judgeTheorem(climbs []climb) Statement {
	var all climb
	for _, c := range climbs {
		all.small = append(all.small, c.small...)
		all.large = append(all.large, c.large...)
	}
	row := upperRow(all.large, pinned(highest(all.small, sample.median), tailMargin), typical(climbs))
	row.Control = wrongShape(climbs)
	return row
}

// wrongShape tests the shape with a logarithm less. Where terms of lower order hide that, it says so and takes two.
func wrongShape(climbs []climb) *Control {
	once := lessALogarithm(climbs)
	control := controlOf("the shape divided by lg(max(n, d))", typical(once))
	if !control.Rejected {
		control = controlOf(control.Tested+"^2", typical(lessALogarithm(once)))
		control.Evidence += "; these sizes do not show a single missing logarithm"
	}
	return control
}

func samplesOf(attacks []attack) (samples []sample) {
	for _, a := range attacks {
		samples = append(samples, a.sample)
	}
	return samples
}

// huntAlong attacks a theorem at each size of a ladder, starting from the winner of the size before.
func (v *verifier) huntAlong(t theorem, l ladder) ([]attack, error) {
	var found []attack
	options := v.options
	// The solver could answer at a small size, but would leave no sample to pin in.
	options.Method = search.Search
	options.Objective = game.Objective{Metric: t.metric}
	for i, at := range l.sizes() {
		options.Seed = random.Derive(v.options.Seed, uint64(at.n+at.d))
		options.Runs = v.testRuns
		if i < len(l.small) {
			options.Runs = pinRuns
		}
		a, err := v.hunt(target{t.protocol, at}, options)
		if err != nil {
			return nil, err
		}
		found = append(found, a)
		options.From = []search.Start{a.Start}
	}
	return found, nil
}

// hunt finds an attack, and keeps its strategy for the counts.
func (v *verifier) hunt(at target, o search.Options) (attack, error) {
	s, err := at.scenario()
	if err != nil {
		return attack{}, err
	}
	shape, err := bounds.ShapeOf(s.Protocol, o.Objective.Metric).At(at.n, at.d)
	if err != nil {
		return attack{}, err
	}
	r, err := search.Hunt(v.ctx, s, o)
	if err != nil {
		return attack{}, err
	}
	v.attacks[at] = append(v.attacks[at], r.Strategy)
	games := sample{at: at.size, cutOff: int64(math.Round(r.Sample.Unfinished * float64(r.Sample.Runs)))}
	costs := r.Sample.Metrics[o.Objective.Metric]
	for i, cost := range costs.Values {
		games.ratios = append(games.ratios, slices.Repeat([]float64{float64(cost) / shape}, int(costs.Counts[i]))...)
	}
	start := search.Start{Strategy: r.Strategy, Scenario: s, Objective: o.Objective}
	return attack{Start: start, sample: games, shape: shape, warnings: r.Sample.Warnings}, nil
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
