package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/strategies"
)

// count is a quantity that a proof rests on, with the pinned limit on its ratio to its bound.
type count struct {
	id, says string
	constant float64
	ratio    func(*history) float64
}

// moment is what the counts need of one slot.
type moment struct {
	jammed, success [2]bool
	contention      [2]float64
	active          int64
	// injected counts nodes of all kinds, and interferers those that are interference nodes.
	injected, interferers int64
	mostSends             int64
	// oldest is the highest first variable of any state, which is an age in dynamic-2ch.
	oldest int64
	// normalContention is the normal nodes' on channel 1, and eager says that some node sends there with 1/2 or more.
	normalContention float64
	eager            bool
	// phaseTwo is for static-2ch.
	phaseTwo bool
}

// history is one game without idle slots.
type history struct {
	n, d  float64
	slots []moment
}

func lg(x float64) float64 { return max(1, math.Log2(x)) }

func (h *history) count(is func(*moment) bool) (count float64) {
	for i := range h.slots {
		if is(&h.slots[i]) {
			count++
		}
	}
	return count
}

// watcher plays games and keeps their histories.
type watcher struct {
	runner *engine.Runner
	history
	left, interferersLeft int64
}

func newWatcher(s game.Scenario, eve game.Strategy) (*watcher, error) {
	w := &watcher{runner: engine.New(s), history: history{n: float64(s.N), d: float64(s.D)}}
	return w, w.runner.Assign(engine.Task{Strategy: eve, Horizon: engine.Horizon(s, game.Objective{}), Observe: func(r engine.Record) error {
		if len(w.slots) == 0 {
			w.left, w.interferersLeft = s.N+s.Interference, s.Interference
		}
		m := moment{
			jammed: r.Jammed, success: r.Success, contention: r.Contention, active: r.Active, mostSends: r.MostSends,
			injected: w.left - r.Pending - r.PendingInterferers, interferers: w.interferersLeft - r.PendingInterferers,
		}
		w.left, w.interferersLeft = w.left-m.injected, r.PendingInterferers
		for _, g := range r.Groups {
			// The second variable is 0 for a normal node of dynamic-2ch, and in phase II of static-2ch.
			x := g.State[0]
			if m.phaseTwo = g.State[1] == 0; m.phaseTwo {
				m.normalContention += float64(g.Count) / x
			}
			m.oldest, m.eager = max(m.oldest, int64(x)), m.eager || x < 32 && s.Protocol.Send(g.State)[0] >= 0.5
		}
		w.slots = append(w.slots, m)
		return nil
	}})
}

// tally is one count's ratios under one strategy.
type tally struct {
	largest      float64
	hits, cutOff int64
}

func (v *verifier) measure(s game.Scenario, eve game.Strategy, all []count, runs int64) ([]tally, error) {
	const parts = 8
	var byPart [parts][]tally
	err := parallel.Each(parallel.Workers(v.options.Workers), parts, func(_, part int) error {
		w, err := newWatcher(s, eve)
		byPart[part] = make([]tally, len(all))
		for run := int64(part); run < runs && err == nil; run += parts {
			w.slots = w.slots[:0]
			var outcome engine.Outcome
			if outcome, err = w.runner.Run(v.ctx, random.Derive(v.options.Seed, 200), uint64(run)); err != nil {
				return err
			}
			for i, c := range all {
				t, ratio := &byPart[part][i], c.ratio(&w.history)
				if t.largest = max(t.largest, ratio); ratio > c.constant {
					t.hits++
				} else if outcome.Unfinished {
					t.cutOff++
				}
			}
			err = v.ctx.Err()
		}
		return err
	})
	total := make([]tally, len(all))
	for _, part := range byPart {
		for i, t := range part {
			total[i] = tally{max(total[i].largest, t.largest), total[i].hits + t.hits, total[i].cutOff + t.cutOff}
		}
	}
	return total, err
}

// counts measures each count under the attacks on the protocol's theorem, and under prefix and last.
func (v *verifier) counts(protocol string, all []count) error {
	verdicts, totals, allRuns := slices.Repeat([]bounds.Verdict{bounds.NotRefuted}, len(all)), make([]tally, len(all)), int64(0)
	for _, at := range v.sizes {
		s, err := scenario(protocol, at)
		if err != nil {
			return err
		}
		field := v.attacks[protocol][at]
		for _, spec := range []string{"prefix", "last:k=2"} {
			eve, err := strategies.New(spec, s)
			if err != nil {
				return err
			}
			field = append(field, eve)
		}
		// There is one look, at enough runs for a few hits to pass.
		allowed, alpha, runs := 1/float64(at.n+at.d), 0.001/float64(2*len(field)), 16*(at.n+at.d)
		for _, eve := range field {
			tallies, err := v.measure(s, eve, all, runs)
			if err != nil {
				return err
			}
			for i, t := range tallies {
				totals[i].largest, totals[i].hits = max(totals[i].largest, t.largest), totals[i].hits+t.hits
				if stats.LowerLimit(t.hits, runs, alpha) > allowed {
					verdicts[i] = bounds.Violated
				} else if stats.UpperLimit(t.hits+t.cutOff, runs, alpha) > allowed {
					verdicts[i] = weaker(verdicts[i], bounds.Inconclusive)
				}
			}
			allRuns += runs
		}
	}
	for i, c := range all {
		v.rows = append(v.rows, Statement{
			ID: c.id, Says: c.says, Verdict: verdicts[i], Ratio: &Ratio{Seen: totals[i].largest, Pinned: c.constant},
			Evidence: fmt.Sprintf("%s under 4 attacks at each size; %d of %d runs exceed", protocol, totals[i].hits, allRuns),
		})
	}
	return nil
}
