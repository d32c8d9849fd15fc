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
	// Construction marks the adversaries of the paper's lower bounds.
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
	return []Builtin{
		{Name: "none", Summary: "never jams", build: plain(never)},
		{Name: "prefix", Summary: "jams every channel from slot 1 until the budget is gone", build: plain(always)},
		{Name: "last", Summary: "jams every channel while 1 to k nodes are active", Params: []Param{k},
			build: plain(func(v []float64, _ int) *Rules { return jamWhile(compare(game.Active, AtMost, v[0])) })},
		{Name: "random", Summary: "jams every channel in a slot with probability p", Params: []Param{{"p", 0.5, probability}},
			build: plain(func(v []float64, _ int) *Rules { return jamWhile(Condition{Value: v[0]}) })},
		{Name: "periodic", Summary: "jams every channel in the first `length` slots of each period",
			Params: []Param{{"period", 2, count}, {"length", 1, count}}, build: plain(periodic)},
		{Name: "threshold", Summary: "jams a channel while a success on it is likelier than p", Params: []Param{{"p", 0.25, probability}},
			build: plain(func(v []float64, channels int) *Rules { return &Rules{Jams: jamLikely(v[0], channels)} })},
		{Name: "burst", Summary: "injects `size` nodes every `gap` slots; then as last", NeedsFree: true,
			Params: []Param{{"size", 4, count}, {"gap", 32, count}, k}, build: plain(burst)},
		{Name: "hold", Summary: "injects to hold contention at `level`, and jams as threshold; then as last", NeedsFree: true,
			Params: []Param{{"level", 4, number.Positive}, {"p", 0.1, probability}, k}, build: plain(hold)},
		{Name: "random-jam", Summary: "lemma 5.1: jams m = t/(4*constant) slots, then m random ones up to t (t=0: m = d/2)", Construction: true,
			Params: []Param{{"t", 0, countFromZero}, {"constant", 1, number.Positive}}, build: randomJam},
		{Name: "prefix-jam", Summary: "theorem 1.4: as prefix", Construction: true, build: plain(always)},
		{Name: "bursts", Summary: "theorem 1.4: injects sqrt(n) nodes in each slot", NeedsFree: true, Construction: true, build: bursts},
		{Name: "pigeonhole", Summary: "theorem 1.5: as none, for the n that lowerbound finds", Construction: true, build: plain(never)},
		{Name: "trickle", Summary: "theorem 1.4: a burst, then random arrivals that hold contention near log t", NeedsFree: true, Construction: true, build: trickle},
	}
}

// plain adapts an adversary that needs to know only the number of channels.
func plain(build func(values []float64, channels int) *Rules) func([]float64, game.Scenario) (*Rules, error) {
	return func(values []float64, s game.Scenario) (*Rules, error) {
		return build(values, s.Protocol.Info().Channels), nil
	}
}

func never([]float64, int) *Rules  { return &Rules{} }
func always([]float64, int) *Rules { return jamWhile() }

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
