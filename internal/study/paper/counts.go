package paper

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/strategies"
)

const (
	// countRuns times n + d games are played under each attack. That is one look, at enough runs for
	// a few hits to pass.
	countRuns = 16
	// countErrorRate is split among the two limits and the attacks at a size.
	countErrorRate = 0.001
	// countStream keeps these games apart from those of the hunts.
	countStream = 200
)

// simpleAttacks are played beside the attacks on the protocol's theorem.
var simpleAttacks = []string{"prefix", "last:k=2"}

// count is a quantity that a proof rests on, with the pinned limit on its ratio to its bound.
type count struct {
	id, tested string
	constant   float64
	ratio      func(*history) float64
}

// tally is one count's ratios in some games.
type tally struct {
	largest float64
	// hits counts the games above the pinned limit, and cutOff the unfinished ones among the others.
	hits, cutOff, runs int64
}

func (t *tally) addGame(ratio, limit float64, unfinished bool) {
	t.runs++
	t.largest = max(t.largest, ratio)
	if ratio > limit {
		t.hits++
	} else if unfinished {
		t.cutOff++
	}
}

func (t *tally) add(other tally) {
	t.largest = max(t.largest, other.largest)
	t.hits += other.hits
	t.cutOff += other.cutOff
	t.runs += other.runs
}

// verdict judges the claim that a hit has at most the allowed probability.
func (t tally) verdict(allowed, alpha float64) bounds.Verdict {
	switch {
	case stats.LowerLimit(t.hits, t.runs, alpha) > allowed:
		return bounds.Violated
	case stats.UpperLimit(t.hits+t.cutOff, t.runs, alpha) > allowed:
		return bounds.Inconclusive
	}
	return bounds.NotRefuted
}

// counts adds a row for each count, measured at every size.
func (v *verifier) counts(protocol string, all []count) error {
	verdicts := slices.Repeat([]bounds.Verdict{bounds.NotRefuted}, len(all))
	totals := make([]tally, len(all))
	var attacks int
	for _, at := range v.sizes {
		byAttack, err := v.measureAttacks(target{protocol, at}, all)
		if err != nil {
			return err
		}
		attacks += len(byAttack)
		allowed := 1 / float64(at.n+at.d)
		alpha := countErrorRate / float64(2*len(byAttack))
		for _, tallies := range byAttack {
			for i, t := range tallies {
				totals[i].add(t)
				verdicts[i] = weaker(verdicts[i], t.verdict(allowed, alpha))
			}
		}
	}
	for i, c := range all {
		total := totals[i]
		evidence := fmt.Sprintf("%s under %d attacks in all, at %d sizes; %d of %d runs exceed%s",
			protocol, attacks, len(v.sizes), total.hits, total.runs, describeCutOff(total.cutOff))
		if total.largest == 0 {
			verdicts[i] = bounds.Inconclusive
			evidence += ", but none had anything to count"
		}
		v.add(Statement{
			ID:       c.id,
			Tested:   c.tested,
			Verdict:  verdicts[i],
			Ratio:    &Ratio{Seen: total.largest, Pinned: c.constant, Truncated: total.cutOff > 0},
			Evidence: evidence,
		})
	}
	return nil
}

func describeCutOff(runs int64) string {
	if runs == 0 {
		return ""
	}
	return fmt.Sprintf(", and %d more were cut off", runs)
}

// measureAttacks tallies each count under each attack on a target.
func (v *verifier) measureAttacks(at target, all []count) ([][]tally, error) {
	s, err := at.scenario()
	if err != nil {
		return nil, err
	}
	attacks := slices.Clone(v.attacks[at])
	for _, spec := range simpleAttacks {
		eve, err := strategies.New(spec, s)
		if err != nil {
			return nil, err
		}
		attacks = append(attacks, eve)
	}
	var byAttack [][]tally
	for _, eve := range attacks {
		tallies, err := v.measure(s, eve, all)
		if err != nil {
			return nil, err
		}
		byAttack = append(byAttack, tallies)
	}
	return byAttack, nil
}

// measure tallies each count under one attack.
func (v *verifier) measure(s game.Scenario, eve game.Strategy, all []count) ([]tally, error) {
	const parts = 8
	seed := random.Derive(v.options.Seed, countStream)
	runs := uint64(countRuns * (s.N + s.D))
	var byPart [parts][]tally
	err := parallel.Each(parallel.Workers(v.options.Workers), parts, func(_, part int) error {
		w, err := newWatcher(s, eve)
		if err != nil {
			return err
		}
		byPart[part] = make([]tally, len(all))
		for run := uint64(part); run < runs; run += parts {
			outcome, err := w.play(v.ctx, seed, run)
			if err := cmp.Or(err, v.ctx.Err()); err != nil {
				return err
			}
			for i, c := range all {
				byPart[part][i].addGame(c.ratio(&w.history), c.constant, outcome.Unfinished)
			}
		}
		return nil
	})
	total := make([]tally, len(all))
	for _, part := range byPart {
		for i, t := range part {
			total[i].add(t)
		}
	}
	return total, err
}
