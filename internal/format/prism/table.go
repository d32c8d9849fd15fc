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
}

func (t *table) id(s game.State) (int, error) {
	if id, known := t.ids[s]; known {
		return id, nil
	}
	if len(t.states) > maxStates {
		return 0, fmt.Errorf("%w: a node has more than %d states within the horizon; lower n or the horizon", game.ErrTooLarge, maxStates)
	}
	p, err := slot.Send(t.protocol, t.info.Channels, &s)
	t.ids[s] = len(t.states)
	t.states, t.send, t.next = append(t.states, s), append(t.send, p), append(t.next, map[slot.Signal]int{})
	t.successes = append(t.successes, game.MaxCount)
	return t.ids[s], err
}

// newTable explores from the first states, whose numbers start at 1.
func newTable(s game.Scenario, first []game.State) (*table, error) {
	t := &table{
		protocol: s.Protocol, info: s.Protocol.Info(), ids: map[game.State]int{},
		states: make([]game.State, 1), send: make([][2]float64, 1), next: make([]map[slot.Signal]int, 1), successes: make([]int64, 1),
	}
	type visit struct {
		id        int
		successes int64
	}
	var frontier []visit
	for _, state := range first {
		id, err := t.id(state)
		if err != nil {
			return nil, err
		}
		frontier, t.successes[id] = append(frontier, visit{id, 0}), 0
	}
	mask := slot.SignalsOf(t.info).Mask
	for played := int64(1); played < s.Horizon && len(frontier) > 0; played++ {
		var following []visit
		for _, from := range frontier {
			for signal := range mask + 1 {
				successes := from.successes + int64(min(1, signal&slot.AnySuccess))
				if signal&^mask != 0 || !t.possible(from.id, signal) || successes >= s.N+s.Interference {
					continue
				}
				to, err := t.id(t.protocol.Next(t.states[from.id], signal.Feedback()))
				if err != nil {
					return nil, err
				}
				if t.next[from.id][signal] = to; successes < t.successes[to] {
					following, t.successes[to] = append(following, visit{to, successes}), successes
				}
			}
		}
		frontier = following
	}
	return t, nil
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
		below, above := between(low, middle), between(middle, high)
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
		switch to, known := t.next[id][signal]; {
		case !known:
			return variable
		case to == id+1:
			return variable + "+1"
		default:
			return strconv.Itoa(to)
		}
	})
}
