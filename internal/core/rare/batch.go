package rare

import (
	"context"
	"math"
	"sync"

	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/core/random"
)

// batch is some independent populations under one guide.
type batch struct {
	guide       *guide
	populations int
	// size is the number of games in a typical stage.
	size float64
	// isPilot makes the populations explore more, and keep what they see.
	isPilot bool
	// isFinal marks the populations that the estimate is made of.
	isFinal bool
}

// variedFor gives each unguided pilot another part of the tilt, from none to all: more sends can
// also end a game sooner.
func (b batch) variedFor(pilot int) batch {
	if h := b.guide.hunch; b.isPilot && h.tilt > 0 && !b.guide.isFitted() {
		b.guide = b.guide.withTilt(math.Pow(h.tilt, float64(pilot)/float64(b.populations-1)))
	}
	return b
}

// played is a batch with the totals of its populations.
type played struct {
	batch
	each []total
	work float64
}

func (p played) costOfAGame() float64 { return max(p.work, 1) / (float64(p.populations) * p.size) }

func (e *estimator) play(ctx context.Context, b batch) (played, error) {
	e.round++
	seed := random.Derive(e.options.Seed, e.round)
	result := played{batch: b, each: make([]total, b.populations)}
	var lock sync.Mutex
	finished := 0
	err := parallel.Each(len(e.crews), b.populations, func(worker, i int) (err error) {
		if e.crews[worker] == nil {
			if e.crews[worker], err = newPopulation(e.event); err != nil {
				return err
			}
		}
		result.each[i], err = e.crews[worker].play(ctx, b.variedFor(i), random.Derive(seed, uint64(i)))
		lock.Lock()
		defer lock.Unlock()
		finished++
		e.report(b, finished)
		return err
	})
	for _, one := range result.each {
		result.work += one.work
	}
	e.spent += result.work
	return result, err
}

func (e *estimator) report(b batch, finished int) {
	if e.options.Progress == nil {
		return
	}
	share := float64(finished) / float64(b.populations)
	if b.isFinal {
		e.options.Progress(learningShare + (1-learningShare)*share)
	} else {
		e.options.Progress(learningShare * (float64(e.round-1) + share) / (mostRounds + 1))
	}
}

// gamesSeen counts the games in all stages of all pilots.
func (p played) gamesSeen() (games float64) {
	for _, pilot := range p.each {
		for _, seen := range pilot.lessons {
			games += float64(len(seen.games))
		}
	}
	return games
}
