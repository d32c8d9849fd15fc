package lowerbound

import (
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
)

// weights holds a number for each count of sends from least on.
type weights struct {
	least  int64
	values []float64
}

func (w *weights) add(k int64, x float64) {
	if len(w.values) == 0 {
		w.least = k
	}
	for ; k < w.least; w.least-- {
		w.values = append([]float64{0}, w.values...)
	}
	for int64(len(w.values)) <= k-w.least {
		w.values = append(w.values, 0)
	}
	w.values[k-w.least] += x
}

// weighing follows the distribution of a lone node's sends, where the k-th counted one multiplies a
// game's weight by factor(k).
type weighing struct {
	factor func(k int64) float64
	// factors holds factor(k+1) at k.
	factors []float64
	// counts says that the sends of this slot count.
	counts bool
	// before and total are the sums of the weights before and after this slot.
	before, total float64
	work          float64
}

// split shares out the weights of a state in which the node sends with probability p.
func (w *weighing) split(from *weights, p float64, silent, sent *weights) {
	const (
		negligible  = 1e-80
		workOfState = 10
	)
	w.work += workOfState + float64(len(from.values))
	if silent.values == nil {
		silent.values = make([]float64, 0, len(from.values)+1)
	}
	for i, weight := range from.values {
		share := weight / w.before
		if share < negligible {
			continue
		}
		k := from.least + int64(i)
		stays := share * (1 - p)
		silent.add(k, stays)
		goes := share * p
		if w.counts {
			goes *= w.factorAfter(k)
			k++
		}
		sent.add(k, goes)
		w.total += stays + goes
	}
}

// factorAfter is the factor of the send that follows k others.
func (w *weighing) factorAfter(k int64) float64 {
	for int64(len(w.factors)) <= k {
		w.factors = append(w.factors, w.factor(int64(len(w.factors))+1))
	}
	return w.factors[k]
}

// weighSends is the logarithm of E[factor(1)·…·factor(k)], where k is the number of sends in the
// slots (m, t]. It follows the exact distribution of k, rescaled in each slot so that nothing underflows.
func (in *instance) weighSends(m, t int64, factor func(k int64) float64) (float64, error) {
	const maxWork = 1.5e9
	walk := lone.NewWalk(in.options.Protocol, weights{values: []float64{1}})
	w := weighing{factor: factor, total: 1}
	var logScale float64
	for now := int64(1); now <= t; now++ {
		w.counts = now > m
		w.before = w.total
		w.total = 0
		if err := walk.Step(w.split); err != nil {
			return 0, err
		}
		if w.work > maxWork {
			return 0, fmt.Errorf("%w: the distribution of the sends takes more than %.2g steps; lower t",
				game.ErrTooLarge, maxWork)
		}
		if err := in.ctx.Err(); err != nil {
			return 0, err
		}
		if w.total == 0 {
			return math.Inf(-1), nil
		}
		logScale += math.Log(w.total)
	}
	return logScale, nil
}
