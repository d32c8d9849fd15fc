package search

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/strategies"
)

// builtinSpecs lists the built-in adversaries that fit the scenario, with their defaults.
func (sp *space) builtinSpecs() (specs []string) {
	for _, b := range strategies.Builtins() {
		if !b.Construction && (!b.NeedsFree || !sp.scenario.IsBatch()) {
			specs = append(specs, b.Name)
		}
	}
	return specs
}

// constructions returns the adversaries of the paper's lower bounds that fit the scenario.
func (h *hunt) constructions() (field []*candidate) {
	for _, b := range strategies.Builtins() {
		// Planning a trickle takes time in proportion to n, and no deadline can stop it.
		if !b.Construction || b.Name == "trickle" && h.scenario.N > 20_000 {
			continue
		}
		if rules, err := strategies.New(b.Name, h.scenario); err == nil {
			c, _ := h.candidate(rules)
			field = append(field, c)
		}
	}
	return field
}

// builtinSpec draws a built-in adversary with random parameters.
func (sp *space) builtinSpec() string {
	n, d := sp.scenario.N, sp.scenario.D
	k := sp.logUniform(n)
	p := number.Round(0.4*math.Pow(0.02, sp.random.Float64()), 2)
	specs := []string{fmt.Sprintf("last:k=%d", k), fmt.Sprintf("threshold:p=%v", p)}
	if !sp.scenario.IsBatch() {
		level := number.Round(0.5*math.Pow(3*math.Log2(float64(n+d+1)), math.Sqrt(sp.random.Float64())), 2)
		hold := fmt.Sprintf("hold:level=%v,p=%v,k=%d", level, p, sp.logUniform(min(n, 32)))
		burst := fmt.Sprintf("burst:size=%d,gap=%d,k=%d", sp.logUniform(n), sp.logUniform(min(16*n, 1e9)), k)
		specs = append(specs, hold, hold, hold, burst, burst)
	}
	return pick(sp.random, specs...)
}
