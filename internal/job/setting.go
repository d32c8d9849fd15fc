package job

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/protocols"
)

// protocolInputs choose the nodes' protocol.
type protocolInputs struct {
	protocol input.Optional[string]
	params   []string
	// readings says how the ambiguous parts of the loaded files were read.
	readings []string
}

func (in *protocolInputs) bind() []input.Input {
	return []input.Input{input.Protocol.IntoOptional(&in.protocol), input.Param.AppendTo(&in.params)}
}

// build makes the protocol, for a command that sets the rest of the game itself.
func (in *protocolInputs) build() (game.Protocol, error) {
	oneNode := settingInputs{protocolInputs: *in, nodes: input.Optional[int64]{Value: 1}}
	p, err := oneNode.resolve(nil)
	in.readings = oneNode.readings
	return p.scenario.Protocol, err
}

// settingInputs describe a scenario and an objective.
type settingInputs struct {
	protocolInputs
	nodes, budget, interference, horizon input.Optional[int64]
	arrivals, metric                     input.Optional[string]
	exceeds                              input.Optional[float64]
}

func (in *settingInputs) bind() []input.Input {
	return append(in.protocolInputs.bind(),
		input.Nodes.IntoOptional(&in.nodes),
		input.Budget.IntoOptional(&in.budget),
		input.Arrivals.IntoOptional(&in.arrivals),
		input.Interference.IntoOptional(&in.interference),
		input.Metric.IntoOptional(&in.metric),
		input.Exceeds.IntoOptional(&in.exceeds),
		input.Horizon.IntoOptional(&in.horizon),
	)
}

// problem is a setting in words and as the engines take it.
type problem struct {
	setting   files.Setting
	scenario  game.Scenario
	objective game.Objective
}

// resolve builds the problem. A witness, if there is one, supplies what the user left out.
func (in *settingInputs) resolve(witness *files.Witness) (p problem, err error) {
	s := &p.setting
	useDefaults := witness == nil
	if witness != nil {
		*s = witness.Setting
	}
	if in.protocol.Given || useDefaults {
		if err := switchProtocol(s, in.protocol.Value); err != nil {
			return p, err
		}
	}
	if s.Params, err = withParams(s.Params, in.params); err != nil {
		return p, err
	}
	override(&s.N, in.nodes, useDefaults)
	override(&s.D, in.budget, useDefaults)
	override(&s.Interference, in.interference, useDefaults)
	override(&s.Horizon, in.horizon, useDefaults)
	override(&s.Arrivals, in.arrivals, useDefaults)
	if in.metric.Given && names.Fold(in.metric.Value) != s.Metric {
		s.Exceeds = nil // the witness's threshold belongs to its own metric
	}
	override(&s.Metric, in.metric, useDefaults)
	if in.exceeds.Given {
		s.Exceeds = &in.exceeds.Value
	}
	p.scenario, p.objective, err = s.Resolve()
	in.readings = protocolReadings(p.scenario.Protocol)
	return p, err
}

func override[T int64 | uint64 | float64 | string](field *T, with input.Optional[T], evenByDefault bool) {
	if with.Given || evenByDefault {
		*field = with.Value
	}
}

// switchProtocol keeps the parameters only for a protocol of the same name. Another one may not
// allow free arrivals, so it gets the freest.
func switchProtocol(s *files.Setting, nameOrPath string) error {
	before := *s
	if err := s.UseProtocol(nameOrPath, ""); err != nil {
		return err
	}
	if names.Fold(s.Protocol) == names.Fold(before.Protocol) {
		s.Params = before.Params
	} else if s.Arrivals == game.Free.String() {
		s.Arrivals = ""
	}
	return nil
}

// withParams lays the user's key=value settings over a witness's parameters.
func withParams(base protocols.Params, settings []string) (protocols.Params, error) {
	params, err := parseParams(settings)
	if err != nil {
		return nil, err
	}
	given := slices.Collect(maps.Keys(params))
	for key, value := range base {
		// Letter case counts only where it tells two of the protocol's parameters apart.
		meansKey := func(typed string) bool {
			_, isOwnName := base[typed]
			return typed == key || !isOwnName && strings.EqualFold(typed, key)
		}
		if !slices.ContainsFunc(given, meansKey) {
			params[key] = value
		}
	}
	return params, nil
}

func parseParams(settings []string) (protocols.Params, error) {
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
		value, err := number.Real(text)
		if err != nil {
			return nil, fmt.Errorf("--param %s: %w", key, err)
		}
		params[key] = value
	}
	return params, nil
}
