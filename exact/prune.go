package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
)

const (
	// usualLongWork is the work after which Evaluate starts to prune.
	usualLongWork = 1e9
	// firstFloor is the probability below which it prunes while nothing is known of the tail.
	firstFloor = 1e-24
	// A later floor is this share of the tail found, and at most leastDrop times the floor before.
	shareOfTail = 1e-22
	leastDrop   = 1e-4
	// In multiples of the long work: what each pass of an estimate may take, and what the
	// distribution may take where the estimate has given the value.
	estimateWork, distributionWork = 2, 4
)

// pruner runs a computation that may prune once it grows long, and repeats it with less pruning if
// the tail turns out too small for that. All attempts share Options.MaxWork.
type pruner struct {
	options  Options
	longWork float64
	start    func() *forward
	// estimate, if set, bounds the tail within some work. It is asked once, when pruning begins.
	estimate func(work float64) union

	bounds union
	// byBounds says that the bounds give the value, so that the attempt is only for the distribution.
	byBounds bool
	floor    float64
	// spent is the work outside the attempt that is running.
	spent float64
	// lastWork and lastWidth are those of the attempt at the layer before, once the value is known.
	lastWork  float64
	lastWidth int
}

func (p *pruner) run() (Result, error) {
	p.floor = firstFloor
	var best *Result
	for {
		r, err := p.attempt()
		limit := limitMet(err)
		switch {
		case limit != 0 && p.bounds.Value > 0 && !p.byBounds && p.floor < firstFloor:
			p.byBounds = true
			continue
		case limit != 0 && best != nil:
			// The attempt before is still a lower bound, and says how much it lacks.
			best.setCutoff(best.Cutoff | game.CutByPruning | limit)
			best.Work = p.spent
			return *best, nil
		case err != nil:
			return r, err
		case p.byBounds && r.Truncated:
			return p.bounds.answer(r), nil
		}
		if p.options.Prune > 0 || !p.options.Objective.Tail || r.Pruned <= tailTolerance(r.Value) {
			return r, nil
		}
		best = &r
		p.floor = min(max(r.Value*shareOfTail, math.Pow(p.floor, 3)), p.floor*leastDrop)
	}
}

func (p *pruner) attempt() (Result, error) {
	f := p.start()
	if p.options.MaxWork > 0 {
		f.options.MaxWork = max(p.options.MaxWork-p.spent, 1)
	}
	if p.options.Prune == 0 {
		f.longWork = p.longWork
		f.lateFloor = p.floorFor
	}
	r, err := f.run()
	r.Work += p.spent
	p.spent += f.work
	return r, err
}

// floorFor is the probability below which to prune the layer that has arrived.
func (p *pruner) floorFor(f *forward) float64 {
	// A caller who limits the work wants it spent on the distribution, and is refused in time anyway.
	if p.estimate != nil && p.options.MaxWork == 0 {
		p.takeEstimate()
	}
	if p.byBounds {
		return max(p.floor, p.floorToFinish(f))
	}
	return p.floor
}

// takeEstimate spares the attempt whose floor is bound to be too high.
func (p *pruner) takeEstimate() {
	p.bounds = p.estimate(estimateWork * p.longWork)
	p.estimate = nil
	p.spent += p.bounds.work
	if p.bounds.Value == 0 || tailTolerance(p.bounds.high) >= p.floor {
		return
	}
	p.floor = p.bounds.Value * shareOfTail
	p.byBounds = p.bounds.pinned() || p.bounds.bytesInFull > float64(p.options.MaxMemory)
}

// floorToFinish keeps as many of the likeliest situations as a share of the work left pays for.
func (p *pruner) floorToFinish(f *forward) float64 {
	const layersAhead, leastWidth = 16, 2
	left := distributionWork*p.longWork - f.work
	if left <= 0 {
		return math.Inf(1)
	}
	masses := f.arrived.masses
	// At first, all the work so far is put down to the layer before.
	perSituation := (f.work - p.lastWork) / float64(cmp.Or(p.lastWidth, f.playedWidth, 1))
	width := int(min(float64(len(masses)), max(left/layersAhead/perSituation, leastWidth)))
	p.lastWork = f.work
	p.lastWidth = width
	if width == len(masses) {
		return 0
	}
	chances := make([]float64, len(masses))
	for i := range masses {
		chances[i] = masses[i].total
	}
	slices.Sort(chances)
	return chances[len(chances)-width]
}
