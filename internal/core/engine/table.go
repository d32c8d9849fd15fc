package engine

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// roomFor is the number of states worth keeping for a game with that many cohorts: from about
// 15 MiB to 240 MiB. Later states are computed each time they occur.
func roomFor(cohorts int) int {
	const perCohort, least, most = 256, 1 << 16, 1 << 20
	return min(max(perCohort*cohorts, least), most)
}

// entry is the part of a state that every slot reads. It fills one cache line.
type entry struct {
	rate [2]slot.Rate
	// quiet is the entry after a quiet slot, or 0 while that is not known.
	quiet int32
	// shared entries are kept and found by their state. The others belong to one cohort.
	shared bool
	hash   uint64
}

// table remembers a protocol's states and moves, so that a cohort's slot costs one look-up whatever
// the protocol. It is a pure cache: no result depends on what it holds.
type table struct {
	protocol game.Protocol
	channels int
	// sharing says whether new states are worth keeping, and room how many.
	sharing bool
	room    int

	entries []entry
	states  []game.State
	byHash  map[uint64]int32
	spare   []int32
	// moves holds, for each entry, a row of successors with a column for each possible signal.
	moves   []int32
	signals slot.Signals

	// now is the game's slot, for messages.
	now *int64
	err error
}

func newTable(protocol game.Protocol, info game.Info) table {
	t := table{protocol: protocol, channels: info.Channels, signals: slot.SignalsOf(info), byHash: map[uint64]int32{}}
	t.addEntry() // entry 0 stands for "unknown"
	return t
}

func (t *table) addEntry() int32 {
	t.entries = append(t.entries, entry{})
	t.states = append(t.states, game.State{})
	t.moves = append(t.moves, make([]int32, t.signals.Count)...)
	return int32(len(t.entries) - 1)
}

// next moves a cohort on, and takes back the entry that it leaves if that was its own.
func (t *table) next(id int32, heard slot.Signal) int32 {
	if e := &t.entries[id]; !e.shared {
		if heard == 0 && !t.hasRoom() {
			t.states[id] = t.protocol.Next(t.states[id], game.Feedback{})
			t.fillRates(id)
			return id
		}
		state := t.protocol.Next(t.states[id], heard.Feedback())
		t.release(id)
		return t.place(&state)
	}
	return t.branch(id, heard)
}

// branch is next for nodes that split off a cohort, which keeps its entry.
func (t *table) branch(id int32, heard slot.Signal) int32 {
	cell := int(id)*t.signals.Count + t.signals.Column(heard)
	if known := t.moves[cell]; known != 0 {
		return known
	}
	state := t.protocol.Next(t.states[id], heard.Feedback())
	to := t.place(&state)
	if t.entries[id].shared && t.entries[to].shared {
		t.moves[cell] = to
		if heard == 0 {
			t.entries[id].quiet = to
		}
	}
	return to
}

func (t *table) hasRoom() bool { return t.sharing && len(t.byHash) < t.room }

// place returns the shared entry of a state, or else one of the caller's own.
func (t *table) place(state *game.State) int32 {
	hash := hashOf(state)
	id, taken := t.byHash[hash]
	if taken && t.states[id] == *state {
		return id
	}
	id = t.placeUnshared(state)
	if !taken && t.hasRoom() && t.err == nil {
		t.entries[id].shared = true
		t.entries[id].hash = hash
		t.byHash[hash] = id
	}
	return id
}

// placeUnshared returns an entry of the caller's own, for a state that is unlikely to come again.
func (t *table) placeUnshared(state *game.State) (id int32) {
	if last := len(t.spare) - 1; last >= 0 {
		id = t.spare[last]
		t.spare = t.spare[:last]
	} else {
		id = t.addEntry()
	}
	t.states[id] = *state
	t.fillRates(id)
	return id
}

// fillRates computes the rates of an entry's state.
func (t *table) fillRates(id int32) {
	first, second, err := slot.SendEach(t.protocol, t.channels, &t.states[id])
	if err != nil && t.err == nil {
		t.err = slot.InSlot(*t.now, err)
	}
	e := &t.entries[id]
	e.rate[0] = slot.RateOf(first)
	if t.channels == 2 {
		e.rate[1] = slot.RateOf(second)
	}
}

func (t *table) release(id int32) {
	if !t.entries[id].shared {
		t.spare = append(t.spare, id)
	}
}

func (t *table) hash(id int32) uint64 {
	if e := &t.entries[id]; e.shared {
		return e.hash
	}
	return hashOf(&t.states[id])
}

func (t *table) same(a, b int32) bool {
	return a == b || !(t.entries[a].shared && t.entries[b].shared) && t.states[a] == t.states[b]
}

func hashOf(state *game.State) uint64 {
	var hash uint64
	for _, x := range state {
		if x != 0 { // -0 equals 0, and must hash like it
			hash ^= math.Float64bits(x)
		}
		hash = (hash ^ hash>>32) * 0x9e3779b97f4a7c15
	}
	return hash ^ hash>>32
}
