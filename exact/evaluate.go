package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Result is what Evaluate found.
type Result struct {
	// Figure is the objective's value.
	Figure
	// Distribution counts a game that was cut off or pruned at what it had cost until then.
	Distribution Distribution
	// MeanTruncated is Truncated for the distribution's mean, whatever the objective.
	MeanTruncated bool
	// Open is the probability of the games that were cut off while their metric could still grow.
	Open float64
	// Pruned is the probability of the games that were dropped as too unlikely.
	Pruned float64
	// Work is what the computation cost, in the units of Options.MaxWork.
	Work float64
}

// Evaluate computes the distribution of the objective's metric under a strategy. If the scenario
// sets no horizon, it plays on until the result has settled.
func Evaluate(ctx context.Context, s game.Scenario, eve game.Strategy, o Options) (Result, error) {
	if err := errors.Join(game.Playable(s, eve, o.Objective), o.validate()); err != nil {
		return Result{}, err
	}
	q := question{metric: o.Objective.Metric}
	switch q.metric {
	case game.MaxSends:
		q.nodeSends, q.gain = true, gainMostSends
	case game.FirstSends:
		q.victim, q.gain = true, gainVictimSends
	case game.TotalSends:
		q.gain = gainAllSends
	}
	r, err := pruneSafely(o, func() *forward { return newForward(ctx, s, eve, q, o) })
	if err == nil && s.Horizon > 0 && !o.OnlyMetric && (q.metric == game.FirstSends || q.metric == game.FirstSuccess) {
		// These metrics let a game go early, but the caller's horizon is about the whole game.
		o.Objective = game.Objective{}
		var whole Result
		whole, err = pruneSafely(o, func() *forward { return newForward(ctx, s, eve, question{}, o) })
		r.Unfinished, r.Work = whole.Unfinished, r.Work+whole.Work
	}
	return r, advise(err, "prune unlikely situations, lower n, d or the horizon, allow more memory, or sample with simulate")
}

// Successes computes the distribution of the number of nodes that succeed in the slots up to and
// including last, idle slots counted. The objective's metric is ignored.
func Successes(ctx context.Context, s game.Scenario, eve game.Strategy, last int64, o Options) (Result, error) {
	if err := errors.Join(game.Playable(s, eve, o.Objective), o.validate()); err != nil {
		return Result{}, err
	}
	if last < 1 || last > game.MaxCount {
		return Result{}, fmt.Errorf("the last slot must be from 1 to 1e15, not %d", last)
	}
	o.Objective.Metric = game.TotalSends // a sum of gains, as this is
	r, err := pruneSafely(o, func() *forward {
		f := newForward(ctx, s, eve, question{gain: gainWinners}, o)
		f.lastSlot = last
		return f
	})
	return r, advise(err, "prune unlikely situations, lower n or the slot, or allow more memory")
}

// pruneSafely runs a computation that may prune once it grows long, and repeats it with less
// pruning if the tail turns out too small for that.
func pruneSafely(o Options, start func() *forward) (Result, error) {
	for floor := 1e-24; ; {
		f := start()
		if o.Prune == 0 {
			f.lateFloor = floor
		}
		r, err := f.run()
		if err != nil || f.lateFloor == 0 || !o.Objective.Tail || r.Pruned <= max(settledWithin*r.Value, 1e-308) {
			return r, err
		}
		floor = min(max(r.Value*1e-22, floor*floor*floor), floor*1e-4)
	}
}

