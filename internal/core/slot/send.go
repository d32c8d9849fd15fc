package slot

import (
	"fmt"
	"math"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Send returns a state's sending probabilities, cut to 1, or says why they are unusable.
func Send(protocol game.Protocol, channels int, s *game.State) ([2]float64, error) {
	first, second, err := SendEach(protocol, channels, s)
	return [2]float64{first, second}, err
}

// SendEach is Send for the hottest path: two floats come back in registers, and an array does not.
func SendEach(protocol game.Protocol, channels int, s *game.State) (first, second float64, err error) {
	p := protocol.Send(*s)
	first = p[0]
	if channels == 2 {
		second = p[1]
	}
	// A NaN in the state shows in its sum, which is quicker to take than comparing each entry.
	sum := (s[0] + s[1]) + (s[2] + s[3]) + (s[4] + s[5]) + (s[6] + s[7])
	if !(first >= 0 && second >= 0) || math.IsNaN(sum) && *s != *s {
		return 0, 0, unusable(protocol.Info(), *s, [2]float64{first, second})
	}
	if first > 1 {
		first = 1
	}
	if second > 1 {
		second = 1
	}
	return first, second, nil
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
