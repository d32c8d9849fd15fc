package lowerbound

import (
	"fmt"
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/lone"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// interval is the slots above from and up to to, with the sends that the proof of lemma 5.1 demands in them.
type interval struct {
	from, to int64
	demand   float64
}

// intervals lists (t/(4C)^(i+1), t/(4C)^i] for the i up to half of log t to the base 4C, as the proof does.
func intervals(t int64, constant float64) []interval {
	var all []interval
	for end := float64(t); end*end >= float64(t) && end >= 1; end /= 4 * constant {
		all = append(all, interval{
			from:   int64(end / (4 * constant)),
			to:     int64(end),
			demand: max(0, math.Log(end/2)/math.Log(8*constant)/2),
		})
	}
	return all
}

func checkConstant(c float64) error {
	if c < 0.5 {
		return fmt.Errorf("--constant must be at least 0.5, or the jams do not fit into the slots; it is %v", c)
	}
	return nil
}

// randomJam has Eve jam the first m slots, and a random m of the others up to t.
func randomJam(in *instance) error {
	t := in.Size
	c := in.options.Constant
	if err := checkConstant(c); err != nil {
		return err
	}
	m := int64(float64(t) / (4 * c))
	if m < 1 {
		return fmt.Errorf("%w: t must be at least 4*C = %v, or nothing is jammed", errTooSmall, 4*c)
	}
	p, err := lone.First(in.ctx, in.options.Protocol, t)
	if err != nil {
		return err
	}
	logFailure, logBound, err := in.weighFailure(m)
	if err != nil {
		return err
	}
	s := game.Scenario{Protocol: in.options.Protocol, N: 1, D: 2 * m}
	e := chanceOfNoSuccess(s, fmt.Sprintf("random-jam:t=%d,constant=%s", t, number.Text(c)), t)
	in.Figure = figure.OfLogProbability(logFailure, figure.Exact)
	if in.info.CollisionDetection {
		in.Figure, err = in.byEngines(e)
		if err != nil {
			return err
		}
	}
	in.Quantity = sum(p)
	in.Shape = logSquared(t)
	in.judgeFailure(s.D, logBound)
	in.judgeDilemma(p)
	return in.confirm(e)
}

// weighFailure gives the logarithms of the probability that every send is jammed, and of the proof's
// lower bound on it.
func (in *instance) weighFailure(m int64) (logFailure, logBound float64, err error) {
	t := in.Size
	c := in.options.Constant
	// The k-th send after slot m falls into Eve's subset with this probability, given that the earlier ones did.
	jammed := func(k int64) float64 { return float64(max(0, m-k+1)) / float64(max(1, t-m-k+1)) }
	jammedAtLeast := func(k int64) float64 {
		if float64(k) <= float64(t)/(8*c) {
			return 1 / (8 * c)
		}
		return 0
	}
	logFailure, err = in.weighSends(m, t, jammed)
	if err != nil {
		return 0, 0, err
	}
	logBound, err = in.weighSends(m, t, jammedAtLeast)
	return logFailure, logBound, err
}

// judgeFailure adds the steps that lead to the lower bound on the probability of a failure.
func (in *instance) judgeFailure(d int64, logBound float64) {
	t := float64(in.Size)
	c := in.options.Constant
	timeBound := c * float64(1+d)
	in.need("Eve's jams leave time: C*(1 + d) < t",
		timeBound < t,
		fmt.Sprintf("d = %d, so %s against %d", d, short(timeBound), in.Size))
	sendsCovered := t / (8 * c)
	sendsNeeded := (math.Log(t) - math.Ln2) / math.Log(8*c)
	in.need("t/8C >= log(t/2) to the base 8C",
		sendsCovered >= sendsNeeded,
		short(sendsCovered)+" against "+short(sendsNeeded))
	reachesBound := in.chanceWithin(logBound - rounding).opposite()
	if math.IsInf(logBound, -1) {
		reachesBound = Holds
	}
	in.report("P(failure) >= sum of P(k sends)/(8C)^k", reachesBound,
		in.WithDigits(stepDigits)+" against "+shortExp(logBound))
	in.Bites = in.Bites && reachesBound == Holds
}

// judgeDilemma sets the failure beside the time bound, and the expected sends in each interval beside the demand.
func (in *instance) judgeDilemma(p []float64) {
	t := float64(in.Size)
	timeBound := in.chanceWithin(-math.Log(t))
	in.report("the time bound needs P(failure) <= 1/t", timeBound, in.WithDigits(stepDigits)+" against "+short(1/t))
	var enough []bool // from the last interval to the first
	for _, part := range intervals(in.Size, in.options.Constant) {
		sends := sum(p[part.from:part.to])
		holds := sends >= part.demand
		says := fmt.Sprintf("so slots (%d, %d] need %s sends", part.from, part.to, short(part.demand))
		in.observe(says, holds, short(sends))
		enough = append(enough, holds)
	}
	const conclusion = "too few sends in the last interval miss the time bound"
	if enough[0] || timeBound != Informs {
		in.need(conclusion, enough[0] || timeBound == Fails, "as in the rows above")
	} else {
		in.inform(conclusion, "the rows above do not decide it")
		in.Bites = false
	}
	in.Dilemma = &Dilemma{SendsEnough: !slices.Contains(enough, false), TimeBound: timeBound}
	in.Dilemma.Outcome = in.describeDilemma()
}

func (in *instance) describeDilemma() string {
	energy := "sends too little"
	if in.Dilemma.SendsEnough {
		energy = "pays log^2 t"
	}
	time := "may or may not meet"
	switch in.Dilemma.TimeBound {
	case Holds:
		time = "meets"
	case Fails:
		time = "misses"
	}
	return fmt.Sprintf("%s %s (%s sends, %s*log(t)^2), and %s its time bound.",
		in.info.Name, energy, short(in.Quantity), short(in.Quantity/in.Shape), time)
}
