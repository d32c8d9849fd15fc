// Package files reads and writes the files that users keep. docs/files.md gives the formats.
package files

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/strategies"
)

// The kinds of file.
const (
	KindSchedule = "schedule"
	KindRules    = "rules"
	KindPolicy   = "policy"
	KindSweep    = "sweep"
	KindClaim    = "claim"
	KindWitness  = "witness"
)

const strategyVersion = 1

var nodeKinds = []string{"normal", "interference", "late-interference"}

// Strategy is a strategy as files and JSON answers hold it.
type Strategy struct {
	Version int      `json:"version" yaml:"version"`
	Kind    string   `json:"kind" yaml:"kind"`
	Inject  []inject `json:"inject,omitempty" yaml:"inject,omitempty"`
	Jam     []jam    `json:"jam,omitempty" yaml:"jam,omitempty"`

	Protocol string   `json:"protocol,omitempty" yaml:"protocol,omitempty"`
	Watches  []string `json:"watches,omitempty" yaml:"watches,omitempty,flow"`
	// Rows shows whether the table was cut short.
	Rows  *int   `json:"rows,omitempty" yaml:"rows,omitempty"`
	Table string `json:"table,omitempty" yaml:"table,omitempty"`
}

type inject struct {
	Slot  int64    `json:"slot,omitempty" yaml:"slot,omitempty"`
	Nodes int64    `json:"nodes" yaml:"nodes"`
	Kind  string   `json:"kind,omitempty" yaml:"kind,omitempty"`
	When  []string `json:"when,omitempty" yaml:"when,omitempty,flow"`
}

type jam struct {
	From    int64    `json:"from,omitempty" yaml:"from,omitempty"`
	To      int64    `json:"to,omitempty" yaml:"to,omitempty"`
	Channel int      `json:"channel,omitempty" yaml:"channel,omitempty"`
	When    []string `json:"when,omitempty" yaml:"when,omitempty,flow"`
}

// EncodeStrategy converts a strategy of package strategies.
func EncodeStrategy(eve game.Strategy) (*Strategy, error) {
	out := &Strategy{Version: strategyVersion}
	switch eve := eve.(type) {
	case *strategies.Rules:
		out.Kind = KindRules
		for _, rule := range eve.Injections {
			out.Inject = append(out.Inject, inject{Nodes: rule.Count, Kind: kindName(rule.Kind), When: texts(rule.When)})
		}
		for _, rule := range eve.Jams {
			out.Jam = append(out.Jam, jam{Channel: rule.Channel, When: texts(rule.When)})
		}
	case *strategies.Schedule:
		out.Kind = KindSchedule
		arrivals, intervals := eve.Entries()
		for _, a := range arrivals {
			out.Inject = append(out.Inject, inject{Slot: a.Slot, Nodes: a.Nodes, Kind: kindName(a.Kind)})
		}
		for _, in := range intervals {
			out.Jam = append(out.Jam, jam{From: in.From, To: in.To, Channel: in.Channel})
		}
	case *policy.Policy:
		out.Kind, out.Protocol, out.Rows, out.Table = KindPolicy, eve.Protocol, new(eve.Rows()), eve.Table()
		for _, f := range eve.Watches {
			out.Watches = append(out.Watches, f.String())
		}
	default:
		return nil, errors.New("this strategy is Go code, and has no file format")
	}
	return out, nil
}

func kindName(kind strategies.NodeKind) string {
	if kind == strategies.Normal {
		return ""
	}
	return nodeKinds[kind]
}

func texts(conditions []strategies.Condition) (texts []string) {
	for _, c := range conditions {
		texts = append(texts, c.String())
	}
	return texts
}

func decodeStrategy(v document.Value) game.Strategy {
	v.Version(strategyVersion)
	switch kindOf(v, KindSchedule, KindRules, KindPolicy) {
	case KindSchedule:
		return decodeSchedule(v)
	case KindRules:
		return decodeRules(v)
	}
	return decodePolicy(v)
}

