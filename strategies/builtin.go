package strategies

import (
	"errors"
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Builtin describes an adversary that New can build.
type Builtin struct {
	Name, Summary string
	Params        []Param
	// NeedsFree is set where the adversary times the arrivals. The others inject a batch.
	NeedsFree bool
	// Construction marks the adversaries for the paper's lower bounds.
	Construction bool
	build        func(values []float64, s game.Scenario) (*Rules, error)
}

// Param is a parameter of a Builtin.
type Param struct {
	Name    string
	Default float64
	parse   func(string) (float64, error)
}

// Builtins lists the adversaries that New can build.
func Builtins() []Builtin {
	k := Param{"k", 1, count}
	return []Builtin{{
		Name:    "none",
		Summary: "never jams",
		build:   plain(never),
	}, {
		Name:    "prefix",
		Summary: "jams every channel from slot 1 until the budget is gone",
		build:   plain(always),
	}, {
		Name:    "last",
		Summary: "jams every channel while 1 to k nodes are active",
		Params:  []Param{k},
		build:   plain(lastNodes),
	}, {
		Name:    "random",
		Summary: "jams every channel in a slot with probability p",
		Params:  []Param{{"p", 0.5, probability}},
		build:   plain(byCoin),
	}, {
		Name:    "periodic",
		Summary: "jams every channel in the first `length` slots of each period",
		Params:  []Param{{"period", 2, count}, {"length", 1, count}},
		build:   plain(periodic),
	}, {
		Name:    "threshold",
		Summary: "jams a channel while a success on it is likelier than p",
		Params:  []Param{{"p", 0.25, probability}},
		build:   plain(threshold),
	}, {
		Name:      "burst",
		Summary:   "injects `size` nodes every `gap` slots; then as last",
		Params:    []Param{{"size", 4, count}, {"gap", 32, count}, k},
		NeedsFree: true,
		build:     plain(burst),
	}, {
		Name:      "hold",
		Summary:   "injects to hold contention at `level`, and jams as threshold; then as last",
		Params:    []Param{{"level", 4, number.Positive}, {"p", 0.1, probability}, k},
		NeedsFree: true,
		build:     plain(hold),
	}, {
		Name:         "random-jam",
		Summary:      "lemma 5.1: jams m = t/(4*constant) slots, then m random ones up to t (t=0: m = d/2)",
		Params:       []Param{{"t", 0, countFromZero}, {"constant", 1, number.Positive}},
		Construction: true,
		build:        randomJam,
	}, {
		Name:         "prefix-jam",
		Summary:      "theorem 1.4: as prefix",
		Construction: true,
		build:        plain(always),
	}, {
		Name:         "bursts",
		Summary:      "theorem 1.4: injects sqrt(n) nodes in each slot",
		NeedsFree:    true,
		Construction: true,
		build:        bursts,
	}, {
		Name:         "pigeonhole",
		Summary:      "theorem 1.5: as none, for the n that lowerbound finds",
		Construction: true,
		build:        plain(never),
	}, {
		Name:         "trickle",
		Summary:      "for theorem 1.4, not from the paper: a burst, then random arrivals that hold contention near log t",
		NeedsFree:    true,
		Construction: true,
		build:        trickle,
	}}
}

// New builds a built-in adversary for a scenario, from its name and parameters, such as "last:k=2".
func New(spec string, s game.Scenario) (*Rules, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	name, settings, _ := strings.Cut(spec, ":")
	builtins := Builtins()
	known := make([]string, len(builtins))
	for i, b := range builtins {
		known[i] = b.Name
	}
	i, err := names.Find("strategy", name, known)
	if err != nil {
		return nil, err
	}
	rules, err := builtins[i].with(settings, s)
	if err != nil {
		return nil, fmt.Errorf("strategy %s: %w", known[i], err)
	}
	return rules, nil
}

func (b Builtin) with(settings string, s game.Scenario) (*Rules, error) {
	if b.NeedsFree && s.IsBatch() {
		return nil, errors.New("it times the arrivals, but this game's arrivals are batch")
	}
	values, err := b.values(settings)
	if err != nil {
		return nil, err
	}
	return b.build(values, s)
}

func (b Builtin) values(settings string) ([]float64, error) {
	values := make([]float64, len(b.Params))
	known := make([]string, len(b.Params))
	for i, p := range b.Params {
		values[i] = p.Default
		known[i] = p.Name
	}
	given := map[int]bool{}
	for setting := range strings.FieldsFuncSeq(settings, func(r rune) bool { return r == ',' }) {
		key, text, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("write %q as NAME=VALUE", names.Clip(setting))
		}
		i, err := names.Find("parameter", key, known)
		if err != nil {
			return nil, err
		}
		if given[i] {
			return nil, fmt.Errorf("parameter %s is given twice", known[i])
		}
		values[i], err = b.Params[i].parse(text)
		if err != nil {
			return nil, fmt.Errorf("parameter %s: %w", known[i], err)
		}
		given[i] = true
	}
	return values, nil
}

func count(text string) (float64, error) {
	n, err := number.Count(text, 1)
	return float64(n), err
}

func countFromZero(text string) (float64, error) {
	n, err := number.Count(text, 0)
	return float64(n), err
}

func probability(text string) (float64, error) {
	p, err := number.Real(text)
	if err == nil && (p < 0 || p > 1) {
		err = fmt.Errorf("must be from 0 to 1, not %v", p)
	}
	return p, err
}
