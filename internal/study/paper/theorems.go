package paper

import (
	"fmt"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/search"
)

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
func scenario(protocol string, at size) (game.Scenario, error) {
	p, err := protocols.New(protocol, nil)
	s := game.Scenario{Protocol: p, N: at.n, D: at.d}
	if _, ok := p.(game.Interferable); ok {
		s.Interference = at.n
	}
	return s, err
}

func (v *verifier) theorem(t theorem) error {
	verdict, measured := bounds.Proved, 0.0
	var hits, runs int64
	var shape bounds.Shape
	for _, at := range v.sizes {
		s, err := scenario(t.protocol, at)
		if err != nil {
			return err
		}
		// The solver could prove a small size, but would leave no sample to measure the ratio in.
		options := v.options
		options.Method, options.Runs = search.Search, 40*(at.n+at.d)
		j, err := bounds.Judge(v.ctx, bounds.Claim{Scenario: s, Metric: t.metric, Constant: t.constant}, options)
		if err != nil {
			return err
		}
		shape, verdict, hits, runs = j.Claim.Shape, weaker(verdict, j.Verdict), hits+j.Evidence.Hits, runs+j.Evidence.Runs
		unit, _ := shape.At(at.n, at.d) // Judge has evaluated it
		measured = max(measured, float64(max(j.Evidence.Largest, j.Hunt.Sample.Metrics[t.metric].Quantile(1)))/unit)
		if v.attacks[t.protocol] == nil {
			v.attacks[t.protocol] = map[size][]game.Strategy{}
		}
		v.attacks[t.protocol][at] = append(v.attacks[t.protocol][at], j.Hunt.Strategy)
	}
	v.rows = append(v.rows, Statement{
		ID: t.id, Says: fmt.Sprintf("%s: %s <= C*(%s), w.h.p.", t.protocol, t.metric, shape), Verdict: verdict, Ratio: &Ratio{Seen: measured, Pinned: t.constant},
		Evidence: fmt.Sprintf("hunted at %s; %d of the winners' %d fresh runs exceed", v.sizeNames(), hits, runs),
	})
	return nil
}

func (v *verifier) sizeNames() string {
	names := "(n, d) ="
	for _, at := range v.sizes {
		names += fmt.Sprintf(" (%d, %d)", at.n, at.d)
	}
	return names
}
