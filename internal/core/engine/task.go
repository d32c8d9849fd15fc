package engine

import (
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// MaxTracked is the most nodes whose sends a run can count one by one, at 4 bytes each.
const MaxTracked = 100_000_000

// Task says what the next runs play and measure.
type Task struct {
	Strategy game.Strategy
	// Horizon is at least 1.
	Horizon int64
	// Only spares the work that Metric does not need, and leaves the other metrics meaningless.
	Only   bool
	Metric game.Metric
	// MaxWork, if above 0, refuses a game that takes more.
	MaxWork int64
	// Observe, if set, sees each active slot. It does not change the run.
	Observe func(Record) error
}

// Outcome is the result of one run.
type Outcome struct {
	// Values is indexed by game.Metric.
	Values     [metric.Count]int64
	Unfinished bool
	// Open marks the metrics that the horizon cut off, so that their values are lower bounds.
	Open [metric.Count]bool
	// OffPolicy says that the solver's table does not fit the game, and lacked a row that the run needed.
	OffPolicy bool
	// Rivals is the number of nodes present at the first success, or 0 if there was none.
	Rivals int64
	// Work is a count of steps, weighted to be roughly equal in time. Unlike time, it repeats.
	Work int64
}

// Assign sets the task of the runs that follow. The strategy must be game.Playable.
func (r *Runner) Assign(task Task) error {
	traits := metric.Of(task.Metric)
	if table, ok := task.Strategy.(*policy.Policy); ok {
		task.Strategy = table.In(r.scenario)
	}
	r.task = task
	r.reads = slot.ReadsOf(task.Strategy)
	r.scope = metric.WholeGame
	if task.Only {
		r.scope = traits.Scope
	}
	measuresSends := !task.Only || traits.CountsSends()
	eveReadsSends := r.reads&(slot.SendFeatures|slot.VictimFeatures) != 0
	r.countsSends = measuresSends || eveReadsSends || r.info.OwnSends
	r.drawsSenders = r.countsSends || r.info.CollisionDetection
	r.program = nil
	if !r.drawsSenders {
		r.program = compile(task.Strategy)
	}
	r.opening.forget()
	nodes := r.scenario.N + r.scenario.Interference
	if r.countsSends && nodes > MaxTracked {
		return fmt.Errorf("%w: following the sends of %d nodes one by one; the limit is %d",
			game.ErrTooLarge, nodes, MaxTracked)
	}
	return nil
}

// decided reports whether all that the task measures is known, though nodes may still be present.
func (r *Runner) decided() bool {
	switch r.scope {
	case metric.UntilFirstSuccess:
		return r.firstSuccess > 0
	case metric.Victim:
		return r.victimGone()
	}
	return false
}

func (r *Runner) victimGone() bool { return r.pending < r.scenario.N && !r.victimPresent }

func (r *Runner) outcome(unfinished bool) Outcome {
	firstSuccess := r.firstSuccess
	if firstSuccess == 0 {
		firstSuccess = r.played
	}
	return Outcome{
		Values: [metric.Count]int64{
			game.ActiveSlots:  r.played,
			game.MaxSends:     r.mostSends,
			game.FirstSends:   r.currentVictimSends(),
			game.TotalSends:   r.sends,
			game.FirstSuccess: firstSuccess,
		},
		Open: [metric.Count]bool{
			game.ActiveSlots:  unfinished,
			game.MaxSends:     unfinished,
			game.FirstSends:   unfinished && !r.victimGone(),
			game.TotalSends:   unfinished,
			game.FirstSuccess: r.firstSuccess == 0,
		},
		Unfinished: unfinished,
		OffPolicy:  r.offPolicy,
		Rivals:     r.rivals,
		Work:       r.work,
	}
}
