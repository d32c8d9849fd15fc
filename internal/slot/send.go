package slot

import (
	"fmt"
	"math"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/number"
)

// Send returns a state's sending probabilities, cut to 1, or says why they are unusable.
func Send(protocol game.Protocol, channels int, s *game.State) ([2]float64, error) {
	p := protocol.Send(*s)
	if channels == 1 {
		p[1] = 0
	}
	if !(p[0] >= 0 && p[1] >= 0) || *s != *s {
		return [2]float64{}, unusable(protocol.Info(), *s, p)
	}
	for ch := range p {
		if p[ch] > 1 {
			p[ch] = 1
		}
	}
	return p, nil
}

func unusable(info game.Info, s game.State, p [2]float64) error {
	for ch, probability := range p {
		if probability >= 0 {
			continue
		}
		source := fmt.Sprintf("the probability on channel %d", ch+1)
		if info.Formulas[ch] != "" {
			source += fmt.Sprintf(", %s,", info.Formulas[ch])
		}
		return fmt.Errorf("protocol %s: %s is %v in the state %s; it must be 0 or more",
			info.Name, source, probability, Describe(info, s))
	}
	return fmt.Errorf("protocol %s: the next state holds a NaN: %s", info.Name, Describe(info, s))
}

// Describe writes a state with the names of its variables.
func Describe(info game.Info, s game.State) string {
	var parts []string
	for i, value := range s {
		switch {
		case i < len(info.Variables):
			parts = append(parts, info.Variables[i]+"="+number.Text(value))
		case value != 0 || math.IsNaN(value):
			parts = append(parts, fmt.Sprintf("[%d]=%s", i, number.Text(value)))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}
