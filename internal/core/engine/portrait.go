package engine

import "math"

// portrayedVariables is the number of a node's state variables that a portrait covers.
const portrayedVariables = 4

// The entries of a portrait.
const (
	PortraitRemaining = iota
	PortraitContention
	// PortraitSends is those of the tagged node, or else of all nodes.
	PortraitSends
	portraitSecondContention
	portraitPresent
	portraitBudget
	portraitSinceSuccess
	portraitTagIndex
	// The highest value of each state variable among the nodes; then the lowest, or the tagged node's.
	portraitHighest
	portraitLowest = portraitHighest + portrayedVariables
	portraitLength = portraitLowest + portrayedVariables
)

// Portrait is the few numbers by which games at one slot are told apart.
type Portrait [portraitLength]float32

// Portray describes the game of the last snapshot.
func (r *Runner) Portray(p *Portrait) {
	*p = Portrait{
		PortraitRemaining:        float32(r.active + r.pending),
		PortraitContention:       float32(r.load[0].P),
		portraitSecondContention: float32(r.load[1].P),
		portraitPresent:          float32(r.active),
		portraitBudget:           float32(r.budget),
		portraitSinceSuccess:     float32(r.slot - r.lastSuccess),
		portraitTagIndex:         float32(r.tag.Index),
	}
	highest, lowest := p[portraitHighest:portraitLowest], p[portraitLowest:]
	for i := range r.cohorts {
		state := &r.table.states[r.cohorts[i].id]
		for v := range portrayedVariables {
			x := portrayed(state[v])
			if i == 0 || x > highest[v] {
				highest[v] = x
			}
			if i == 0 || x < lowest[v] {
				lowest[v] = x
			}
		}
	}
	if !r.tag.Follow {
		p[PortraitSends] = float32(r.sends)
	} else if c := r.taggedCohort(); c != nil {
		p[PortraitSends] = float32(c.sends[0])
		for v := range portrayedVariables {
			lowest[v] = portrayed(r.table.states[c.id][v])
		}
	}
}

func portrayed(x float64) float32 {
	if math.Abs(x) > math.MaxFloat32 {
		return float32(math.Copysign(math.MaxFloat32, x))
	}
	return float32(x)
}

// Phase tells games apart by which state variables are 0 or infinite in all nodes. Protocols mark
// their phases that way, and a variable often means something else in each.
func (p *Portrait) Phase() (phase int) {
	for _, highest := range p[portraitHighest:portraitLowest] {
		phase *= 2
		if highest == 0 || highest == math.MaxFloat32 {
			phase++
		}
	}
	return phase
}
