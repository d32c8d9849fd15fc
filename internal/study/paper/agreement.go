package paper

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
)

// The search for nodes of dynamic that differ about the channels covers every history within these limits.
const (
	agreementSlots    = 13
	agreementNodes    = 4
	agreementArrivals = 2 // in one slot
)

// noWinner stands for a slot without a success. Eve's jam makes that always possible.
const noWinner = -1

// play is some nodes, with the story of how they came to their states.
type play struct {
	nodes []game.State
	story []string
}

// disagreement looks through every history of arrivals and successes for the shortest after which
// two nodes differ about the channels. It also counts the situations that it saw.
func disagreement(p game.Protocol) (witness string, situations int) {
	frontier := []play{{}}
	seen := map[string]bool{}
	for t := 1; t <= agreementSlots; t++ {
		var following []play
		for _, before := range frontier {
			for _, after := range before.continuations(p, t) {
				key := fmt.Sprint(after.nodes)
				if seen[key] {
					continue
				}
				seen[key] = true
				if !agree(after.nodes) {
					return strings.Join(after.story, "; "), len(seen)
				}
				following = append(following, after)
			}
		}
		frontier = following
	}
	return "", len(seen)
}

// continuations lists all that can come of slot t.
func (before play) continuations(p game.Protocol, t int) []play {
	var all []play
	mostArrivals := min(agreementArrivals, agreementNodes-len(before.nodes))
	for arrivals := 0; arrivals <= mostArrivals; arrivals++ {
		nodes := slices.Concat(before.nodes, slices.Repeat([]game.State{p.Start()}, arrivals))
		for winner := noWinner; winner < len(nodes); winner++ {
			if winner == noWinner || canWin(p, nodes, winner) {
				story := slices.Concat(before.story, events(t, arrivals, winner))
				all = append(all, play{nodes: playSlot(p, nodes, winner), story: story})
			}
		}
	}
	return all
}

func events(t, arrivals, winner int) []string {
	var told []string
	if arrivals > 0 {
		told = append(told, fmt.Sprintf("%d arriving in slot %d", arrivals, t))
	}
	if winner != noWinner {
		told = append(told, fmt.Sprintf("a success in slot %d", t))
	}
	return told
}

// canWin reports whether a node can send while all others keep silent.
func canWin(p game.Protocol, nodes []game.State, winner int) bool {
	for i, s := range nodes {
		if i != winner && p.Send(s)[0] == 1 {
			return false
		}
	}
	return p.Send(nodes[winner])[0] > 0
}

// playSlot moves on the nodes that stay.
func playSlot(p game.Protocol, nodes []game.State, winner int) []game.State {
	heard := game.Feedback{Success: [2]bool{winner != noWinner}}
	var after []game.State
	for i, s := range nodes {
		if i != winner {
			after = append(after, p.Next(s, heard))
		}
	}
	return after
}

// agree reports whether the nodes that have heard a success all take the next slot for channel 1, or none does.
func agree(nodes []game.State) bool {
	var onFirst, elsewhere bool
	for _, s := range nodes {
		switch s[nodestate.Mode] {
		case nodestate.ModeFirst:
			onFirst = true
		case nodestate.ModeWait, nodestate.ModeSecond:
			elsewhere = true
		}
	}
	return !(onFirst && elsewhere)
}
