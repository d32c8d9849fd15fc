package files

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/protocols"
)

// Setting is a scenario and an objective, in the words that flags, files and JSON answers share.
type Setting struct {
	Protocol     string           `json:"protocol" yaml:"protocol"`
	Params       protocols.Params `json:"params,omitempty" yaml:"params,omitempty,flow"`
	N            int64            `json:"n" yaml:"n"`
	D            int64            `json:"d" yaml:"d"`
	Arrivals     string           `json:"arrivals" yaml:"arrivals"`
	Interference int64            `json:"interference,omitempty" yaml:"interference,omitempty"`
	Horizon      int64            `json:"horizon,omitempty" yaml:"horizon,omitempty"`
	Metric       string           `json:"metric" yaml:"metric"`
	Exceeds      *float64         `json:"exceeds,omitempty" yaml:"exceeds,omitempty"`
	// Source is the text of a protocol file. Protocol is then only its name.
	Source string `json:"protocol_source,omitempty" yaml:"protocol_source,omitempty"`

	// path is the file that the protocol came from, if any.
	path string
	// replacement, if set, is played in place of the protocol that is named.
	replacement game.Protocol
}

var settingKeys = []string{
	"protocol", "params", "n", "d", "arrivals", "interference", "horizon", "metric", "exceeds", "protocol_source",
}

// UseProtocol sets the protocol from a name or a file, and drops the parameters of the one before.
// A relative path starts beside the file named from, or in the working folder if that is empty.
func (s *Setting) UseProtocol(word, from string) error {
	s.Protocol = word
	s.Params = nil
	s.Source = ""
	s.path = ""
	if isBuiltinProtocol(word) {
		return nil
	}
	path := Beside(from, word)
	if !IsPath(word) && !isFile(path) {
		return nil // Resolve suggests the nearest name
	}
	return s.readProtocol(path)
}

func isBuiltinProtocol(word string) bool {
	name := names.Fold(word)
	return slices.ContainsFunc(protocols.Builtins(), func(b protocols.Builtin) bool { return b.Name == name })
}

func (s *Setting) readProtocol(path string) error {
	data, err := document.Read(path)
	if err != nil {
		return err
	}
	s.Source, err = document.Text(path, data)
	if err != nil {
		return err
	}
	s.path = path
	protocol, err := s.protocol()
	if err != nil {
		return err
	}
	s.Protocol = protocol.Info().Name
	return nil
}

func (s *Setting) protocol() (game.Protocol, error) {
	if s.replacement != nil {
		return s.replacement, nil
	}
	if s.Source == "" && s.path == "" {
		return protocols.New(s.Protocol, s.Params)
	}
	// A protocol without a name of its own takes that of its file.
	return protocols.Parse(cmp.Or(s.path, s.Protocol+".yaml"), []byte(s.Source), s.Params)
}

// ProtocolPath is the file that the protocol came from, if any.
func (s *Setting) ProtocolPath() string { return s.path }

// Resolve builds the scenario and the objective, and fills in the setting's defaults.
func (s *Setting) Resolve() (scenario game.Scenario, objective game.Objective, err error) {
	scenario, err = s.scenario()
	if err != nil {
		return scenario, objective, err
	}
	objective, err = s.objective()
	if err != nil {
		return scenario, objective, err
	}
	if err := scenario.Validate(); err != nil {
		return scenario, objective, err
	}
	s.Describe(scenario, objective)
	return scenario, objective, objective.Validate()
}

func (s *Setting) scenario() (scenario game.Scenario, err error) {
	scenario = game.Scenario{N: s.N, D: s.D, Interference: s.Interference, Horizon: s.Horizon}
	scenario.Protocol, err = s.protocol()
	if err == nil && s.Arrivals != "" {
		scenario.Arrivals, err = game.ParseArrivals(s.Arrivals)
	}
	return scenario, err
}

func (s *Setting) objective() (objective game.Objective, err error) {
	if s.Exceeds != nil {
		objective = game.Objective{Tail: true, Exceeds: *s.Exceeds}
	}
	if s.Metric != "" {
		objective.Metric, err = game.ParseMetric(s.Metric)
	}
	return objective, err
}

// Describe is the inverse of Resolve.
func (s *Setting) Describe(scenario game.Scenario, objective game.Objective) {
	s.Protocol = scenario.Protocol.Info().Name
	s.Params = protocols.ParamsOf(scenario.Protocol)
	if written, ok := scenario.Protocol.(interface{ Source() string }); ok {
		s.Source = written.Source()
	}
	s.N = scenario.N
	s.D = scenario.D
	s.Interference = scenario.Interference
	s.Horizon = scenario.Horizon
	s.Arrivals = game.Free.String()
	if scenario.IsBatch() {
		s.Arrivals = game.Batch.String()
	}
	s.Metric = objective.Metric.String()
	s.Exceeds = nil
	if objective.Tail {
		s.Exceeds = &objective.Exceeds
	}
}

// Flags is the command line that gives a resolved setting.
func (s *Setting) Flags() []string {
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	flags := []string{"--protocol", cmp.Or(s.path, s.Protocol)}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		flags = append(flags, "--param", name+"="+number.Text(s.Params[name]))
	}
	flags = append(flags, "-n", count(s.N), "-d", count(s.D), "--arrivals", s.Arrivals, "--metric", s.Metric)
	if s.Interference > 0 {
		flags = append(flags, "--interference", count(s.Interference))
	}
	if s.Horizon > 0 {
		flags = append(flags, "--horizon", count(s.Horizon))
	}
	if s.Exceeds != nil {
		flags = append(flags, "--exceeds", number.Text(*s.Exceeds))
	}
	return flags
}

func decodeSetting(f document.Fields, replacement game.Protocol) Setting {
	s := decodeProtocol(f.Get("protocol"), f.Get("protocol_source"), replacement)
	s.Params = decodeParams(f.Get("params"))
	s.N = f.Get("n").Count(1)
	s.D = f.Get("d").CountOr(0, 0)
	s.Interference = f.Get("interference").CountOr(0, 0)
	s.Horizon = f.Get("horizon").CountOr(1, 0)
	s.Metric = document.Or(f.Get("metric"), game.ParseMetric, game.ActiveSlots).String()
	arrivals := f.Get("arrivals")
	if arrivals.Present() {
		s.Arrivals = document.As(arrivals, game.ParseArrivals).String()
	}
	s.Exceeds = optionalReal(f.Get("exceeds"))
	protocol := f.Get("protocol")
	if protocol.Err() == nil {
		_, _, err := s.Resolve()
		protocol.Check(err)
	}
	return s
}

// decodeProtocol starts a setting with the replacement, or the protocol that the file holds or names.
func decodeProtocol(protocol, source document.Value, replacement game.Protocol) Setting {
	s := Setting{Protocol: protocol.Text(), replacement: replacement}
	switch {
	case replacement != nil:
	case source.Present():
		s.Source = source.Text()
	default:
		protocol.Check(s.UseProtocol(s.Protocol, protocol.File()))
	}
	return s
}

func decodeParams(v document.Value) protocols.Params {
	entries := v.Entries()
	if len(entries) == 0 {
		return nil
	}
	params := protocols.Params{}
	for _, entry := range entries {
		params[entry.Key] = document.As(entry.Value, number.Real)
	}
	return params
}
