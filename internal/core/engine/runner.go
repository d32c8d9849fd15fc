// Package engine plays single games for the simulator and the search.
//
// Nodes in one state form a cohort. A game moves in one of four gears, all exact in distribution:
// stepping (step.go) costs a look-up for each cohort and slot, cruising (cruise.go) is a leaner
// stepping for rule lists, coasting (coast.go) costs by the send, and leaping (leap.go) crosses a
// jammed stretch at once. In a crowd, stepping and cruising leave the old cohorts to herds
// (herding.go), which move as one. These choices depend only on the game so far, so a run is a
// function of its seed and its index.
package engine

import (
	"context"
	"fmt"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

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
	offPolicy                     bool

	// Eve's standing decisions, and the slots in which she is next asked.
	askInject, askJam int64
	idle              bool
	jammed            game.Channels
	jamCost           int64

	// calmSince is the last slot that needed every cohort up to date.
	calmSince int64
	// unseen counts the active slots that coasting and leaping have skipped.
	unseen int64
	// gatherAt is the first slot in which cohorts may next join herds.
	gatherAt int64
	// load sums the rates of all nodes. It is stale while coasting.
	load [2]slot.Rate
	// survival is the probability that a channel had no success since its last one.
	survival [2]float64

	tag tagging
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
	// scope is that of the task's only metric, or WholeGame if it measures all.
	scope metric.Scope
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

	herding
	bias biasing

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
	r.crowd = crowd
	if coaster, ok := s.Protocol.(game.Coaster); ok && !info.CollisionDetection {
		r.coaster = coaster
	}
	return r
}

// Run plays the game that belongs to a seed and an index.
func (r *Runner) Run(ctx context.Context, seed, index uint64) (Outcome, error) {
	r.reset(seed, index)
	r.opening.resume(r)
	return r.playOn(ctx)
}

// playOn plays until the game ends or reaches the task's horizon.
func (r *Runner) playOn(ctx context.Context) (Outcome, error) {
	const workBetweenChecks = 1 << 20
	checkAt := int64(workBetweenChecks)
	for {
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
		if r.shouldGather() {
			r.gather()
		}
		if r.slot >= r.askJam {
			r.chooseJam()
		}
		r.play()
		if r.canCruise() {
			r.cruise()
		}
		if r.work >= checkAt {
			checkAt = r.work + workBetweenChecks
			if err := r.checkLimits(ctx); err != nil {
				return Outcome{}, err
			}
		}
	}
}

func (r *Runner) checkLimits(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.task.MaxWork > 0 && r.work > r.task.MaxWork {
		return fmt.Errorf("%w: a single game takes more than %.2g steps; take a smaller size",
			game.ErrTooLarge, float64(r.task.MaxWork))
	}
	return nil
}

// clear removes the last game.
func (r *Runner) clear() {
	for i := range r.cohorts {
		r.discard(&r.cohorts[i])
	}
	r.cohorts = r.cohorts[:0]
	for len(r.herds) > 0 {
		r.dropHerd(0)
	}
	r.coasting = false
	r.err, r.table.err = nil, nil
	r.opening.recording = false
	r.bias = biasing{}
	r.forgetChances()
}

func (r *Runner) reset(seed, index uint64) {
	r.clear()
	r.progress = progress{
		slot: 1, pending: r.scenario.N, pendingInterferers: r.scenario.Interference, budget: r.scenario.D,
		survival: [2]float64{1, 1},
	}
	// A lone cohort in a first run never meets a state twice.
	r.table.sharing = r.runs > 0
	r.runs++
	r.work = workPerRun
	r.drawAhead(seed, index)
}

// drawAhead starts a stream of coins, and draws those that are used up bit by bit.
func (r *Runner) drawAhead(seed, index uint64) {
	r.random.Reset(seed, index)
	r.fate = [2]float64{1 - r.random.Float(), 1 - r.random.Float()}
	r.gap = r.random.Exp()
}

// play moves the game on in the gear that suits it.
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
	r.work += workPerSkip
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
