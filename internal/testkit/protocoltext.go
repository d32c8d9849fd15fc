package testkit

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// ProtocolText draws the text of a one-channel protocol file. A node follows an ordinary rule until
// some event sets off a twist: a sleep, a wait for a late slot, another rate, or silence for good.
// Some twists need a jam, some another node, and some only bad luck. Delays are at most 400 slots.
func ProtocolText(t *rapid.T) string {
	d := &protocolDraft{t: t}
	d.detects = rapid.Bool().Draw(t, "collision detection")
	send := d.twist(d.rule())
	return fmt.Sprintf("name: drawn\ncollision_detection: %v\nstate: {%s}\nsend: [%q]\nnext: {%s}\n",
		d.detects, strings.Join(d.state, ", "), send, strings.Join(d.next, ", "))
}

// protocolDraft collects the variables of a file that is being drawn.
type protocolDraft struct {
	t           *rapid.T
	detects     bool
	state, next []string
}

func (d *protocolDraft) variable(name string, first float64, next string) {
	d.state = append(d.state, fmt.Sprintf("%s: %v", name, first))
	d.next = append(d.next, fmt.Sprintf("%s: %q", name, next))
}

// pick draws evenly, where rapid would favour the first options.
func pick[T any](t *rapid.T, label string, options ...T) T {
	const spread = 7919
	return options[rapid.IntRange(0, 1000).Draw(t, label)*spread%len(options)]
}

func (d *protocolDraft) chance() float64 { return pick(d.t, "chance", 0.5, 0.3, 0.7, 0.9) }

func (d *protocolDraft) delay() int { return pick(d.t, "delay", 3, 20, 90, 150, 400) }

// setback is an event after which a node would back off.
func (d *protocolDraft) setback() string {
	if d.detects {
		return pick(d.t, "setback", "noise1", "sent1")
	}
	return "sent1"
}

// rule adds the variables of a node's ordinary behaviour, and returns its chance of sending.
func (d *protocolDraft) rule() string {
	switch pick(d.t, "rule", "constant", "capped window", "opening", "window", "weight", "ageing") {
	case "capped window":
		d.variable("w", 2, fmt.Sprintf("%s ? min(2*w, 8) : w", d.setback()))
		return "1/w"
	case "window":
		d.variable("w", 1, fmt.Sprintf("%s ? 2*w : max(1, w/2)", d.setback()))
		return "0.75/w"
	case "weight":
		d.variable("w", 0.5, fmt.Sprintf("%s ? max(w/2, 1/16) : min(2*w, 0.5)", d.setback()))
		return "w"
	case "opening":
		// Only a jam or another node keeps a node past its opening.
		d.variable("x", 1, "min(x + 1, 3)")
		return fmt.Sprintf("x <= 2 ? %v : %v", pick(d.t, "opening", 1, 0.99, 1-1e-13), d.chance())
	case "ageing":
		d.variable("x", 1, "x + 1")
		return pick(d.t, "ageing", "0.9/x^0.25", "max(0.25, 1/x)", "1/(x + 1)")
	}
	return fmt.Sprint(d.chance())
}

// trigger adds the variables of an event that sets off a twist, and returns its formula.
func (d *protocolDraft) trigger() string {
	switch pick(d.t, "trigger", "setbacks", "age", "success", "first slot") {
	case "setbacks":
		count := pick(d.t, "setbacks", 1, 2, 4)
		setback := d.setback()
		d.variable("r", 0, fmt.Sprintf("min(r + %s, %d)", setback, count))
		return fmt.Sprintf("(%s and r == %d)", setback, count-1)
	case "age":
		age := pick(d.t, "age", 2, 5, 12, 45)
		d.variable("age", 1, fmt.Sprintf("min(age + 1, %d)", age+1))
		return fmt.Sprintf("(age == %d)", age)
	case "first slot":
		d.variable("fresh", 1, "0")
		return fmt.Sprintf("(fresh and %s)", d.setback())
	}
	return "success1"
}

// twist adds what a trigger does to a node that sends with some chance, and returns the new chance.
func (d *protocolDraft) twist(chance string) string {
	kind := pick(d.t, "twist", "sleep", "none", "late", "eager after a sleep", "other rate", "silence")
	if kind == "none" {
		return chance
	}
	trigger := d.trigger()
	d.variable("hit", 0, "hit or "+trigger)
	switch kind {
	case "silence":
		return fmt.Sprintf("hit ? 0 : (%s)", chance)
	case "other rate":
		return fmt.Sprintf("hit ? %v : (%s)", pick(d.t, "other rate", 0.1, 0.95, 1), chance)
	case "late":
		slot := d.delay()
		d.variable("clock", 1, fmt.Sprintf("min(clock + 1, %d)", slot))
		return fmt.Sprintf("hit and clock < %d ? 0 : (%s)", slot, chance)
	}
	d.variable("left", 0, fmt.Sprintf("not hit and %s ? %d : max(left - 1, 0)", trigger, d.delay()))
	if kind == "eager after a sleep" {
		chance = fmt.Sprintf("hit ? 0.9 : (%s)", chance)
	}
	return fmt.Sprintf("left > 0 ? 0 : (%s)", chance)
}
