package prism

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// group is nodes that share the variables s<name>, their state, and k<name>, their number.
type group struct {
	name string
	// size is the number of nodes that come, and first the states that Eve may start them in.
	size       int64
	first      []int
	interferer bool
}

// The numbers of the states in which nodes start.
const (
	normalStart = iota + 1
	interfererStart
	lateInterfererStart
)

// writer holds the shape of a model, and its text so far.
type writer struct {
	text      strings.Builder
	scenario  game.Scenario
	objective game.Objective
	traits    metric.Traits
	info      game.Info
	table     *table
	// groups lists the normal nodes first. A victim is the first group, on its own.
	groups []group
	// keepsScore says that the variable score holds the metric, which neither t nor a reward can.
	keepsScore bool
	// byCoin lists every node's coins, since its own sends matter. Otherwise only the winners are listed.
	byCoin bool
	// signals notes the successor tables that the commands use.
	signals map[slot.Signal]bool
}

func newWriter(s game.Scenario, o game.Objective) (*writer, error) {
	w := &writer{
		scenario:  s,
		objective: o,
		traits:    metric.Of(o.Metric),
		info:      s.Protocol.Info(),
		signals:   map[slot.Signal]bool{},
	}
	if !canModel(w.traits) {
		return nil, fmt.Errorf("the metric %s has no PRISM model", o.Metric)
	}
	w.keepsScore = w.traits.CountsSends() && (o.Tail || w.countsByNode())
	w.byCoin = w.info.OwnSends || w.keepsScore
	if err := w.divide(); err != nil {
		return nil, err
	}
	var err error
	w.table, err = newTable(s, firstStates(s))
	return w, err
}

// canModel reports whether the writer knows a kind of metric.
func canModel(traits metric.Traits) bool {
	switch traits.Scope {
	case metric.WholeGame, metric.UntilFirstSuccess:
		return traits.IsTime()
	case metric.Victim, metric.WorstNode, metric.AllNodes:
		return traits.CountsSends()
	}
	return false
}

// firstStates lists the states in which nodes start, in the order of their numbers.
func firstStates(s game.Scenario) []game.State {
	if s.Interference == 0 {
		return []game.State{s.Protocol.Start()}
	}
	p := s.Protocol.(game.Interferable)
	return []game.State{s.Protocol.Start(), p.Interferer(false), p.Interferer(true)}
}

// divide forms the groups: one for a batch that stays in step, and otherwise one for each node.
func (w *writer) divide() error {
	// A command has a branch for each pair of winners, or for each outcome of all coins.
	const maxGroups, maxCoins = 8, 10
	s := w.scenario
	most := int64(maxGroups)
	if w.byCoin {
		most = maxCoins / int64(w.info.Channels)
	}
	sizes := []int64{s.N}
	switch {
	case w.byCoin || !s.IsBatch():
		sizes = slices.Repeat([]int64{1}, int(min(s.N, most+1)))
	case w.traits.Scope == metric.Victim && s.N > 1:
		sizes = []int64{1, s.N - 1}
	}
	if int64(len(sizes))+s.Interference > most {
		const advice = "lower n, or take a batch and a time metric"
		return tooLarge("this model needs variables for each node, which works for up to %d; %s", most, advice)
	}
	for i, size := range sizes {
		w.groups = append(w.groups, group{name: fmt.Sprint(i + 1), size: size, first: []int{normalStart}})
	}
	for i := range s.Interference {
		first := []int{interfererStart, lateInterfererStart}
		w.groups = append(w.groups, group{name: fmt.Sprint("x", i+1), size: 1, first: first, interferer: true})
	}
	return nil
}

func (w *writer) line(format string, args ...any) {
	fmt.Fprintf(&w.text, format, args...)
	w.text.WriteByte('\n')
}

// normals is the number of groups of normal nodes.
func (w *writer) normals() int { return len(w.groups) - int(w.scenario.Interference) }

// countsByNode reports whether each group has a variable e<name> for its node's sends.
func (w *writer) countsByNode() bool { return w.traits.Scope == metric.WorstNode }

// isSummed reports whether the sends of the i-th group go into a metric that is a sum.
func (w *writer) isSummed(i int) bool {
	return w.traits.Scope == metric.AllNodes || w.traits.Scope == metric.Victim && i == 0
}

// sendCap is a count of sends beyond which nothing changes.
func (w *writer) sendCap() int64 {
	if w.objective.Tail {
		return int64(w.objective.Exceeds) + 1
	}
	return int64(w.info.Channels) * w.scenario.Horizon
}

func (w *writer) property() string {
	if !w.objective.Tail {
		return `R{"cost"}max=? [ F over ]`
	}
	variable := "score"
	if w.traits.IsTime() {
		variable = "t"
	}
	return fmt.Sprintf("Pmax=? [ F %s>%d ]", variable, int64(w.objective.Exceeds))
}
