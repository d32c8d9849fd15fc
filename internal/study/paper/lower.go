package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
	"github.com/jamhunt/jamhunt/protocols"
)

// lowerBound is a part of a lower bound, tested on the protocol that should match it.
type lowerBound struct {
	id, says, construction, protocol string
	size, thoroughSize               int64
	// floor is the pinned least ratio, and upper the row that bounds the same cost from above.
	floor float64
	upper string
}

var lowerBounds = []lowerBound{
	{"1.4 time", "dynamic: the first success takes >= C*n*log(n) slots", "trickle", "dynamic", 256, 1024, 0.91, "1.2 time"},
	{"1.4 energy in n", "dynamic: a node sends >= C*log(n)^2 times", "bursts", "dynamic", 1e6, 1e12, 0.22, "1.2 energy"},
	{"1.4 energy in d", "dynamic: a node sends >= C*log(d)^2 times", "prefix-jam", "dynamic", 1e6, 1e12, 0.99, "1.2 energy"},
	{"1.5 energy in n", "static: a node sends >= C*log(log(n)) times", "pigeonhole", "static", 100, 10_000, 3.9, ""},
	{"1.5 energy in d", "static: a node sends >= C*log(d)^2 times", "prefix-jam", "static", 1e6, 1e12, 0.52, "1.3 energy"},
}

func (v *verifier) construct(name, protocol string, size int64) (*lowerbound.Result, error) {
	c, err := lowerbound.Find(name)
	if err != nil {
		return nil, err
	}
	p, err := protocols.New(protocol, nil)
	if err != nil {
		return nil, err
	}
	return c.Run(v.ctx, lowerbound.Options{Protocol: p, Ladder: []int64{size}, Search: v.options})
}

func (v *verifier) lowerBounds() error {
	for _, b := range lowerBounds {
		r, err := v.construct(b.construction, b.protocol, map[bool]int64{false: b.size, true: b.thoroughSize}[v.thorough])
		if err != nil {
			return err
		}
		row := Statement{
			ID: b.id, Says: b.says, Verdict: verdictOf(r.FittedConstant >= b.floor), Ratio: &Ratio{Seen: r.FittedConstant, Pinned: b.floor, IsFloor: true},
			Evidence: fmt.Sprintf("%s at %s = %d (%s)", b.construction, r.Construction.SizeName, r.Size, r.Method),
		}
		if !r.Bites && r.FittedConstant >= b.floor {
			row.Verdict = bounds.Inconclusive
		}
		if i := slices.IndexFunc(v.rows, func(s Statement) bool { return s.ID == b.upper }); i >= 0 {
			row.Evidence += fmt.Sprintf("; the gap to the constant seen in %s is a factor of %s", b.upper, number.Short(v.rows[i].Ratio.Seen/r.FittedConstant, 2))
		} else {
			row.Evidence += "; the upper bound is log(n)^2, so the gap has no constant"
		}
		v.rows = append(v.rows, row)
	}
	return v.dilemma()
}

// dilemma tests lemma 5.1 on every built-in protocol that it covers.
func (v *verifier) dilemma() error {
	t, holds := map[bool]int64{false: 10_000, true: 100_000}[v.thorough], true
	var outcomes [2][]string
	for _, b := range protocols.Builtins() {
		if p, err := protocols.New(b.Name, nil); err != nil || p.Info().Channels > 1 || p.Info().CollisionDetection {
			continue
		}
		r, err := v.construct("random-jam", b.Name, t)
		if err != nil {
			return err
		}
		horn := map[bool]int{false: 0, true: 1}[r.Dilemma.MeetsTimeBound]
		holds, outcomes[horn] = holds && r.Bites && (r.Dilemma.SendsEnough || !r.Dilemma.MeetsTimeBound), append(outcomes[horn], b.Name)
	}
	v.rows = append(v.rows, Statement{
		ID: "5.1", Says: "a node sends about log(t)^2 times, or misses its time bound", Verdict: verdictOf(holds),
		Evidence: fmt.Sprintf("exact at t = %d, C = 1; meet the bound: %s; miss it: %s", t, strings.Join(outcomes[1], ", "), strings.Join(outcomes[0], ", ")),
	})
	return nil
}
