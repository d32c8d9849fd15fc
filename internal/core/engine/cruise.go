package engine

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

const loadFeatures slot.Reads = 1<<game.Contention1 | 1<<game.Contention2 | 1<<game.Chance1 | 1<<game.Chance2

func (r *Runner) canCruise() bool {
	return r.program != nil && !r.coasting && r.active > 0 && r.err == nil && !r.decided()
}

// cruise is stepping for a rule list where only successes are drawn. It plays the slots in which no
// node comes or succeeds, and leaves the first other slot untouched. It draws no random number.
func (r *Runner) cruise() {
	// Stops give the opening its bookmarks, and Run its look at the context.
	stop := r.slot | 4095
	if r.firstSuccess == 0 {
		stop = r.slot | 63
	}
	stop = min(stop+1, r.slot+r.task.Horizon-r.played)
	p, x, start, channels := r.program, &r.features, r.slot, r.info.Channels
	x[game.Active], x[game.Pending] = float64(r.active), float64(r.pending)
	x[game.Interferers], x[game.PendingInterferers] = float64(r.interferers), float64(r.pendingInterferers)
	p.reads, p.work, r.senders = 0, 0, [2]int64{}
	a := &r.ahead
	if a.wait = 0; r.slot-r.lastSuccess == 1 {
		a.wait = 1 // a success often leads to states that last for one slot, and deserve no strip
	}
	for r.slot < stop {
		x[game.Budget], x[game.Slot] = float64(r.budget), float64(r.slot)
		x[game.SinceSuccess], x[game.SinceInjection] = float64(r.slot-r.lastSuccess), float64(r.slot-r.lastInjection)
		x[game.Contention1], x[game.Chance1] = r.load[0].P, r.load[0].Success()
		if channels == 2 {
			x[game.Contention2], x[game.Chance2] = r.load[1].P, r.load[1].Success()
		}
		if p.injects(x) {
			break
		}
		var jam game.Jamming
		var cost int64
		if r.budget > 0 {
			jam, cost = slot.Pay(game.Jamming{Channels: p.jam(x)}, channels, r.budget)
		}
		first, second := r.survival[0], r.survival[1]
		if !jam.Channels.Has(0) {
			first *= 1 - x[game.Chance1]
		}
		if !jam.Channels.Has(1) {
			second *= 1 - x[game.Chance2]
		}
		if first < r.fate[0] || second < r.fate[1] {
			// Coasting would forget the success that is due. A bookmark would stop other runs here too.
			r.calmSince, r.opening.recording = r.slot, false
			break
		}
		r.survival[0], r.survival[1], r.jammed, r.jamCost = first, second, jam.Channels, cost
		if r.task.Observe != nil {
			r.observe(1, 0)
		}
		r.pass(1)
		if a.used == a.known {
			if r.moveAhead(); r.table.err != nil || r.err != nil {
				break
			}
		}
		if i := a.used & (window - 1); a.known > 0 {
			r.load[0], r.load[1], a.used = a.loads[0][i], a.loads[1][i], a.used+1
		}
		if r.slot&15 == 0 && r.shouldStopCruising() {
			break
		}
	}
	r.settleAhead()
	// On average half a window is summed in vain.
	r.work += 20 + p.work + (r.slot-start)*(int64(10+8*channels)+r.uncachedWork()) + (r.slot-start+min(r.slot-start, 1)*window/2)*int64(channels*len(r.cohorts))/3
	if r.slot > start {
		r.askInject, r.askJam, r.chance = r.slot, r.slot, [2]float64{-1, -1}
	}
}

// shouldStopCruising hands over to the gears that cost nothing by the slot, unless Eve watches the load.
func (r *Runner) shouldStopCruising() bool {
	watched := r.program.reads&loadFeatures != 0
	if r.program.reads = 0; watched {
		r.calmSince = r.slot
		return false
	}
	return r.coaster != nil && (r.jamCost == int64(r.info.Channels) || r.shouldCoast())
}
