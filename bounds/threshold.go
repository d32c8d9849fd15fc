package bounds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/rare"
	"github.com/jamhunt/jamhunt/internal/core/stats"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
)

const (
	// unaskedEffort and askedEffort are the shares of the effort for a weighted constant, under
	// sim.TailAuto and sim.TailRare.
	unaskedEffort, askedEffort = 0.2, 1.5
	// The work is cut into usualProbes parts. Fewer than fewestProbes would seldom enclose the threshold.
	fewestProbes, usualProbes, mostProbes = 3, 6, 16
	probePrecision                        = 0.04
	// gamesOfAProbe is the least that a probe gets if the user asked for it. With fewer, a tail of sends is seldom reliable.
	gamesOfAProbe = 3000
	// leastAim is the least distance from the level, in the logarithm, at which a probe aims.
	leastAim = 0.15
)

// probe is the tail at one whole threshold.
type probe struct {
	threshold, value float64
	// spread is the factor between the value and its limits.
	spread float64
}

// thresholdSearch looks for the least whole threshold whose tail is within a level. The interval needs
// only that a tail never rises. Interpolation places the probes, and the value within the interval.
type thresholdSearch struct {
	level float64
	// probes is sorted by threshold, and its first is above the level.
	probes []probe
	// low and high enclose the threshold.
	low, high float64
	isCutOff  bool
}

// weighConstant improves on a constant that a plain sample could not bound, if the options allow that.
func weighConstant(ctx context.Context, c Claim, eve game.Strategy, sample sim.Result, o search.Options) (Constant, error) {
	shape, level, err := c.shapeAndLevel()
	if err != nil {
		return Constant{}, err
	}
	plain := sampledConstant(sample, c.Metric, level, shape)
	isAsked := o.Tail == sim.TailRare
	isAllowed := isAsked || o.Tail == sim.TailAuto && o.Runs == 0 && o.Time == 0
	if !isAllowed || !math.IsInf(plain.High, 1) || plain.Truncated || sample.Runs == 0 {
		return plain, nil
	}
	s := newThresholdSearch(sample, c.Metric, level, math.Round(plain.Low*shape))
	if err := s.run(ctx, c, eve, o); err != nil {
		return plain, err
	}
	if math.IsInf(s.high, 1) && s.low/shape <= plain.Value {
		return plain, nil
	}
	value := s.low // without an upper limit the constant is "at least" this
	if !math.IsInf(s.high, 1) {
		value = min(max(math.Ceil(s.crossing(level)), s.low), s.high)
	}
	isTruncated := s.isCutOff && math.IsInf(s.high, 1)
	return Constant{Value: value / shape, Low: s.low / shape, High: s.high / shape, Truncated: isTruncated, Weighted: true}, nil
}

// newThresholdSearch takes its first probes from a plain sample: at its least value, its median, and
// the highest value that a few runs passed.
func newThresholdSearch(r sim.Result, m game.Metric, level, low float64) *thresholdSearch {
	const fewHits = 5
	sample := r.Metrics[m]
	s := &thresholdSearch{level: level, low: low, high: math.Inf(1)}
	s.probes = []probe{{threshold: float64(sample.Values[0] - 1), value: 1, spread: 1}}
	for _, share := range []float64{0.5, max(0.5, 1-fewHits/float64(r.Runs))} {
		threshold := min(float64(sample.Quantile(share)), low-1)
		value := float64(sample.Above(threshold)) / float64(r.Runs)
		if value > level && threshold > s.probes[len(s.probes)-1].threshold {
			s.probes = append(s.probes, probe{threshold: threshold, value: value, spread: 1})
		}
	}
	return s
}

func (s *thresholdSearch) run(ctx context.Context, c Claim, eve game.Strategy, o search.Options) error {
	isAsked := o.Tail == sim.TailRare
	work := unaskedEffort * engine.Budget(o.Effort)
	if isAsked {
		work = askedEffort * engine.Budget(o.Effort)
	}
	options := rare.Options{Workers: o.Workers, Work: work / usualProbes, Precision: probePrecision}
	cost, err := engine.Cost(ctx, c.Scenario, eve, game.Objective{Metric: c.Metric}, 0)
	if err != nil || !isAsked && fewestProbes*rare.FewestGames*cost > work {
		return err
	}
	if isAsked {
		options.Work = max(options.Work, gamesOfAProbe*cost)
		work = usualProbes * options.Work
	}
	for i := range uint64(mostProbes) {
		threshold, exists := s.next()
		if !exists {
			break
		}
		options.Seed = constantStream.seed(o.Seed, i+1)
		tail := game.Objective{Metric: c.Metric, Tail: true, Exceeds: threshold}
		found, err := rare.Estimate(ctx, c.Scenario, eve, tail, options)
		if err != nil {
			return err
		}
		s.add(threshold, found)
		work -= found.Work
		isOwedMore := math.IsInf(s.high, 1) && (i < fewestProbes || isAsked && i < usualProbes)
		if work < found.Work && !isOwedMore {
			break
		}
	}
	return nil
}