func advise(err error, advice string) error {
	if errors.Is(err, game.ErrTooLarge) {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

// settling decides when a game without a horizon has been followed far enough.
type settling struct {
	// giveUp is the slot from which on only cheap games are followed further.
	giveUp int64
	// before is the open probability at the last check, and due the slot of the next.
	before float64
	due    int64
}

func (f *forward) run() (Result, error) {
	var last Result
	o, s := &f.options, f.scenario
	settle := settling{giveUp: engine.Horizon(s, o.Objective), before: 1, due: 8}
	for {
		err := f.admit()
		played := f.view.played
		if err == nil && (len(f.ready.masses) == 0 || played == s.Horizon && played > 0 || played == settle.due) {
			var done bool
			if last, done = f.result(&settle); done {
				return last, nil
			}
		}
		f.widths.note(len(f.ready.masses))
		if err == nil {
			err = f.report()
		}
		if err == nil {
			err = f.play()
		}
		// Most of an answer is better than none, as long as it says what it is.
		if errors.Is(err, game.ErrTooLarge) && s.Horizon == 0 && last.Horizon > 0 && last.Open < 0.01 {
			return last, nil
		}
		if err != nil {
			return Result{}, err
		}
	}
}

// report tells the caller the progress, and sets how far the forecast looks ahead.
func (f *forward) report() error {
	played := f.view.played
	if len(f.ready.masses) < 50 && played&63 != 0 {
		return nil
	}
	open, length := f.ready.total(), engine.Length(f.scenario)
	if f.lastsUntil = 2*played + int64(open*length); f.scenario.Horizon > 0 {
		f.lastsUntil = min(f.lastsUntil, f.scenario.Horizon)
	}
	f.options.Progress(max(float64(played)/float64(max(f.scenario.Horizon, 4*int64(length), played+1)), min(0.99, -math.Log10(open)/14)))
	return f.guard()
}

// forecast refuses a problem that is over a limit or heading there.
func (f *forward) forecast(ctx context.Context) error {
	u := f.usage()
	if err := f.pace.check(ctx, &f.options, u); err != nil || u.work < 4e8 {
		return err
	}
	u.bytes = outlook(max(u.bytes-smallModel, 0), f.widths.ahead(f.lastsUntil, 2), float64(f.options.MaxMemory))
	return f.options.check(ctx, u, true)
}

// result is the answer if the games stopped now, and whether they should.
func (f *forward) result(settle *settling) (r Result, done bool) {
	o, played, ownHorizon := f.options.Objective, f.view.played, f.scenario.Horizon == 0
	r = Result{Distribution: f.distribution(), Open: min(1, f.ready.total()), Pruned: f.pruned, Work: f.work}
	r.Horizon, r.Unfinished, r.Value = max(played, f.scenario.Horizon), r.Open, r.Distribution.Mean()
	lost := r.Pruned
	if ownHorizon {
		lost += r.Open
	}
	// What is left is taken to last as long again. That holds only while it is dying out fast.
	dying := r.Open <= 0.7*settle.before || !ownHorizon
	meanError := lost * float64(played) / max(r.Value, 1e-300)
	if o.Metric == game.TotalSends {
		meanError *= float64(f.scenario.N)
	}
	r.MeanTruncated = meanError > settledWithin || !dying && r.Open > 0
	if ownHorizon && !r.MeanTruncated && lost > 0 && o.Metric == game.ActiveSlots {
		r.MeanTruncated = slot.TailIndex(f.scenario.Protocol) < 1.01
	}
	r.Truncated = r.MeanTruncated
	settled := r.Open == 0 || dying && r.Open*float64(played)*float64(f.scenario.N) <= 1e-13*r.Value
	if o.Tail {
		r.Value = r.Distribution.Above(o.Exceeds)
		undecided := r.Pruned
		if ownHorizon {
			undecided += f.undecided()
		}
		r.Truncated = undecided > max(settledWithin*r.Value, 1e-308)
		settled = settled && undecided-r.Pruned <= 1e-13*r.Value
	}
	if !ownHorizon {
		settle.due = -1
		return r, r.Open == 0 || played == f.scenario.Horizon
	}
	settle.before, settle.due = r.Open, played+played/4
	const cheapWork, longest = 2e8, 1 << 17
	return r, settled || played >= settle.giveUp && (f.work > cheapWork || played >= longest)
}

// undecided is the probability of the games still in play that have not exceeded the threshold.
func (f *forward) undecided() (p float64) {
	var open Distribution
	for i := range f.ready.masses {
		f.end(&open, &f.ready.masses[i], 1, 0, f.view.played)
	}
	for value, q := range open {
		if float64(value) <= f.options.Objective.Exceeds {
			p += q
		}
	}
	return p
}
