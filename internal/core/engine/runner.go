// Package engine plays single games for the simulator and the search.
//
// Nodes in one state form a cohort. A game moves in one of four gears, all exact in distribution:
// stepping (step.go) costs a look-up for each cohort and slot, cruising (cruise.go) is a leaner
// stepping for rule lists, coasting (coast.go) costs by the send, and leaping (coast.go) crosses a
// jammed stretch at once. The choice of gear depends only on the game so far,
// so a run is a function of its seed and its index.
package engine

import (
	"context"
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/random"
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
	Values     [game.FirstSuccess + 1]int64
	Unfinished bool
	// Open marks the metrics that the horizon cut off, so that their values are lower bounds.
	Open [game.FirstSuccess + 1]bool
	// Rivals is the number of nodes present at the first success, or 0 if there was none.
	Rivals int64
	// Work is a count of steps, weighted to be roughly equal in time. Unlike time, it repeats.
	Work int64
}

// progress is the part of a game that is plain numbers.
type progress struct {
	slot, played                  int64
	active, interferers           int64
	pending, pendingInterferers   int64
	budget                        int64
	lastSuccess, lastInjection    int64
	firstSuccess, rivals          int64
	victimSends, mostSends, sends int64
	victimPresent                 bool

	// Eve's standing decisions, and the slots in which she is next asked.
	askInject, askJam int64
	idle              bool
	jammed            game.Channels
	jamCost           int64

	// calmSince is the last slot that needed every cohort up to date.
	calmSince int64
	// load sums the rates of all nodes. It is stale while coasting.
	load [2]slot.Rate
	// survival is the probability that a channel had no success since its last one.
	survival [2]float64
}

// Runner plays games of one scenario. It is not safe for concurrent use.
type Runner struct {
	scenario game.Scenario
	info     game.Info
	batch    bool
	coaster  game.Coaster
	table    table

	task  Task
	reads slot.Reads
	// countsSends keeps a counter for each node. drawsSenders samples who sends, not just who succeeds.
	countsSends, drawsSenders bool

	progress
	cohorts []cohort
	random  random.Source
	// chance caches a channel's probability of success in this slot; it is negative when unknown.
	chance [2]float64
	// fate is the survival at which a channel's next success happens.
	fate [2]float64
	// gap is the hazard left until the next send.
	gap     float64
	senders [2]int64
	winner  [2]member
	movers  []mover

	// program is the strategy, where it can cruise.
	program  *program
	features features
	strips   strips
	ahead    ahead

	coasting bool
	alarms   alarms
	opening  opening
	scratch  scratch
	runs     int64
	work     int64
	err      error
}

// New returns a runner for a valid scenario.
func New(s game.Scenario) *Runner {
	info := s.Protocol.Info()
	r := &Runner{scenario: s, info: info, batch: s.IsBatch(), table: newTable(s.Protocol, info)}
	if coaster, ok := s.Protocol.(game.Coaster); ok && !info.CollisionDetection {
		r.coaster = coaster
	}
	return r
}

// Assign sets the task of the runs that follow. The strategy must be game.Playable.
func (r *Runner) Assign(task Task) error {
	r.task, r.reads = task, slot.ReadsOf(task.Strategy)
	r.countsSends = !task.Only || task.Metric.CountsSends() || r.info.OwnSends ||
		r.reads&(slot.SendFeatures|slot.VictimFeatures) != 0
	r.drawsSenders = r.countsSends || r.info.CollisionDetection
	if r.program = nil; !r.drawsSenders {
		r.program = compile(task.Strategy)
	}
	r.opening.forget()
	if nodes := r.scenario.N + r.scenario.Interference; r.countsSends && nodes > MaxTracked {
		return fmt.Errorf("%w: following the sends of %d nodes one by one; the limit is %d", game.ErrTooLarge, nodes, MaxTracked)
	}
	return nil
}

// Run plays the game that belongs to a seed and an index.
func (r *Runner) Run(ctx context.Context, seed, index uint64) (Outcome, error) {
	r.reset(seed, index)
	const workBetweenChecks = 1 << 20
	for checkAt := int64(workBetweenChecks); ; {
		if r.opening.recording {
			r.opening.record(r)
		}
		if r.slot >= r.askInject {
			r.inject()
		}
		switch {
		case r.err != nil:
			return Outcome{}, r.err
		case r.active == 0 && !r.idle, r.decided():
			return r.outcome(false), nil
		case r.played == r.task.Horizon:
			return r.outcome(true), nil
		case r.table.err != nil:
			return Outcome{}, r.table.err
		}
		if r.slot >= r.askJam {
			r.chooseJam()
		}
		if r.play(); r.canCruise() {
			r.cruise()
		}
		if r.work >= checkAt {
			checkAt = r.work + workBetweenChecks
			if err := ctx.Err(); err != nil {
				return Outcome{}, err
			}
			if r.task.MaxWork > 0 && r.work > r.task.MaxWork {
				return Outcome{}, fmt.Errorf("%w: a single game takes more than %.2g steps; take a smaller size", game.ErrTooLarge, float64(r.task.MaxWork))
			}
		}
	}
}

