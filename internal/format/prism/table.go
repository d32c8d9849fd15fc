package prism

import (
	"fmt"
	"strconv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// maxStates keeps the tables, which PRISM copies into every use, within what it can load.
const maxStates = 50_000

// table numbers the states that a node can reach within the horizon. State 0 means "not present".
type table struct {
	protocol game.Protocol
	info     game.Info
	ids      map[game.State]int
	states   []game.State
	send     [][2]float64
	next     []map[slot.Signal]int
	// successes is the fewest slots with a success that a node hears on its way to each state.
	successes []int64
	// age is that of the nodes whose states are being added.
	age int64
}

func (t *table) id(s game.State) (int, error) {
	if id, known := t.ids[s]; known {
		return id, nil
	}
	if len(t.states) > maxStates {
		return 0, tooLarge("a node has more than %d states within the horizon; lower n or the horizon", maxStates)
	}
	p, err := slot.Send(t.protocol, t.info.Channels, &s)
	if err != nil {
		return 0, slot.AtAge(t.age, err)
	}
	t.ids[s] = len(t.states)
	t.add(s, p)
	return t.ids[s], nil
}

func (t *table) add(s game.State, send [2]float64) {
	t.states = append(t.states, s)
	t.send = append(t.send, send)
	t.next = append(t.next, map[slot.Signal]int{})
	t.successes = append(t.successes, game.MaxCount)
}

// visit is a state, reached after so many slots with a success.
type visit struct {
	id        int
	successes int64
}

// newTable explores from the first states, whose numbers start at 1.
func newTable(s game.Scenario, first []game.State) (*table, error) {
	t := &table{protocol: s.Protocol, info: s.Protocol.Info(), ids: map[game.State]int{}, age: 1}
	t.add(game.State{}, [2]float64{}) // not present
	var frontier []visit
	for _, state := range first {
		id, err := t.id(state)
		if err != nil {
			return nil, err
		}
		t.successes[id] = 0
		frontier = append(frontier, visit{id, 0})
	}
	mask := slot.SignalsOf(t.info).Mask
	for played := int64(1); played < s.Horizon && len(frontier) > 0; played++ {
		t.age = played + 1
		var err error
		frontier, err = t.explore(frontier, mask, s.N+s.Interference)
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// explore plays one slot with every signal within a mask, and returns the visits that are new or
// have fewer successes than before. A node that stays hears fewer successes than there are nodes.
func (t *table) explore(frontier []visit, mask slot.Signal, nodes int64) (following []visit, err error) {
	for _, from := range frontier {
		for signal := range mask + 1 {
			successes := from.successes + int64(min(1, signal&slot.AnySuccess))
			if signal&^mask != 0 || !t.possible(from.id, signal) || successes >= nodes {
				continue
			}
			to, err := t.id(t.protocol.Next(t.states[from.id], signal.Feedback()))
			if err != nil {
				return nil, err
			}
			t.next[from.id][signal] = to
			if successes < t.successes[to] {
				t.successes[to] = successes
				following = append(following, visit{to, successes})
			}
		}
	}
	return following, nil
}

// possible reports whether a node that stays can get a signal.
func (t *table) possible(id int, signal slot.Signal) bool {
	f := signal.Feedback()
	for ch, p := range t.send[id] {
		wrongSend := t.info.OwnSends && (f.Sent[ch] && p == 0 || !f.Sent[ch] && p == 1)
		if wrongSend || f.Success[ch] && (f.Sent[ch] || f.Noise[ch] || p == 1) {
			return false
		}
	}
	return true
}

// lookUp is an expression for a function of the state in a variable, as a binary search.
func (t *table) lookUp(variable string, of func(id int) string) string {
	var between func(low, high int) string
	between = func(low, high int) string {
		if high-low == 1 {
			return of(low)
		}
		middle := (low + high) / 2
		below := between(low, middle)
		above := between(middle, high)
		if below == above {
			return below
		}
		return fmt.Sprintf("(%s<%d?%s:%s)", variable, middle, below, above)
	}
	return between(0, len(t.states))
}

func (t *table) sendOn(variable string, ch int) string {
	return t.lookUp(variable, func(id int) string {
		return strconv.FormatFloat(t.send[id][ch], 'e', -1, 64)
	})
}

// after is the state that follows a signal. Where that cannot happen before the horizon, it stays.
func (t *table) after(variable string, signal slot.Signal) string {
	return t.lookUp(variable, func(id int) string {
		to, known := t.next[id][signal]
		switch {
		case !known:
			return variable
		case to == id+1:
			return variable + "+1"
		default:
			return strconv.Itoa(to)
		}
	})
}
