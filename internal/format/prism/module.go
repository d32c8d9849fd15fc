package prism

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

func (w *writer) writeModule() {
	w.line("module game")
	w.writeVariables()
	w.writeInjections()
	for jam := range game.Channels(1 << w.info.Channels) {
		w.writeSlot(jam)
	}
	w.line("  [finish] done & !over -> (over'=true);")
	w.line("  [] over -> true;")
	w.line("endmodule\n")
}

func (w *writer) variable(name string, most, first int64, meaning string) {
	w.line("  %s : [0..%d] init %d; // %s", name, most, first, meaning)
}

func (w *writer) writeVariables() {
	s := w.scenario
	budget := min(s.D, int64(w.info.Channels)*s.Horizon)
	var came int64
	if s.IsBatch() {
		came = int64(w.normals())
	}
	w.variable("t", s.Horizon, 0, "active slots played")
	w.variable("budget", max(budget, 1), budget, "jams left")
	w.variable("came", int64(w.normals()), came, "groups of normal nodes injected")
	w.variable("camex", max(s.Interference, 1), 0, "interference nodes injected")
	w.variable("heard", 1, 0, "1 once a success has decided the metric")
	if w.keepsScore {
		w.variable("score", w.sendCap(), 0, "the metric so far")
	}
	for _, g := range w.groups {
		w.writeGroupVariables(g)
	}
	w.line("  over : bool init false;\n")
}

func (w *writer) writeGroupVariables(g group) {
	var present, state int64
	if w.comesInBatch(g) {
		present = g.size
		state = normalStart
	}
	w.variable("k"+g.name, g.size, present, "nodes present in group "+g.name)
	w.variable("s"+g.name, int64(len(w.table.states)), state, "their state")
	if w.countsByNode() {
		w.variable("e"+g.name, w.sendCap(), 0, "their sends")
	}
}

func (w *writer) comesInBatch(g group) bool { return w.scenario.IsBatch() && !g.interferer }

// writeInjections lets Eve inject the groups of each kind in turn.
func (w *writer) writeInjections() {
	for i, g := range w.groups {
		if w.comesInBatch(g) {
			continue
		}
		counter := "came"
		turn := i
		if g.interferer {
			counter = "camex"
			turn -= w.normals()
		}
		for _, first := range g.first {
			w.line("  [inject] !done & %[1]s=%[2]d -> (%[1]s'=%[2]d+1) & (k%[3]s'=1) & (s%[3]s'=%[4]d);",
				counter, turn, g.name, first)
		}
	}
}

var jamNames = [...]string{"nothing", "channel 1", "channel 2", "both channels"}

// writeSlot writes the command that plays a slot under a jam.
func (w *writer) writeSlot(jam game.Channels) {
	clock := fmt.Sprintf("(t'=t+1) & (budget'=budget-%d)", jam.Count())
	var branches []string
	for _, o := range w.outcomes(jam) {
		branches = append(branches, w.branch(o, clock))
	}
	w.line("  [slot] !done & active>0 & budget>=%d -> // jam %s", jam.Count(), jamNames[jam])
	w.line("      %s;", strings.Join(branches, "\n    + "))
}

// branch is an outcome's probability with its updates.
func (w *writer) branch(o outcome, clock string) string {
	updates := []string{clock}
	success := o.heard&slot.AnySuccess != 0
	if success && w.traits.Scope == metric.UntilFirstSuccess {
		updates = append(updates, "(heard'=1)")
	}
	for i, g := range w.groups {
		gone := success && g.interferer || int64(o.leaving[i]) >= g.size
		signal := o.heard | slot.Signal(o.sent[i])<<slot.SentShift
		updates = append(updates, w.moveGroup(g, gone, o.leaving[i], signal))
		if w.countsByNode() {
			sends := "0"
			if !gone {
				sends = w.sendsAfter(g, o.sent[i])
			}
			updates = append(updates, fmt.Sprintf("(e%s'=%s)", g.name, sends))
		}
	}
	if w.keepsScore {
		updates = append(updates, fmt.Sprintf("(score'=%s)", w.scoreAfter(o)))
	}
	return strings.Join(o.probability, "*") + " : " + strings.Join(updates, " & ")
}

// sendsAfter is the count of sends of a group's one node after a slot.
func (w *writer) sendsAfter(g group, sent game.Channels) string {
	return fmt.Sprintf("min(%d,e%s+%d)", w.sendCap(), g.name, sent.Count())
}

func (w *writer) scoreAfter(o outcome) string {
	if w.countsByNode() {
		counts := []string{"score"}
		for i, g := range w.groups {
			counts = append(counts, w.sendsAfter(g, o.sent[i]))
		}
		return "max(" + strings.Join(counts, ",") + ")"
	}
	sends := 0
	for i, sent := range o.sent {
		if w.isSummed(i) {
			sends += sent.Count()
		}
	}
	return fmt.Sprintf("min(%d,score+%d)", w.sendCap(), sends)
}

// moveGroup updates a group's count and state.
func (w *writer) moveGroup(g group, gone bool, leaving int, signal slot.Signal) string {
	if gone {
		return fmt.Sprintf("(k%s'=0) & (s%[1]s'=0)", g.name)
	}
	signal &= slot.SignalsOf(w.info).Mask
	w.signals[signal] = true
	if leaving == 0 {
		return fmt.Sprintf("(s%s'=next%[1]s_%d)", g.name, signal)
	}
	return fmt.Sprintf("(k%[1]s'=max(0,k%[1]s-%[2]d)) & (s%[1]s'=k%[1]s>%[2]d ? next%[1]s_%[3]d : 0)",
		g.name, leaving, signal)
}