func (r *Runner) reset(seed, index uint64) {
	for i := range r.cohorts {
		r.discard(&r.cohorts[i])
	}
	r.cohorts, r.coasting, r.err, r.table.err = r.cohorts[:0], false, nil, nil
	r.progress = progress{
		slot: 1, pending: r.scenario.N, pendingInterferers: r.scenario.Interference, budget: r.scenario.D,
		survival: [2]float64{1, 1},
	}
	// A lone cohort in a first run never meets a state twice.
	r.table.sharing = r.runs > 0
	r.runs++
	r.work = 150
	r.chance = [2]float64{-1, -1}
	r.random.Reset(seed, index)
	r.fate = [2]float64{1 - r.random.Float(), 1 - r.random.Float()}
	r.gap = r.random.Exp()
	r.opening.resume(r)
}

func (r *Runner) decided() bool {
	if !r.task.Only {
		return false
	}
	switch r.task.Metric {
	case game.FirstSuccess:
		return r.firstSuccess > 0
	case game.FirstSends:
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
		Values:     [...]int64{r.played, r.mostSends, r.currentVictimSends(), r.sends, firstSuccess},
		Unfinished: unfinished,
		Open:       [...]bool{unfinished, unfinished, unfinished && !r.victimGone(), unfinished, r.firstSuccess == 0},
		Rivals:     r.rivals,
		Work:       r.work,
	}
}

func (r *Runner) inject() {
	r.idle = false
	if r.pending+r.pendingInterferers == 0 {
		r.askInject = game.Forever
		return
	}
	r.work += 12
	in := r.task.Strategy.Inject((*view)(r))
	if in.Nodes|in.Interferers|in.LateInterferers == 0 && r.active > 0 {
		r.askInject = r.slot + 1 + slot.Hold(in.Hold)
		return
	}
	in = slot.Stock{Nodes: r.pending, Interferers: r.pendingInterferers, Empty: r.active == 0, Batch: r.batch}.Allow(in)
	r.askInject, r.idle = r.slot+1+in.Hold, in.Idle
	if slot.Size(in) == 0 {
		return
	}
	r.lastInjection, r.askJam = r.slot, r.slot
	if in.Nodes > 0 {
		first := r.pending == r.scenario.N
		r.victimPresent = r.victimPresent || first
		r.pending -= in.Nodes
		r.admit(r.scenario.Protocol.Start(), cohort{count: in.Nodes, victim: first && r.countsSends})
	}
	for late, count := range [...]int64{in.Interferers, in.LateInterferers} {
		if count > 0 {
			r.pendingInterferers -= count
			r.interferers += count
			r.admit(r.scenario.Protocol.(game.Interferable).Interferer(late == 1), cohort{count: count, interferer: true})
		}
	}
}

func (r *Runner) chooseJam() {
	if r.budget == 0 {
		r.jammed, r.jamCost, r.askJam = game.NoChannel, 0, game.Forever
		return
	}
	r.work += 20
	jam, cost := slot.Pay(r.task.Strategy.Jam((*view)(r)), r.info.Channels, r.budget)
	r.jammed, r.jamCost, r.askJam = jam.Channels, cost, r.slot+1+jam.Hold
}

// steady is the number of slots, this one included, until Eve must be asked again.
func (r *Runner) steady() int64 { return min(r.askInject, r.askJam) - r.slot }

func (r *Runner) play() {
	switch {
	case r.active == 0:
		r.passIdle()
	case r.coasting:
		r.coast()
	case r.coaster == nil:
		r.step()
	case r.canLeap():
		r.leap()
	case r.shouldCoast():
		r.startCoasting()
	default:
		r.step()
	}
}

func (r *Runner) passIdle() {
	slots := r.steady()
	r.slot += slots
	r.budget -= slots * r.jamCost
	r.work += 20
	if r.slot-r.played > game.MaxCount {
		r.err = slot.ErrEndlessIdle
	}
}

// pass ends that many active slots.
func (r *Runner) pass(slots int64) {
	r.slot += slots
	r.played += slots
	r.budget -= slots * r.jamCost
}
