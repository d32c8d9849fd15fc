package prism

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// outcome is one branch of a slot.
type outcome struct {
	probability []string
	heard       slot.Signal
	// leaving and sent are by group: how many of its nodes succeed, and where its one node sent.
	leaving []int
	sent    []slot.Signal
}

func (w *writer) writeChances() {
	w.line("// quiet<group>_<channel>: no node of the group sends. alone<group>_<channel>: one does, and nobody else.")
	for ch := 1; ch <= w.info.Channels; ch++ {
		var alone, quiet []string
		for _, g := range w.groups {
			name := fmt.Sprintf("%s_%d", g.name, ch)
			w.line(fmt.Sprintf("formula quiet%s = pow(1-p%[1]s, k%s);", name, g.name))
			factors := []string{fmt.Sprintf("k%s*p%s*pow(1-p%[2]s, max(0, k%[1]s-1))", g.name, name)}
			for _, other := range w.groups {
				if other.name != g.name {
					factors = append(factors, fmt.Sprintf("quiet%s_%d", other.name, ch))
				}
			}
			w.line("formula alone", name, " = ", strings.Join(factors, "*"), ";")
			alone, quiet = append(alone, "alone"+name), append(quiet, "quiet"+name)
		}
		w.line(fmt.Sprintf("formula failure%d = max(0, 1-%s);", ch, strings.Join(alone, "-")))
		if w.info.CollisionDetection {
			w.line(fmt.Sprintf("formula silence%d = %s;", ch, strings.Join(quiet, "*")))
			w.line(fmt.Sprintf("formula noise%d = max(0, failure%[1]d-silence%[1]d);", ch))
		}
	}
	w.line()
}

// channelEvent is a success by a group, or by none if winner is negative.
type channelEvent struct {
	probability string
	heard       slot.Signal
	winner      int
}

func (w *writer) channelEvents(ch, jam int) []channelEvent {
	noise := slot.Signal(1) << (slot.NoiseShift + ch)
	if ch >= w.info.Channels || jam>>ch&1 != 0 {
		return []channelEvent{{"1", noise, -1}}
	}
	events := []channelEvent{{fmt.Sprint("failure", ch+1), 0, -1}}
	if w.info.CollisionDetection {
		events = []channelEvent{{fmt.Sprint("silence", ch+1), 0, -1}, {fmt.Sprint("noise", ch+1), noise, -1}}
	}
	for i, g := range w.groups {
		events = append(events, channelEvent{fmt.Sprintf("alone%s_%d", g.name, ch+1), 1 << ch, i})
	}
	return events
}

// byWinners has a branch for each pair of the two channels' events.
func (w *writer) byWinners(jam int, clock string) (branches []string) {
	for _, a := range w.channelEvents(0, jam) {
		for _, b := range w.channelEvents(1, jam) {
			o := outcome{[]string{a.probability, b.probability}, a.heard | b.heard, make([]int, len(w.groups)), make([]slot.Signal, len(w.groups))}
			for _, winner := range []int{a.winner, b.winner} {
				if winner >= 0 {
					o.leaving[winner]++
				}
			}
			if a.winner >= 0 && a.winner == b.winner {
				// The two winners are one node, once in k times.
				g := w.groups[a.winner]
				if g.size > 1 {
					o.probability = append(o.probability[:2], fmt.Sprintf("(1-1/max(1,k%s))", g.name))
					branches = append(branches, w.branch(o, clock))
				}
				o.probability, o.leaving[a.winner] = append(o.probability[:2], fmt.Sprintf("(1/max(1,k%s))", g.name)), 1
			}
			branches = append(branches, w.branch(o, clock))
		}
	}
	return branches
}

// byCoins has a branch for each outcome of all coins. An absent node sends with probability 0.
func (w *writer) byCoins(jam int, clock string) (branches []string) {
	nodes := len(w.groups)
	for coins := range 1 << (nodes * w.info.Channels) {
		o := outcome{leaving: make([]int, nodes), sent: make([]slot.Signal, nodes)}
		for ch := range w.info.Channels {
			senders := uint(coins >> (ch * nodes) & (1<<nodes - 1))
			for i, g := range w.groups {
				p := fmt.Sprintf("p%s_%d", g.name, ch+1)
				if senders>>i&1 == 0 {
					p = "(1-" + p + ")"
				} else {
					o.sent[i] |= 1 << ch
				}
				o.probability = append(o.probability, p)
			}
			if jam>>ch&1 != 0 || bits.OnesCount(senders) > 1 {
				o.heard |= 1 << (slot.NoiseShift + ch)
			} else if senders != 0 {
				o.heard, o.leaving[bits.TrailingZeros(senders)] = o.heard|1<<ch, 1
			}
		}
		branches = append(branches, w.branch(o, clock))
	}
	return branches
}

func (w *writer) branch(o outcome, clock string) string {
	updates, success := []string{clock}, o.heard&slot.AnySuccess != 0
	if success && w.objective.Metric == game.FirstSuccess {
		updates = append(updates, "(heard'=1)")
	}
	sends, most := 0, []string{"score"}
	for i, g := range w.groups {
		own := bits.OnesCount8(uint8(o.sent[i]))
		if i == 0 || w.objective.Metric == game.TotalSends {
			sends += own
		}
		gone := success && g.interferer || int64(o.leaving[i]) >= g.size
		updates = append(updates, w.moveGroup(g, gone, o.leaving[i], o.heard|o.sent[i]<<slot.SentShift))
		if w.objective.Metric == game.MaxSends {
			count := fmt.Sprintf("min(%d,e%s+%d)", w.sendCap(), g.name, own)
			most, updates = append(most, count), append(updates, fmt.Sprintf("(e%s'=%s)", g.name, map[bool]string{true: "0", false: count}[gone]))
		}
	}
	if w.objective.Metric == game.MaxSends {
		updates = append(updates, "(score'=max("+strings.Join(most, ",")+"))")
	} else if w.keepsScore() {
		updates = append(updates, fmt.Sprintf("(score'=min(%d,score+%d))", w.sendCap(), sends))
	}
	return strings.Join(o.probability, "*") + " : " + strings.Join(updates, " & ")
}

func (w *writer) moveGroup(g group, gone bool, leaving int, signal slot.Signal) string {
	if gone {
		return fmt.Sprintf("(k%s'=0) & (s%[1]s'=0)", g.name)
	}
	signal &= slot.SignalsOf(w.info).Mask
	w.signals[signal] = true
	if leaving == 0 {
		return fmt.Sprintf("(s%s'=next%[1]s_%d)", g.name, signal)
	}
	return fmt.Sprintf("(k%[1]s'=max(0,k%[1]s-%[2]d)) & (s%[1]s'=k%[1]s>%[2]d ? next%[1]s_%[3]d : 0)", g.name, leaving, signal)
}
