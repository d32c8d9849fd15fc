package files

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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

var settingKeys = []string{"protocol", "params", "n", "d", "arrivals", "interference", "horizon", "metric", "exceeds", "protocol_source"}

// UseProtocol sets the protocol from a name or a file, and drops the parameters of the one before.
// A relative path starts beside the file named from, or in the working folder if that is empty.
func (s *Setting) UseProtocol(word, from string) error {
	s.Protocol, s.Params, s.Source, s.path = word, nil, "", ""
	if slices.ContainsFunc(protocols.Builtins(), func(b protocols.Builtin) bool { return b.Name == names.Fold(word) }) {
		return nil
	}
	path := Beside(from, word)
	if !IsPath(word) && !isFile(path) {
		return nil // Resolve suggests the nearest name
	}
	data, err := document.Read(path)
	if err != nil {
		return err
	}
	if s.Source, err = document.Text(path, data); err != nil {
		return err
	}
	s.path = path
	p, err := s.protocol()
	if err == nil {
		s.Protocol = p.Info().Name
	}
	return err
}

// Beside resolves a path that a file names.
func Beside(file, path string) string {
	if file == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(file), path)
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
	scenario = game.Scenario{N: s.N, D: s.D, Interference: s.Interference, Horizon: s.Horizon}
	if scenario.Protocol, err = s.protocol(); err != nil {
		return scenario, objective, err
	}
	if s.Arrivals != "" {
		if scenario.Arrivals, err = game.ParseArrivals(s.Arrivals); err != nil {
			return scenario, objective, err
		}
	}
	if s.Metric != "" {
		if objective.Metric, err = game.ParseMetric(s.Metric); err != nil {
			return scenario, objective, err
		}
	}
	if s.Exceeds != nil {
		objective.Tail, objective.Exceeds = true, *s.Exceeds
	}
	if err = scenario.Validate(); err != nil {
		return scenario, objective, err
	}
	s.Describe(scenario, objective)
	return scenario, objective, objective.Validate()
}

// Describe is the inverse of Resolve.
func (s *Setting) Describe(scenario game.Scenario, objective game.Objective) {
	s.Protocol, s.Params = scenario.Protocol.Info().Name, protocols.ParamsOf(scenario.Protocol)
	s.N, s.D, s.Interference, s.Horizon = scenario.N, scenario.D, scenario.Interference, scenario.Horizon
	if written, ok := scenario.Protocol.(interface{ Source() string }); ok {
		s.Source = written.Source()
	}
	s.Arrivals, s.Metric, s.Exceeds = game.Free.String(), objective.Metric.String(), nil
	if scenario.IsBatch() {
		s.Arrivals = game.Batch.String()
	}
	if objective.Tail {
		s.Exceeds = &objective.Exceeds
	}
}

// Flags is the command line that gives a resolved setting.
func (s *Setting) Flags() []string {
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	flags := []string{"--protocol", s.Protocol}
	if s.path != "" {
		flags[1] = s.path
	}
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

func decodeSetting(f document.Fields, replacement game.Protocol) (s Setting) {
	protocol := f.Get("protocol")
	if s.replacement = replacement; replacement != nil {
		s.Protocol = protocol.Text()
	} else if source := f.Get("protocol_source"); source.Present() {
		s.Protocol, s.Source = protocol.Text(), source.Text()
	} else {
		protocol.Check(s.UseProtocol(protocol.Text(), protocol.File()))
	}
	for _, entry := range f.Get("params").Entries() {
		if s.Params == nil {
			s.Params = protocols.Params{}
		}
		s.Params[entry.Key] = document.As(entry.Value, number.Real)
	}
	s.N, s.D = f.Get("n").Count(1), f.Get("d").CountOr(0, 0)
	s.Interference, s.Horizon = f.Get("interference").CountOr(0, 0), f.Get("horizon").CountOr(1, 0)
	s.Metric = document.Or(f.Get("metric"), game.ParseMetric, game.ActiveSlots).String()
	if arrivals := f.Get("arrivals"); arrivals.Present() {
		s.Arrivals = document.As(arrivals, game.ParseArrivals).String()
	}
	s.Exceeds = optionalReal(f.Get("exceeds"))
	if protocol.Err() == nil {
		_, _, err := s.Resolve()
		protocol.Check(err)
	}
	return s
}

func optionalReal(v document.Value) *float64 {
	if !v.Present() {
		return nil
	}
	return new(document.As(v, number.Real))
}

// IsPath reports whether a word that is not the name of a built-in means a file.
func IsPath(word string) bool {
	name, _, _ := strings.Cut(word, ":")
	return isFile(word) || strings.ContainsAny(name, `./\`) || filepath.IsAbs(word)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
