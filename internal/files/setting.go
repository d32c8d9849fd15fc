package files

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/document"
	"github.com/jamhunt/jamhunt/internal/number"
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

	// path is the file that the protocol came from, if any.
	path string
}

var settingKeys = []string{"protocol", "params", "n", "d", "arrivals", "interference", "horizon", "metric", "exceeds"}

// UseProtocol sets the protocol from a name, and drops the parameters of the one before.
func (s *Setting) UseProtocol(name, _ string) error {
	s.Protocol, s.Params = name, nil
	return nil
}

// ProtocolPath is the file that the protocol came from, if any.
func (s *Setting) ProtocolPath() string { return s.path }

// Resolve builds the scenario and the objective, and fills in the setting's defaults.
func (s *Setting) Resolve() (scenario game.Scenario, objective game.Objective, err error) {
	scenario = game.Scenario{N: s.N, D: s.D, Interference: s.Interference, Horizon: s.Horizon}
	if scenario.Protocol, err = protocols.New(s.Protocol, s.Params); err != nil {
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

func decodeSetting(f document.Fields) (s Setting) {
	protocol := f.Get("protocol")
	protocol.Check(s.UseProtocol(protocol.Text(), protocol.File()))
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
	if info, err := os.Stat(word); err == nil && !info.IsDir() {
		return true
	}
	name, _, _ := strings.Cut(word, ":")
	return strings.ContainsAny(name, `./\`) || filepath.IsAbs(word)
}
