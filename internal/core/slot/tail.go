package slot

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// TailIndex probes how a lone node's wait ends once it has failed for a long time. It returns the
// α of P(wait > t) ~ t^-α, or +Inf where the tail is lighter than any power. With α ≤ 1 the mean
// wait is infinite, and with α ≤ 2 its variance is; no sample shows that reliably.
func TailIndex(protocol game.Protocol) float64 {
	const (
		age = 1 << 13
		// Under a power law each doubling of the age adds the same hazard. More growth than this rules one out.
		mostGrowth = 1.5
	)
	channels := protocol.Info().Channels
	var earlier, later float64
	state := protocol.Start()
	for x := 1; x <= age; x++ {
		p, err := Send(protocol, channels, &state)
		if err != nil {
			// The engines report this if a game ever comes here.
			return math.Inf(1)
		}
		hazard := Hazard(p[0]) + Hazard(p[1])
		switch {
		case x > age/2:
			later += hazard
		case x > age/4:
			earlier += hazard
		}
		state = protocol.Next(state, game.Feedback{})
	}
	if later > mostGrowth*earlier {
		return math.Inf(1)
	}
	return later / math.Ln2
}
