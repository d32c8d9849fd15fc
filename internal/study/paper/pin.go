package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const (
	// margin is the room that a pinned constant leaves for a ratio that nears its limit from below. It
	// must stay well under the growth of a logarithm along a ladder, or the controls would pass.
	margin = 1.3
	// fewNodesMargin is wider, since the energy of dynamic nears its limit in d slowly.
	fewNodesMargin = 1.45
	// tailMargin takes their place in the constant C, which may be exceeded only rarely.
	tailMargin = 2
	// errorRate is that of each confidence limit.
	errorRate = 0.001
	// ratioDigits is the precision of a ratio in a row's words.
	ratioDigits = 3
)

// sample is the ratios of a cost to its shape, in fresh games of one attack at one size.
type sample struct {
	at size
	// ratios is sorted, and not empty.
	ratios []float64
	// cutOff counts the games whose ratio is known only from below.
	cutOff int64
}

func (s sample) runs() int64 { return int64(len(s.ratios)) }

func (s sample) median() float64 { return s.ratios[len(s.ratios)/2] }

func (s sample) largest() float64 { return s.ratios[len(s.ratios)-1] }

func (s sample) above(limit float64) (hits int64) {
	for _, ratio := range s.ratios {
		if ratio > limit {
			hits++
		}
	}
	return hits
}

// surelyExceeds reports whether the limit is exceeded with more than the allowed probability.
func (s sample) surelyExceeds(limit, allowed float64) bool {
	return stats.LowerLimit(s.above(limit), s.runs(), errorRate) > allowed
}

// judgeMedian is the verdict on the claim that at most half of all games exceed the limit.
func (s sample) judgeMedian(limit float64) bounds.Verdict {
	const half = 0.5
	mayExceed := min(s.above(limit)+s.cutOff, s.runs())
	switch {
	case s.surelyExceeds(limit, half):
		return bounds.Violated
	case stats.UpperLimit(mayExceed, s.runs(), errorRate) > half:
		return bounds.Inconclusive
	}
	return bounds.NotRefuted
}

// climb is the samples along a ladder.
type climb struct {
	small, large []sample
	margin       float64
}

// highest is the largest value of a statistic in some samples.
func highest(samples []sample, statistic func(sample) float64) (most float64) {
	for _, s := range samples {
		most = max(most, statistic(s))
	}
	return most
}

// lessALogarithm is the same games, set against a shape that is too small by a logarithm.
func lessALogarithm(climbs []climb) (wrong []climb) {
	rescale := func(samples []sample) (scaled []sample) {
		for _, s := range samples {
			s.ratios = slices.Clone(s.ratios)
			for i := range s.ratios {
				s.ratios[i] *= s.at.logarithm()
			}
			scaled = append(scaled, s)
		}
		return scaled
	}
	for _, c := range climbs {
		wrong = append(wrong, climb{small: rescale(c.small), large: rescale(c.large), margin: c.margin})
	}
	return wrong
}

// standing is how large sizes stand to a limit that small ones have pinned.
type standing struct {
	verdict bounds.Verdict
	Ratio
	// at is where the ratio was seen.
	at size
}

func (s standing) closeness() float64 {
	if s.Seen == 0 {
		return 0
	}
	return s.Seen / s.Pinned
}

// and keeps the weaker verdict, and the ratio that is nearer its limit.
func (s standing) and(other standing) standing {
	worse := s
	if other.closeness() > s.closeness() {
		worse = other
	}
	worse.verdict = weaker(s.verdict, other.verdict)
	worse.Truncated = s.Truncated || other.Truncated
	return worse
}

func (s standing) String() string {
	return fmt.Sprintf("%s at %s, for a pinned %s",
		number.Short(s.Seen, ratioDigits), s.at, number.Short(s.Pinned, ratioDigits))
}

// controlOf is the control whose medians stand so.
func controlOf(tested string, s standing) *Control {
	return &Control{Tested: tested, Rejected: s.verdict == bounds.Violated, Evidence: "median " + s.String()}
}

// judgeMedians tests the median of each large sample against a limit.
func judgeMedians(large []sample, limit float64) standing {
	all := standing{verdict: bounds.NotRefuted, Ratio: Ratio{Pinned: limit}}
	for _, s := range large {
		seen := Ratio{Seen: s.median(), Pinned: limit, Truncated: s.cutOff > 0}
		all = all.and(standing{verdict: s.judgeMedian(limit), Ratio: seen, at: s.at})
	}
	return all
}

// judgeLargest looks for a large sample that exceeds a limit too often. Its games are too few to confirm
// the allowed probability, so NotRefuted says only that they found no such sample.
func judgeLargest(large []sample, limit float64) standing {
	all := standing{verdict: bounds.NotRefuted, Ratio: Ratio{Pinned: limit}}
	for _, s := range large {
		seen := Ratio{Seen: s.largest(), Pinned: limit, Truncated: s.cutOff > 0}
		all = all.and(standing{verdict: verdictOf(!s.surelyExceeds(limit, s.at.allowed())), Ratio: seen, at: s.at})
	}
	return all
}

// pinned gives a ratio of the small sizes its margin, rounded up so that it prints as it is used.
func pinned(ratio, factor float64) float64 {
	if ratio == 0 {
		return 0
	}
	scale := math.Pow(10, ratioDigits-1-math.Floor(math.Log10(ratio*factor)))
	return number.Round(math.Ceil(ratio*factor*scale)/scale, ratioDigits)
}

// typical pins the median on each ladder, and tests it there.
func typical(climbs []climb) standing {
	all := standing{verdict: bounds.NotRefuted}
	for _, c := range climbs {
		all = all.and(judgeMedians(c.large, pinned(highest(c.small, sample.median), c.margin)))
	}
	return all
}

// upperRow joins the test of a constant in the large games to that of their medians.
func upperRow(large []sample, constant float64, median standing) Statement {
	rarely := judgeLargest(large, constant)
	return Statement{
		Verdict:  weaker(rarely.verdict, median.verdict),
		Ratio:    &rarely.Ratio,
		Median:   &median.Ratio,
		Evidence: describeHits(large, constant) + "; median " + median.String(),
	}
}

// describeHits counts the large games above a limit.
func describeHits(large []sample, limit float64) string {
	var hits, cutOff, runs int64
	for _, s := range large {
		hits += s.above(limit)
		cutOff += s.cutOff
		runs += s.runs()
	}
	text := fmt.Sprintf("%d of %d fresh games exceed C", hits, runs)
	if cutOff > 0 {
		text += fmt.Sprintf(", and %d were cut off", cutOff)
	}
	return text
}
