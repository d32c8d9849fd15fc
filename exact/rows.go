package exact

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
)

// writeRow adds the config being played to the policy, if it matters and differs from the default.
func (f *follower) writeRow(t int64, place int32, s span, jams []choice) {
	s = likely(f.vector(t, place), s, f.worthARow)
	row := policy.Row{Jam: jamRanges(jams, s), Inject: f.injectRanges(t, place, s)}
	if row.Jam == nil && row.Inject == nil {
		f.noteGuard(t, s)
		return
	}
	row.Situation = f.rowSituation(t)
	for i := range row.Jam {
		row.Jam[i].From += f.spareBudget()
	}
	for i := range row.Inject {
		row.Inject[i].From += f.spareBudget()
	}
	f.addRow(row)
	if t == 0 && f.batch && place == f.first && f.scenario.Interference > 0 {
		f.writeBatchRow(row)
	}
}

// spareBudget is the part of the budget that the horizon leaves no time to spend, and that the
// backward pass leaves out.
func (f *follower) spareBudget() int64 { return f.scenario.D - int64(f.budgets-1) }

func (f *follower) rowSituation(t int64) policy.Situation {
	c := &f.view.config
	return policy.Situation{
		Slot:               t + 1,
		Pending:            c.pending,
		PendingInterferers: c.pendingInterferers,
		Sends:              max(c.victimSends, c.mostSends, c.allSends),
		Groups:             slices.Clone(f.view.Groups()),
	}
}

func (f *follower) addRow(row policy.Row) {
	f.rows = append(f.rows, row)
	ranges := len(row.Jam) + len(row.Inject)
	f.rowBytes += int64(bytesPerRow + bytesPerRowGroup*len(row.Groups) + bytesPerRowRange*ranges)
}

// noteGuard remembers a config in which Eve has a choice and does the usual, if rounding could blur it.
func (f *follower) noteGuard(t int64, s span) {
	hasBudget := int64(s.high-1)+f.spareBudget() > 0
	hasChoice := !s.empty() && (hasBudget || f.view.config.stock() > 0)
	if hasChoice && policy.MayHaveTwins(f.view.Groups()) {
		f.guards = append(f.guards, policy.Guard(f.rowSituation(t), int64(s.low)+f.spareBudget()))
	}
}

// flushGuards adds the guards that are needed beside the rows of the slot that was played.
func (f *follower) flushGuards(earlierRows int) {
	for _, guard := range policy.NeededGuards(f.guards, f.rows[earlierRows:]) {
		f.addRow(guard)
	}
	f.guards = f.guards[:0]
}

// likely is a span without the budgets at its ends that have less than a probability.
func likely(masses []float64, s span, least float64) span {
	for s.low < s.high && masses[s.low] < least {
		s.low++
	}
	for s.low < s.high && masses[s.high-1] < least {
		s.high--
	}
	return s
}

// jamRanges lists a config's jams by budget, or is nil if Eve never jams.
func jamRanges(jams []choice, s span) (ranges []policy.Range[game.Channels]) {
	for run, mask := range runs(jams, s) {
		ranges = appendRange(ranges, run.low, game.Channels(mask))
	}
	if len(ranges) == 1 && ranges[0].Decision == game.NoChannel {
		return nil
	}
	return ranges
}

// injectRanges lists a config's injections by budget, or is nil if Eve always injects just the normal nodes.
func (f *follower) injectRanges(t int64, place int32, s span) (ranges []policy.Range[[kinds]int64]) {
	c := &f.view.config
	if c.stock() == 0 {
		return nil
	}
	for b := s.low; b < s.high; b++ {
		ranges = appendRange(ranges, b, f.chain(t, place, b))
	}
	if len(ranges) == 1 && ranges[0].Decision == [kinds]int64{c.pending} {
		return nil
	}
	return ranges
}

// writeBatchRow repeats the first decision for the moment before the batch has come, which is when
// the engines ask for it.
func (f *follower) writeBatchRow(first policy.Row) {
	first.Pending = f.scenario.N
	first.Groups = nil
	first.Jam = nil
	f.rows = append(f.rows, first)
}

func appendRange[T comparable](ranges []policy.Range[T], from int, decision T) []policy.Range[T] {
	if len(ranges) > 0 && ranges[len(ranges)-1].Decision == decision {
		return ranges
	}
	return append(ranges, policy.Range[T]{From: int64(from), Decision: decision})
}
