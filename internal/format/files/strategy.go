package files

import (
	"errors"
	"strconv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/strategies"
)

const strategyVersion = 1

// nodeKinds is in the order of strategies.NodeKind.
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

// SaveStrategy writes a strategy file, unless it would not load again.
func SaveStrategy(path string, eve game.Strategy) error {
	file, err := EncodeStrategy(eve)
	if err != nil {
		return err
	}
	return saveChecked(path, file, func(root document.Value) { decodeBareStrategy(root) })
}

// EncodeStrategy converts a strategy of package strategies, or a solver's policy.
func EncodeStrategy(eve game.Strategy) (*Strategy, error) {
	switch eve := eve.(type) {
	case *strategies.Rules:
		return encodeRules(eve), nil
	case *strategies.Schedule:
		return encodeSchedule(eve), nil
	case *policy.Policy:
		return encodePolicy(eve), nil
	case nil:
		return nil, errors.New("no strategy was given")
	}
	return nil, errors.New("this strategy is Go code, and has no file format")
}

func encodeRules(rules *strategies.Rules) *Strategy {
	out := &Strategy{Version: strategyVersion, Kind: KindRules}
	for _, rule := range rules.Injections {
		entry := inject{Nodes: rule.Count, Kind: nodeKindName(rule.Kind), When: conditionTexts(rule.When)}
		out.Inject = append(out.Inject, entry)
	}
	for _, rule := range rules.Jams {
		out.Jam = append(out.Jam, jam{Channel: rule.Channel, When: conditionTexts(rule.When)})
	}
	return out
}

func encodeSchedule(schedule *strategies.Schedule) *Strategy {
	out := &Strategy{Version: strategyVersion, Kind: KindSchedule}
	arrivals, intervals := schedule.Entries()
	for _, a := range arrivals {
		out.Inject = append(out.Inject, inject{Slot: a.Slot, Nodes: a.Nodes, Kind: nodeKindName(a.Kind)})
	}
	for _, in := range intervals {
		out.Jam = append(out.Jam, jam{From: in.From, To: in.To, Channel: in.Channel})
	}
	return out
}

func encodePolicy(p *policy.Policy) *Strategy {
	out := &Strategy{
		Version:  strategyVersion,
		Kind:     KindPolicy,
		Protocol: p.Protocol,
		Rows:     new(p.Rows()),
		Table:    p.Table(),
	}
	for _, feature := range p.Watches {
		out.Watches = append(out.Watches, feature.String())
	}
	return out
}

// nodeKindName is empty for normal nodes, which files leave unsaid.
func nodeKindName(kind strategies.NodeKind) string {
	switch {
	case kind == strategies.Normal:
		return ""
	case kind < 0 || int(kind) >= len(nodeKinds):
		return strconv.Itoa(int(kind))
	}
	return nodeKinds[kind]
}

func conditionTexts(conditions []strategies.Condition) (texts []string) {
	for _, c := range conditions {
		texts = append(texts, c.String())
	}
	return texts
}
