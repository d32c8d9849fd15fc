package strategies

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/jamhunt/jamhunt/game"
)

// Arrival is an entry of a Schedule that injects nodes.
type Arrival struct {
	Slot, Nodes int64
	Kind        NodeKind
}

func (a Arrival) valid() bool {
	return a.Slot >= 1 && a.Slot <= game.MaxCount && a.Nodes >= 0 && a.Nodes <= game.MaxCount && a.Kind.known()
}

// Interval is an entry of a Schedule that jams the slots From to To, both included.
type Interval struct {
	From, To int64
	// Channel is 1, 2, or 0 for every channel.
	Channel int
}

// Schedule is an oblivious strategy: it is fixed before the game, and may leave slots idle.
type Schedule struct {
	arrivals  []Arrival
	intervals []Interval
	// jammed holds each channel's intervals, sorted and disjoint.
	jammed [2][]Interval
}

// NewSchedule builds a schedule from entries in any order. Arrivals in one slot add up, and
// intervals may overlap. With no arrivals, all nodes come in slot 1.
func NewSchedule(arrivals []Arrival, intervals []Interval) (*Schedule, error) {
	for i, a := range arrivals {
		if !a.valid() {
			return nil, fmt.Errorf(
				"inject entry %d needs a slot from 1 and a count from 0, both up to 1e15, and a known kind", i+1)
		}
	}
	s := &Schedule{arrivals: slices.Clone(arrivals), intervals: slices.Clone(intervals)}
	slices.SortStableFunc(s.arrivals, func(a, b Arrival) int { return cmp.Compare(a.Slot, b.Slot) })
	for i, in := range intervals {
		if in.From < 1 || in.To < in.From || in.To > game.MaxCount {
			return nil, fmt.Errorf("jam entry %d runs from %d to %d; it needs 1 <= from <= to <= 1e15",
				i+1, in.From, in.To)
		}
		for ch := range s.jammed {
			if channelsOf(in.Channel).Has(ch) {
				s.jammed[ch] = append(s.jammed[ch], in)
			}
		}
	}
	s.jammed = [2][]Interval{united(s.jammed[0]), united(s.jammed[1])}
	return s, nil
}

func united(intervals []Interval) []Interval {
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.From, b.From) })
	var disjoint []Interval
	for _, in := range intervals {
		last := len(disjoint) - 1
		if last >= 0 && in.From <= disjoint[last].To+1 {
			disjoint[last].To = max(disjoint[last].To, in.To)
		} else {
			disjoint = append(disjoint, in)
		}
	}
	return disjoint
}

// Entries returns what the schedule was built from, with the arrivals in order.
func (s *Schedule) Entries() ([]Arrival, []Interval) {
	return slices.Clone(s.arrivals), slices.Clone(s.intervals)
}

// Reads implements game.Strategy.
func (*Schedule) Reads() []game.Feature { return []game.Feature{game.Slot} }

// Check implements game.Strategy.
func (s *Schedule) Check(scenario game.Scenario) error {
	var nodes, interferers int64
	for _, a := range s.arrivals {
		if a.Kind != Normal {
			interferers = min(interferers+a.Nodes, 2*game.MaxCount)
			continue
		}
		nodes = min(nodes+a.Nodes, 2*game.MaxCount)
		if a.Slot > 1 && a.Nodes > 0 && scenario.IsBatch() {
			return fmt.Errorf("the schedule injects in slot %d, but batch arrivals put all nodes in slot 1", a.Slot)
		}
	}
	if len(s.arrivals) > 0 && nodes != scenario.N {
		return fmt.Errorf("the schedule's injections add up to %d, but n is %d", nodes, scenario.N)
	}
	if interferers > scenario.Interference {
		return fmt.Errorf("the schedule injects %d interference nodes, but the game has %d",
			interferers, scenario.Interference)
	}
	for i, in := range s.intervals {
		if err := checkChannel(in.Channel, scenario); err != nil {
			return fmt.Errorf("jam entry %d: %w", i+1, err)
		}
	}
	return nil
}

// Inject implements game.Strategy.
func (s *Schedule) Inject(v game.View) game.Injection {
	if len(s.arrivals) == 0 {
		return game.Injection{Nodes: All, Hold: game.Forever}
	}
	slot := int64(v.Get(game.Slot))
	i := sort.Search(len(s.arrivals), func(i int) bool { return s.arrivals[i].Slot >= slot })
	var counts countsByKind
	for ; i < len(s.arrivals) && s.arrivals[i].Slot == slot; i++ {
		counts[s.arrivals[i].Kind] += s.arrivals[i].Nodes
	}
	now := counts.injection(game.Forever)
	if i < len(s.arrivals) {
		now.Idle = true
		now.Hold = s.arrivals[i].Slot - slot - 1
	}
	return now
}

// Jam implements game.Strategy.
func (s *Schedule) Jam(v game.View) game.Jamming {
	slot := int64(v.Get(game.Slot))
	jam := game.Jamming{Hold: game.Forever}
	for ch, intervals := range s.jammed {
		i := sort.Search(len(intervals), func(i int) bool { return intervals[i].To >= slot })
		switch {
		case i == len(intervals):
		case intervals[i].From <= slot:
			jam.Channels |= 1 << ch
			jam.Hold = min(jam.Hold, intervals[i].To-slot)
		default:
			jam.Hold = min(jam.Hold, intervals[i].From-slot-1)
		}
	}
	return jam
}
