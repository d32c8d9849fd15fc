// Package prism writes a game as a model for the PRISM model checker.
//
// Only the protocol's states are tabulated. The model works out each slot's probabilities itself,
// from the nodes' counts and sending probabilities, so it does not repeat the solver's mistakes.
package prism

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Switches are the options under which PRISM gives the optimum to twelve digits.
var Switches = []string{"-explicit", "-epsilon", "1e-14", "-maxiters", "1000000"}

// Model is a PRISM model with the property to check.
type Model struct{ Text, Property string }

// group is nodes that share the variables s<name>, their state, and k<name>, their number.
type group struct {
	name string
	// size is the number of nodes that come, and first the states that Eve may start them in.
	size       int64
	first      []int
	interferer bool
}

type writer struct {
	strings.Builder
	scenario  game.Scenario
	objective game.Objective
	info      game.Info
	table     *table
	groups    []group
	// byCoin lists every node's coins, since its own sends matter. Otherwise only the winners are listed.
	byCoin bool
	// signals notes the successor tables that the commands use.
	signals map[slot.Signal]bool
}

func (w *writer) line(parts ...string) { w.WriteString(strings.Join(parts, "") + "\n") }

// Export writes the game. Its optimum in PRISM is that of exact.Solve.
func Export(s game.Scenario, o game.Objective, title string) (Model, error) {
	if err := errors.Join(s.Validate(), o.Validate()); err != nil {
		return Model{}, err
	}
	if k := int64(o.Exceeds) + 1; o.Tail && !o.Metric.CountsSends() && (s.Horizon == 0 || s.Horizon > k) {
		s.Horizon = k
	}
	if s.Horizon == 0 {
		return Model{}, errors.New("a PRISM model must be finite; give --horizon, such as the one that solve reports")
	}
	if max(s.N, s.Horizon, int64(o.Exceeds)) > 1e8 {
		return Model{}, fmt.Errorf("%w: PRISM's variables have 32 bits; keep n, the horizon and the threshold within 1e8", game.ErrTooLarge)
	}
	w := &writer{scenario: s, objective: o, info: s.Protocol.Info(), signals: map[slot.Signal]bool{}}
	w.byCoin = w.info.OwnSends || o.Metric == game.MaxSends || o.Tail && o.Metric.CountsSends()
	if err := w.divide(); err != nil {
		return Model{}, err
	}
	property := `R{"cost"}max=? [ F over ]`
	if o.Tail {
		property = fmt.Sprintf("Pmax=? [ F %s>%d ]", w.score(), int64(o.Exceeds))
	}
	w.line("// ", title)
	w.line("// Eve maximises ", o.String(), ". The property, and how to check it:")
	w.line("//   ", property)
	w.line("//   prism FILE -pf '", property, "' ", strings.Join(Switches, " "))
	w.line("mdp\n")
	w.writeModule()
	w.writeRewards()
	w.writeFormulas()
	return Model{w.String(), property}, nil
}

// divide forms the groups: one for a batch that stays in step, and otherwise one for each node.
func (w *writer) divide() (err error) {
	s, first := w.scenario, []game.State{w.scenario.Protocol.Start()}
	sizes := []int64{s.N}
	if w.objective.Metric == game.FirstSends && s.N > 1 {
		sizes = []int64{1, s.N - 1}
	}
	most := int64(8)
	if w.byCoin {
		most = 10 / int64(w.info.Channels)
	}
	if w.byCoin || !s.IsBatch() {
		sizes = slices.Repeat([]int64{1}, int(min(s.N, most+1)))
	}
	if int64(len(sizes))+s.Interference > most {
		return fmt.Errorf("%w: this model needs variables for each node, which works for up to %d; lower n, or take a batch and a time metric", game.ErrTooLarge, most)
	}
	for i, size := range sizes {
		w.groups = append(w.groups, group{name: fmt.Sprint(i + 1), size: size, first: []int{1}})
	}
	for i := range s.Interference {
		w.groups = append(w.groups, group{name: fmt.Sprint("x", i+1), size: 1, first: []int{2, 3}, interferer: true})
	}
	if s.Interference > 0 {
		p := s.Protocol.(game.Interferable)
		first = append(first, p.Interferer(false), p.Interferer(true))
	}
	w.table, err = newTable(s, first)
	return err
}

// score is the variable that holds the metric, where a tail needs one.
func (w *writer) score() string {
	if w.objective.Metric.CountsSends() {
		return "score"
	}
	return "t"
}

// sendCap is a count of sends beyond which nothing changes.
func (w *writer) sendCap() int64 {
	if w.objective.Tail {
		return int64(w.objective.Exceeds) + 1
	}
	return int64(w.info.Channels) * w.scenario.Horizon
}

