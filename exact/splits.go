package exact

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// split counts a group's nodes by the channels on which they send.
type split struct {
	nodes [4]int64
	p     float64
}

// sendersOn is the number of nodes that send on a channel, alone or with the other.
func (s *split) sendersOn(ch int) int64 { return s.nodes[1<<ch] + s.nodes[game.BothChannels] }

// senderCounts is the number of pairs of counts of senders, one for each channel, that a group can have.
func senderCounts(count int64, rates *[2]slot.Rate) float64 {
	ways := 1.0
	for _, rate := range rates {
		if rate.P > 0 && rate.P < 1 {
			ways *= float64(count + 1)
		}
	}
	return ways
}

// splitCount is about the number of ways in which a group can split.
func splitCount(count int64, rates *[2]slot.Rate) float64 {
	ways := senderCounts(count, rates)
	if ways > float64(count+1) {
		ways *= float64(count+3) / 6 // four parts: count+3 choose 3
	}
	return ways
}

// splitsOf lists the splits of nodes that send with p1 on channel 1 and with p2 on channel 2.
func splitsOf(count int64, p1, p2 float64) (splits []split) {
	for first, p := range slot.Binomial(int(count), p1) {
		if p == 0 {
			continue
		}
		rest := count - int64(first)
		if p2 == 0 {
			splits = append(splits, split{[4]int64{rest, int64(first)}, p})
			continue
		}
		others := slot.Binomial(int(rest), p2)
		for both, q := range slot.Binomial(first, p2) {
			for second, r := range others {
				if p*q*r > 0 {
					nodes := [4]int64{rest - int64(second), int64(first - both), int64(second), int64(both)}
					splits = append(splits, split{nodes, p * q * r})
				}
			}
		}
	}
	return splits
}