func decodePolicy(v document.Value) game.Strategy {
	f := v.Fields("version", "kind", "protocol", "watches", "rows", "table")
	header := policy.Header{Protocol: f.Get("protocol").Text()}
	for _, feature := range f.Get("watches").List() {
		header.Watches = append(header.Watches, document.As(feature, game.ParseFeature))
	}
	table := document.Or(f.Get("table"), func(text string) (*policy.Policy, error) { return policy.Parse(header, text) }, policy.New(header, nil))
	if rows := f.Get("rows").Count(0); v.Err() == nil && rows != int64(table.Rows()) {
		f.Get("rows").Fail(fmt.Sprintf("the table has %d rows, not %d, so the file was cut short or edited; solve writes a new one", table.Rows(), rows))
	}
	return table
}

func kindOf(v document.Value, kinds ...string) string {
	kind := v.Peek("kind")
	if !kind.Present() {
		kind.Fail("a value is missing; " + names.Hint("", kinds))
	}
	return kinds[kind.Choice("kind", kinds...)]
}

func decodeSchedule(v document.Value) game.Strategy {
	fields := v.Fields("version", "kind", "inject", "jam")
	var arrivals []strategies.Arrival
	for _, entry := range fields.Get("inject").List() {
		f := entry.Fields("slot", "nodes", "kind")
		arrivals = append(arrivals, strategies.Arrival{Slot: f.Get("slot").Count(1), Nodes: f.Get("nodes").Count(0), Kind: nodeKind(f)})
	}
	if injections := fields.Get("inject"); injections.Present() && len(arrivals) == 0 {
		injections.Fail("the list is empty, so it cannot add up to n; leave the key out for a batch in slot 1")
	}
	var intervals []strategies.Interval
	for _, entry := range fields.Get("jam").List() {
		f := entry.Fields("from", "to", "channel")
		from := f.Get("from").Count(1)
		intervals = append(intervals, strategies.Interval{From: from, To: f.Get("to").Count(from), Channel: channel(f)})
	}
	schedule, err := strategies.NewSchedule(arrivals, intervals)
	v.Check(err)
	return schedule
}

func decodeRules(v document.Value) game.Strategy {
	fields, rules := v.Fields("version", "kind", "inject", "jam"), &strategies.Rules{}
	for _, entry := range fields.Get("inject").List() {
		f := ruleFields(entry, "when", "nodes", "kind")
		rule := strategies.InjectRule{When: conditions(f), Count: strategies.All, Kind: nodeKind(f)}
		if nodes := f.Get("nodes"); names.Fold(nodes.Text()) != "all" {
			rule.Count = nodes.Count(1)
		}
		rules.Injections = append(rules.Injections, rule)
	}
	for _, entry := range fields.Get("jam").List() {
		f := ruleFields(entry, "when", "channel")
		rules.Jams = append(rules.Jams, strategies.JamRule{When: conditions(f), Channel: channel(f)})
	}
	return rules
}

// ruleFields refuses a stray "-", which would otherwise be a rule that always holds.
func ruleFields(entry document.Value, keys ...string) document.Fields {
	if !entry.Present() {
		entry.Fail("an entry is empty; remove it, or write {} for a rule that always holds")
	}
	return entry.Fields(keys...)
}

func conditions(f document.Fields) (when []strategies.Condition) {
	for _, text := range f.Get("when").List() {
		when = append(when, document.As(text, strategies.ParseCondition))
	}
	return when
}

func nodeKind(f document.Fields) strategies.NodeKind {
	if kind := f.Get("kind"); kind.Present() {
		return strategies.NodeKind(kind.Choice("kind of node", nodeKinds...))
	}
	return strategies.Normal
}

func channel(f document.Fields) int {
	v := f.Get("channel")
	if !v.Present() || names.Fold(v.Text()) == "all" {
		return 0
	}
	ch := v.Count(1)
	if ch > 2 {
		v.Fail("must be 1 or 2, not " + strconv.FormatInt(ch, 10) + "; leave it out for every channel")
	}
	return int(ch)
}