func (s *thresholdSearch) add(threshold float64, found rare.Result) {
	var p pool
	p.add(found)
	spread := p.spread(stats.EachSide)
	s.probes = append(s.probes, probe{threshold: threshold, value: p.value(), spread: spread})
	slices.SortFunc(s.probes, func(a, b probe) int { return cmp.Compare(a.threshold, b.threshold) })
	s.isCutOff = s.isCutOff || p.undecided() > s.level
	lowerLimit := p.value() / spread
	if p.isUnreliable() {
		lowerLimit = stats.BettingLimit(p.replications, stats.EachSide)
	}
	switch {
	case lowerLimit > s.level:
		s.low = threshold + 1
	case p.upperLimit(stats.EachSide) <= s.level:
		s.high = threshold
	}
}

// next picks a threshold whose tail should be just clear of the level, on the side where the interval
// can gain most. There is none once neither side can gain much.
func (s *thresholdSearch) next() (threshold float64, exists bool) {
	aim := math.Exp(s.aim())
	middle := s.crossing(s.level)
	below := max(math.Floor(s.crossing(s.level*aim)), s.low)
	above := min(math.Ceil(s.crossing(s.level/aim)), s.high-1)
	for s.hasProbed(below) {
		below--
	}
	for s.hasProbed(above) {
		above++
	}
	gainBelow, gainAbove := below+1-s.low, s.high-above
	isBelowUseful := below >= s.low && below < s.high && gainBelow > (middle-below)/2
	isAboveUseful := above >= s.low && above < s.high && gainAbove > (above-middle)/2
	switch {
	case isAboveUseful && (gainAbove >= gainBelow || !isBelowUseful):
		return above, above < game.MaxCount
	case isBelowUseful:
		return below, true
	case math.IsInf(s.high, 1) && !s.hasProbed(s.low):
		return s.low, true
	}
	return 0, false
}

// aim is how far from the level, in the logarithm, a tail must be for a probe to tell. It grows with
// each probe that could not.
func (s *thresholdSearch) aim() float64 {
	const room = 1.5
	aim := leastAim
	for _, p := range s.probes {
		if p.threshold >= s.low-1 && p.threshold <= s.high {
			aim = max(aim, room*math.Log(p.spread))
		}
	}
	for _, p := range s.probes {
		if p.threshold >= s.low && p.threshold < s.high && p.value > 0 {
			aim *= room
		}
	}
	return aim
}

func (s *thresholdSearch) hasProbed(threshold float64) bool {
	return slices.ContainsFunc(s.probes, func(p probe) bool { return p.threshold == threshold })
}

// crossing is where the tail falls to a level, if its logarithm is straight between the probes.
func (s *thresholdSearch) crossing(level float64) float64 {
	i := slices.IndexFunc(s.probes, func(p probe) bool { return p.value <= level })
	switch {
	case i < 0:
		return s.extrapolate(level)
	case i == 0:
		return s.probes[0].threshold
	case s.probes[i].value == 0:
		return (s.probes[i-1].threshold + s.probes[i].threshold) / 2
	}
	return onLine(s.probes[i-1], s.probes[i], level)
}

// extrapolate goes beyond the last probe, by at most the span of all: a tail can steepen, and a probe
// far beyond the level costs much and tells little.
func (s *thresholdSearch) extrapolate(level float64) float64 {
	// Two probes give a slope once their tails differ by clearRatio.
	const clearRatio = 3
	last := s.probes[len(s.probes)-1]
	furthest := last.threshold + max(last.threshold-s.probes[0].threshold, 1)
	for _, p := range slices.Backward(s.probes) {
		if p.value > clearRatio*last.value {
			return min(onLine(p, last, level), furthest)
		}
	}
	return furthest
}

func onLine(a, b probe, level float64) float64 {
	share := math.Log(a.value/level) / (math.Log(a.value) - math.Log(b.value))
	return a.threshold + share*(b.threshold-a.threshold)
}
