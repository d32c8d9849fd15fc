package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
	"github.com/jamhunt/jamhunt/protocols"
)

// evidenceDigits is the precision of a computed figure in a row.
const evidenceDigits = 4

// lowerBound is a part of a lower bound, tested on the protocol that should match it.
type lowerBound struct {
	id, tested, construction, protocol string
	size, thoroughSize                 int64
	// floor is the pinned least ratio, and upper the row that bounds the same cost from above.
	floor float64
	upper string
}

var lowerBounds = []lowerBound{{
	id: "1.4 time", tested: "dynamic: the first success takes >= C*n*log(n) slots",
	construction: "trickle", protocol: "dynamic", size: 256, thoroughSize: 1024,
	floor: 0.91, upper: "1.2 time",
}, {
	id: "1.4 energy in n", tested: "dynamic: a node sends >= C*log(n)^2 times",
	construction: "bursts", protocol: "dynamic", size: 1e6, thoroughSize: 1e12,
	floor: 0.22, upper: "1.2 energy",
}, {
	id: "1.4 energy in d", tested: "dynamic: a node sends >= C*log(d)^2 times",
	construction: "prefix-jam", protocol: "dynamic", size: 1e6, thoroughSize: 1e12,
	floor: 0.99, upper: "1.2 energy",
}, {
	id: "1.5 energy in n", tested: "static: a node sends >= C*log(log(n)) times",
	construction: "pigeonhole", protocol: "static", size: 100, thoroughSize: 10_000,
	floor: 3.9,
}, {
	id: "1.5 energy in d", tested: "static: a node sends >= C*log(d)^2 times",
	construction: "prefix-jam", protocol: "static", size: 1e6, thoroughSize: 1e12,
	floor: 0.52, upper: "1.3 energy",
}}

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
		if err := v.lowerBound(b); err != nil {
			return err
		}
	}
	return v.dilemma()
}

func (v *verifier) lowerBound(b lowerBound) error {
	at := b.size
	if v.isThorough {
		at = b.thoroughSize
	}
	r, err := v.construct(b.construction, b.protocol, at)
	if err != nil {
		return err
	}
	row := b.judge(r)
	row.Evidence += "; " + v.describeGap(b.upper, r.FittedConstant)
	v.add(row)
	return nil
}

// judge sets a construction's constant beside the pinned floor.
func (b lowerBound) judge(r *lowerbound.Result) Statement {
	row := Statement{
		ID:      b.id,
		Tested:  b.tested,
		Verdict: verdictOf(r.FittedConstant >= b.floor),
		Ratio:   &Ratio{Seen: r.FittedConstant, Pinned: b.floor, IsFloor: true},
		Evidence: fmt.Sprintf("%s at %s = %d, %s: %s",
			b.construction, r.Construction.SizeName, r.Size, r.Construction.Meaning, r.WithDigits(evidenceDigits)),
		Warnings: r.Warnings,
	}
	// Elsewhere the figure is a probability, and the quantity is an exact sum.
	if r.Quantity == r.Value {
		row.Ratio.Truncated = r.Truncated
		if r.Reaches(b.floor*r.Shape) == lowerbound.Informs {
			row.Verdict = bounds.Inconclusive
		}
	}
	if !r.Bites {
		row.Verdict = weaker(row.Verdict, bounds.Inconclusive)
	}
	if r.Confirmation == lowerbound.Disagrees {
		// A value in doubt refutes nothing.
		row.Verdict = bounds.Inconclusive
		row.Evidence += ", but the simulator disagrees"
	}
	return row
}

// describeGap compares a lower bound's constant with the one seen in an upper bound's row.
func (v *verifier) describeGap(upper string, constant float64) string {
	i := slices.IndexFunc(v.rows, func(s Statement) bool { return s.ID == upper })
	if i < 0 {
		return "the upper bound is log(n)^2, so the gap has no constant"
	}
	factor := number.Short(v.rows[i].Ratio.Seen/constant, 2)
	return fmt.Sprintf("the gap to the constant seen in %s is a factor of %s", upper, factor)
}

// dilemma tests lemma 5.1 on every built-in protocol that it covers.
func (v *verifier) dilemma() error {
	var results []*lowerbound.Result
	for _, b := range protocols.Builtins() {
		p, err := protocols.New(b.Name, nil)
		if err != nil {
			return err
		}
		if p.Info().Channels > 1 || p.Info().CollisionDetection {
			continue
		}
		r, err := v.construct("random-jam", b.Name, v.dilemmaSlots)
		if err != nil {
			return err
		}
		results = append(results, r)
	}
	v.add(judgeDilemmas(results, v.dilemmaSlots))
	return nil
}

// judgeDilemmas wants enough sends of every protocol that meets the time bound. The others test nothing.
func judgeDilemmas(results []*lowerbound.Result, slots int64) Statement {
	verdict := bounds.NotRefuted
	var meet, miss, open []string
	for _, r := range results {
		switch {
		case r.Confirmation == lowerbound.Disagrees, r.Method != figure.Exact, r.Truncated:
			open = append(open, r.Protocol)
			continue
		case r.Dilemma.TimeBound == lowerbound.Holds:
			meet = append(meet, r.Protocol)
			verdict = weaker(verdict, verdictOf(r.Dilemma.SendsEnough))
		default:
			miss = append(miss, r.Protocol)
		}
		if !r.Bites {
			verdict = weaker(verdict, bounds.Inconclusive)
		}
	}
	evidence := fmt.Sprintf("exact at t = %d, C = 1; meet the bound: %s; miss it: %s",
		slots, strings.Join(meet, ", "), strings.Join(miss, ", "))
	if len(open) > 0 {
		evidence += "; not exact, or the simulator disagrees: " + strings.Join(open, ", ")
	}
	if len(open) > 0 || len(meet) == 0 {
		verdict = weaker(verdict, bounds.Inconclusive)
	}
	return Statement{
		ID:       "5.1",
		Tested:   "a node makes the sends that the proof demands, or misses its time bound",
		Verdict:  verdict,
		Evidence: evidence,
	}
}
