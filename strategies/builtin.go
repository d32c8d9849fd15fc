package strategies

import (
	"fmt"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/names"
	"github.com/jamhunt/jamhunt/internal/number"
)

// Builtin describes an adversary that New can build.
type Builtin struct {
	Name, Summary string
	Params        []Param
	// NeedsFree is set where the adversary times the arrivals. The others inject a batch.
	NeedsFree bool
	build     func(values []float64, channels int) *Rules
}

// Param is a parameter of a Builtin.
type Param struct {
	Name    string
	Default float64
	parse   func(string) (float64, error)
}

// Builtins lists the adversaries that New can build.
func Builtins() []Builtin {
	return []Builtin{
		{"none", "never jams", nil, false,
			func([]float64, int) *Rules { return &Rules{} }},
		{"prefix", "jams every channel from slot 1 until the budget is gone", nil, false,
			func([]float64, int) *Rules { return jamWhile() }},
		{"last", "jams every channel while 1 to k nodes are active", []Param{{"k", 1, count}}, false,
			func(v []float64, _ int) *Rules { return jamWhile(compare(game.Active, AtMost, v[0])) }},
		{"random", "jams every channel in a slot with probability p", []Param{{"p", 0.5, probability}}, false,
			func(v []float64, _ int) *Rules { return jamWhile(Condition{Value: v[0]}) }},
		{"periodic", "jams every channel in the first `length` slots of each period", []Param{{"period", 2, count}, {"length", 1, count}}, false,
			periodic},
		{"threshold", "jams a channel while a success on it is likelier than p", []Param{{"p", 0.25, probability}}, false,
			func(v []float64, channels int) *Rules { return &Rules{Jams: jamLikely(v[0], channels)} }},
		{"burst", "injects `size` nodes every `gap` slots, and jams as last does", []Param{{"size", 4, count}, {"gap", 32, count}, {"k", 1, count}}, true,
			burst},
		{"hold", "injects to hold contention at `level` and jams successes likelier than p; then as last", []Param{{"level", 4, number.Positive}, {"p", 0.1, probability}, {"k", 1, count}}, true,
			hold},
	}
}

func jamWhile(conditions ...Condition) *Rules { return &Rules{Jams: []JamRule{{When: conditions}}} }

func jamLikely(p float64, channels int, also ...Condition) []JamRule {
	var rules []JamRule
	for ch := range channels {
		when := append(also[:len(also):len(also)], compare(game.Chance1+game.Feature(ch), Above, p))
		rules = append(rules, JamRule{When: when, Channel: ch + 1})
	}
	if channels == 1 {
		rules[0].Channel = 0
	}
	return rules
}

func periodic(v []float64, _ int) *Rules {
	period, length := v[0], v[1]
	if length >= period {
		return jamWhile()
	}
	started, early := compare(game.Slot, AtLeast, 1), compare(game.Slot, AtMost, length)
	started.Modulo, early.Modulo = int64(period), int64(period)
	return jamWhile(started, early)
}

func burst(v []float64, _ int) *Rules {
	size, gap, k := int64(v[0]), v[1], v[2]
	rules := jamWhile(compare(game.Pending, AtMost, 0), compare(game.Active, AtMost, k))
	rules.Injections = []InjectRule{
		{When: []Condition{compare(game.Active, AtMost, 0)}, Count: size},
		{When: []Condition{compare(game.SinceInjection, AtLeast, gap)}, Count: size},
	}
	return rules
}

func hold(v []float64, channels int) *Rules {
	level, p, k := v[0], v[1], v[2]
	rules := jamWhile(compare(game.Pending, AtMost, 0), compare(game.Active, AtMost, k))
	rules.Jams = append(rules.Jams, jamLikely(p, channels, compare(game.Pending, AtLeast, 1))...)
	// A newcomer to dynamic is silent for two slots, and must not draw two more after it.
	rules.Injections = []InjectRule{{Count: 1, When: []Condition{
		compare(game.SinceInjection, AtLeast, 3), compare(game.Contention1, Below, level)}}}
	return rules
}

// New builds a built-in adversary from its name and parameters, such as "last:k=2", for a protocol
// with that many channels.
func New(spec string, channels int) (*Rules, error) {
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
	values, err := builtins[i].values(settings)
	if err != nil {
		return nil, fmt.Errorf("strategy %s: %w", known[i], err)
	}
	return builtins[i].build(values, channels), nil
}

func (b Builtin) values(settings string) ([]float64, error) {
	values, known := make([]float64, len(b.Params)), make([]string, len(b.Params))
	for i, p := range b.Params {
		values[i], known[i] = p.Default, p.Name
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
		if values[i], err = b.Params[i].parse(text); err != nil {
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

func probability(text string) (float64, error) {
	p, err := number.Real(text)
	if err == nil && (p < 0 || p > 1) {
		err = fmt.Errorf("must be from 0 to 1, not %v", p)
	}
	return p, err
}
