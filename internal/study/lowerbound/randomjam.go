package lowerbound

import (
	"cmp"
	"fmt"
	"math"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// interval is the slots above from and up to to, with the sends that lemma 5.1 demands in them.
type interval struct {
	from, to int64
	demand   float64
}

// intervals lists (t/(4C)^(i+1), t/(4C)^i] for the i up to half of log t to the base 4C, as the proof does.
func intervals(t int64, constant float64) (all []interval) {
	for end := float64(t); end*end >= float64(t) && end >= 1; end /= 4 * constant {
		all = append(all, interval{int64(end / (4 * constant)), int64(end), max(0, math.Log(end/2)/math.Log(8*constant)/2)})
	}
	return all
}

func checkConstant(c float64) error {
	if c < 0.5 {
		return fmt.Errorf("--constant must be at least 0.5, or the jams do not fit into the slots; it is %v", c)
	}
	return nil
}

func randomJam(in *instance) error {
	t, c := in.Size, in.options.Constant
	m := int64(float64(t) / (4 * c))
	if err := checkConstant(c); err != nil {
		return err
	}
	if m < 1 {
		return fmt.Errorf("%w: t must be at least 4*C = %v, or nothing is jammed", errTooSmall, 4*c)
	}
	p, err := lone.First(in.ctx, in.options.Protocol, t)
	if err != nil {
		return err
	}
	// The k-th send after slot m falls into Eve's subset with this probability, given that the earlier ones did.
	failure, err := in.weighSends(m, t, func(k int64) float64 { return float64(max(0, m-k+1)) / float64(max(1, t-m-k+1)) })
	if err != nil {
		return err
	}
	bound, err := in.weighSends(m, t, func(k int64) float64 { return map[bool]float64{true: 1 / (8 * c)}[float64(k) <= float64(t)/(8*c)] })
	if err != nil {
		return err
	}
	s := game.Scenario{Protocol: in.options.Protocol, N: 1, D: 2 * m, Horizon: t + 1}
	spec := fmt.Sprintf("random-jam:t=%d,constant=%s", t, number.Text(c))
	if in.Figure = figure.OfLogProbability(failure, figure.Exact); in.info.CollisionDetection {
		in.Figure = figure.Figure{}
		if err := in.byEngines(s, spec, t, false); err != nil {
			return err
		}
	}
	logT := math.Log(float64(t))
	in.need("Eve's jams leave time: C*(1 + d) < t", c*float64(1+2*m) < float64(t), fmt.Sprintf("d = %d, so %s against %d", 2*m, short(c*float64(1+2*m)), t))
	in.need("t/8C >= log(t/2) to the base 8C", float64(t)/(8*c) >= (logT-math.Ln2)/math.Log(8*c), short(float64(t)/(8*c))+" against "+short((logT-math.Ln2)/math.Log(8*c)))
	in.need("P(failure) >= sum of P(k sends)/(8C)^k", in.logValue() >= bound-1e-9, number.FromLog(in.logValue(), 4)+" against "+number.FromLog(bound, 4))
	in.Dilemma = &Dilemma{}
	in.Dilemma.MeetsTimeBound = (in.observe("the time bound needs P(failure) <= 1/t", in.logValue() <= -logT, number.FromLog(in.logValue(), 4)+" against "+short(1/float64(t))))
	in.judgeSends(p)
	return in.confirm(s, spec, noSuccessBy(t), false)
}

func sum(p []float64) (total float64) {
	for _, x := range p {
		total += x
	}
	return total
}

// judgeSends sets the expected sends in each interval beside the demand, and names the dilemma's outcome.
func (in *instance) judgeSends(p []float64) {
	enough, first := true, true
	for i, part := range intervals(in.Size, in.options.Constant) {
		sends := sum(p[part.from:part.to])
		holds := in.observe(fmt.Sprintf("so slots (%d, %d] need %s sends", part.from, part.to, short(part.demand)), sends >= part.demand, short(sends))
		if enough = enough && holds; i == 0 {
			first = holds
		}
	}
	in.need("too few sends in the last interval miss the time bound", first || !in.Dilemma.MeetsTimeBound, "as in the rows above")
	in.Dilemma.SendsEnough, in.Quantity, in.Shape = enough, sum(p), math.Pow(math.Log2(float64(in.Size)), 2)
	in.Dilemma.Outcome = fmt.Sprintf("%s %s (%s sends, %s*log(t)^2), and %s its time bound.", in.info.Name,
		map[bool]string{true: "pays log^2 t", false: "sends too little"}[enough], short(in.Quantity), short(in.Quantity/in.Shape),
		map[bool]string{true: "meets", false: "misses"}[in.Dilemma.MeetsTimeBound])
}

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

// weighSends is the logarithm of E[factor(1)·…·factor(k)], where k is the number of sends in the
// slots (m, t]. It follows the exact distribution of k, rescaled in each slot so that nothing underflows.
func (in *instance) weighSends(m, t int64, factor func(k int64) float64) (float64, error) {
	const negligible, maxWork = 1e-80, 1.5e9
	walk := lone.NewWalk(in.options.Protocol, weights{values: []float64{1}})
	var logScale, total, work float64
	var factors []float64
	for slot, before := int64(1), 1.0; slot <= t; slot, before = slot+1, total {
		total = 0
		err := walk.Step(func(from *weights, p float64, silent, sent *weights) {
			work += 10 + float64(len(from.values))
			if silent.values == nil {
				silent.values = make([]float64, 0, len(from.values)+1)
			}
			for i, x := range from.values {
				k := from.least + int64(i)
				if x /= before; x < negligible {
					continue
				}
				for int64(len(factors)) <= k {
					factors = append(factors, factor(int64(len(factors))+1))
				}
				stays, goes, next := x*(1-p), x*p, k
				if slot > m {
					goes, next = goes*factors[k], k+1
				}
				silent.add(k, stays)
				sent.add(next, goes)
				total += stays + goes
			}
		})
		if err == nil && work > maxWork {
			err = fmt.Errorf("%w: the distribution of the sends takes more than %.2g steps; lower t", game.ErrTooLarge, maxWork)
		}
		if err = cmp.Or(err, in.ctx.Err()); err != nil || total == 0 {
			return math.Inf(-1), err
		}
		logScale += math.Log(total)
	}
	return logScale, nil
}
