package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/protocols"
)

// settingFlags are the flags that describe a scenario and an objective.
type settingFlags struct {
	cmd     *cobra.Command
	given   files.Setting
	params  []string
	exceeds float64
}

// problem is a setting in words and as the engines take it.
type problem struct {
	setting   files.Setting
	scenario  game.Scenario
	objective game.Objective
}

func (f *settingFlags) addProtocol(cmd *cobra.Command) {
	f.cmd, f.given.N = cmd, 16
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.given.Protocol, "protocol", "dynamic", "the nodes' protocol: a `name` from jamhunt list, or a file")
	cmd.Flags().StringSliceVar(&f.params, "param", nil, "a parameter of the protocol, as `key=value`; may be repeated")
	var known []string
	for _, b := range protocols.Builtins() {
		known = append(known, cobra.CompletionWithDesc(b.Name, b.Summary))
	}
	complete(cmd, "protocol", true, known...)
}

func (f *settingFlags) add(cmd *cobra.Command) {
	f.addProtocol(cmd)
	flags := cmd.Flags()
	flags.VarP(countFlag(&f.given.N, 1), "nodes", "n", "number of nodes; 1e6 and 1_000 are fine")
	flags.VarP(countFlag(&f.given.D, 0), "budget", "d", "Eve's jamming budget (default 0)")
	flags.StringVar(&f.given.Arrivals, "arrivals", "", "`batch|free` (default: the freest that the protocol allows)")
	flags.Var(countFlag(&f.given.Interference, 0), "interference", "interference nodes that Eve may add, for dynamic-2ch")
	flags.StringVar(&f.given.Metric, "metric", "active", "the cost to measure: a `name` from jamhunt list")
	flags.Var(realFlag(&f.exceeds), "exceeds", "measure the probability that the metric is above this, not its mean")
	flags.Var(countFlag(&f.given.Horizon, 1), "horizon", "stop each game after this many active slots")
	var metrics []string
	for _, m := range game.Metrics() {
		metrics = append(metrics, m.String())
	}
	complete(cmd, "metric", false, metrics...)
	complete(cmd, "arrivals", false, game.Batch.String(), game.Free.String())
}

// resolve reads the flags. A witness, if there is one, supplies what they leave out.
func (f *settingFlags) resolve(witness *files.Witness) (p problem, err error) {
	given := func(flag string) bool { return witness == nil || f.cmd.Flags().Changed(flag) }
	s := &p.setting
	if witness != nil {
		*s = witness.Setting
	}
	if given("protocol") {
		before := *s
		if err := s.UseProtocol(f.given.Protocol, ""); err != nil {
			return p, err
		}
		if names.Fold(s.Protocol) == names.Fold(before.Protocol) {
			s.Params = before.Params
		} else if s.Arrivals == game.Free.String() {
			s.Arrivals = ""
		}
	}
	if s.Params, err = withParams(s.Params, f.params); err != nil {
		return p, err
	}
	for flag, pair := range map[string][2]*int64{
		"nodes": {&s.N, &f.given.N}, "budget": {&s.D, &f.given.D},
		"interference": {&s.Interference, &f.given.Interference}, "horizon": {&s.Horizon, &f.given.Horizon},
	} {
		if given(flag) {
			*pair[0] = *pair[1]
		}
	}
	if given("arrivals") {
		s.Arrivals = f.given.Arrivals
	}
	if given("metric") && names.Fold(f.given.Metric) != s.Metric {
		s.Metric, s.Exceeds = f.given.Metric, nil
	}
	if f.cmd.Flags().Changed("exceeds") {
		s.Exceeds = &f.exceeds
	}
	p.scenario, p.objective, err = s.Resolve()
	return p, err
}

func withParams(base protocols.Params, settings []string) (protocols.Params, error) {
	params := protocols.Params{}
	for _, setting := range settings {
		key, text, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, fmt.Errorf("--param: write %q as key=value, such as c=2.5", names.Clip(setting))
		}
		key = strings.TrimSpace(key)
		if _, seen := params[key]; seen {
			return nil, fmt.Errorf("--param: %s is given twice", key)
		}
		var err error
		if params[key], err = number.Real(text); err != nil {
			return nil, fmt.Errorf("--param %s: %w", key, err)
		}
	}
	given := slices.Collect(maps.Keys(params))
	for key, value := range base {
		overrides := func(k string) bool { _, own := base[k]; return k == key || !own && strings.EqualFold(k, key) }
		if !slices.ContainsFunc(given, overrides) {
			params[key] = value
		}
	}
	return params, nil
}
