package protocols

import (
	"math"

	"github.com/jamhunt/jamhunt/game"
)

// The variables of mwu.
const (
	silences = iota
	noises
)

// mwu is the multiplicative weight protocol of Chang, Jin and Pettie. Its state counts silences and
// noises in place of the weight, so that the order in which they came leaves no trace in the
// rounding, and a long jam cannot make the weight underflow for good.
type mwu struct {
	identity
	eps, logStart float64
}

func newMWU(name string, p Params) game.Protocol {
	info := game.Info{Name: name, Channels: 1, CollisionDetection: true, Variables: []string{"silences", "noises"}}
	return &mwu{identity{info, p}, p["eps"], 2 * math.Log(p["eps"])}
}

func (*mwu) Start() game.State { return game.State{} }

func (m *mwu) Send(s game.State) [2]float64 {
	weight := math.Exp(m.logStart + m.eps*(s[silences]-s[noises]/(math.E-2)))
	return [2]float64{-math.Expm1(-weight)}
}

func (*mwu) Next(s game.State, f game.Feedback) game.State {
	if f.Noise[0] {
		s[noises]++
	} else if !f.Success[silences] {
		s[silences]++
	}
	return s
}

// JammedSends is the expected number of sends in that many slots of noise. The terms fall
// geometrically, so the sum can stop once they no longer count.
func (m *mwu) JammedSends(slots int64) (sends float64) {
	const negligible = 1e-17
	for jammed := range slots {
		p := m.Send(game.State{noises: float64(jammed)})[0]
		sends += p
		if p <= negligible*m.eps*sends {
			break
		}
	}
	return sends
}