func (w *writer) keepsScore() bool {
	return w.objective.Metric == game.MaxSends || w.objective.Tail && w.objective.Metric.CountsSends()
}

func (w *writer) normals() int { return len(w.groups) - int(w.scenario.Interference) }

func (w *writer) writeModule() {
	s := w.scenario
	budget := min(s.D, int64(w.info.Channels)*s.Horizon)
	variable := func(name string, most, first int64, meaning string) {
		w.line(fmt.Sprintf("  %s : [0..%d] init %d; // %s", name, most, first, meaning))
	}
	came := map[bool]int64{true: 1}[s.IsBatch()]
	w.line("module game")
	variable("t", s.Horizon, 0, "active slots played")
	variable("budget", max(budget, 1), budget, "jams left")
	variable("came", int64(w.normals()), came*int64(w.normals()), "groups of normal nodes injected")
	variable("camex", max(s.Interference, 1), 0, "interference nodes injected")
	variable("heard", 1, 0, "1 once a success has decided the metric")
	if w.keepsScore() {
		variable("score", w.sendCap(), 0, "the metric so far")
	}
	for _, g := range w.groups {
		present := map[bool]int64{false: came}[g.interferer]
		variable("k"+g.name, g.size, present*g.size, "nodes present in group "+g.name)
		variable("s"+g.name, int64(len(w.table.states)), present, "their state")
		if w.objective.Metric == game.MaxSends {
			variable("e"+g.name, w.sendCap(), 0, "their sends")
		}
	}
	w.line("  over : bool init false;\n")
	for i, g := range w.groups {
		counter, turn := "came", i
		if g.interferer {
			counter, turn = "camex", i-w.normals()
		} else if s.IsBatch() {
			continue
		}
		for _, first := range g.first {
			w.line(fmt.Sprintf("  [inject] !done & %[1]s=%[2]d -> (%[1]s'=%[2]d+1) & (k%[3]s'=1) & (s%[3]s'=%[4]d);", counter, turn, g.name, first))
		}
	}
	for jam := range 1 << w.info.Channels {
		cost := jam&1 + jam>>1
		w.line(fmt.Sprintf("  [slot] !done & active>0 & budget>=%d -> // jam %s", cost, []string{"nothing", "channel 1", "channel 2", "both channels"}[jam]))
		branches := w.byWinners
		if w.byCoin {
			branches = w.byCoins
		}
		w.line("      ", strings.Join(branches(jam, fmt.Sprintf("(t'=t+1) & (budget'=budget-%d)", cost)), "\n    + "), ";")
	}
	w.line("  [finish] done & !over -> (over'=true);")
	w.line("  [] over -> true;")
	w.line("endmodule\n")
}

func (w *writer) writeRewards() {
	if w.objective.Tail {
		return
	}
	action, reward := "slot", "1"
	switch w.objective.Metric {
	case game.MaxSends:
		action, reward = "finish", "score"
	case game.FirstSends, game.TotalSends:
		var terms []string
		for i, g := range w.groups {
			for ch := 1; ch <= w.info.Channels && (i == 0 || w.objective.Metric == game.TotalSends); ch++ {
				terms = append(terms, fmt.Sprintf("k%s*p%[1]s_%d", g.name, ch))
			}
		}
		reward = strings.Join(terms, " + ")
	}
	w.line(`rewards "cost"`)
	w.line("  [", action, "] true : ", reward, ";")
	w.line("endrewards\n")
}

func (w *writer) writeFormulas() {
	var counts []string
	for _, g := range w.groups {
		counts = append(counts, "k"+g.name)
	}
	w.line("formula active = ", strings.Join(counts, "+"), ";")
	w.line("// A further interference node never lowers a metric, so Eve may as well use them all.")
	w.line(fmt.Sprintf("formula done = t=%d | heard=1 | active=0 & came=%d & camex=%d;\n", w.scenario.Horizon, w.normals(), w.scenario.Interference))
	if !w.byCoin {
		w.writeChances()
	}
	w.line("// The protocol: p<group>_<channel> is a node's probability of sending, and next<group>_<signal> its")
	w.line("// next state. A signal adds 1 and 2 for a success on channel 1 and 2, 4 and 8 for noise, 16 and 32 for a send.")
	for _, g := range w.groups {
		for ch := range w.info.Channels {
			w.line(fmt.Sprintf("formula p%s_%d = %s;", g.name, ch+1, w.table.sendOn("s"+g.name, ch)))
		}
		for signal := range slot.Signal(64) {
			if w.signals[signal] {
				w.line(fmt.Sprintf("formula next%s_%d = %s;", g.name, signal, w.table.after("s"+g.name, signal)))
			}
		}
	}
}
