package search

import "github.com/jamhunt/jamhunt/strategies"

// A leg is the unit of evaluation: a few blocks of games whose seeds all candidates share.
const blocksPerLeg = 4

type leg struct {
	// scores holds each block's mean score.
	scores [blocksPerLeg]float64
	// value is the mean of the objective itself, and work what the leg cost.
	value, work float64
}

func (l *leg) score() float64 {
	return (l.scores[0] + l.scores[1] + l.scores[2] + l.scores[3]) / blocksPerLeg
}

// candidate is a strategy with all that was paid to learn about it.
type candidate struct {
	rules *strategies.Rules
	legs  map[int]*leg
}

// mean averages something over all legs played, in a fixed order.
func (c *candidate) mean(of func(*leg) float64) float64 {
	var sum float64
	for i, seen := 0, 0; seen < len(c.legs); i++ {
		if l := c.legs[i]; l != nil {
			sum += of(l)
			seen++
		}
	}
	return sum / float64(max(1, len(c.legs)))
}

func (c *candidate) score() float64 { return c.mean((*leg).score) }

func (c *candidate) value() float64 { return c.mean(func(l *leg) float64 { return l.value }) }

// scoreOn is the mean score on the first legs, which must have been played.
func (c *candidate) scoreOn(legs int) float64 { return c.scoreAt(firstOf(legs)) }

// scoreAt is the mean score on some legs, which must have been played.
func (c *candidate) scoreAt(legs []int) (score float64) {
	for _, i := range legs {
		score += c.legs[i].score() / float64(len(legs))
	}
	return score
}

// firstOf lists the indexes of the first legs.
func firstOf(legs int) []int {
	first := make([]int, legs)
	for i := range first {
		first[i] = i
	}
	return first
}
