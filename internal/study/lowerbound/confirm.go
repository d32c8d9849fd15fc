package lowerbound

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/study/figure"
)

// falseAlarm is the most probability that a sample is found too high for a right value, and again too low.
const falseAlarm = 5e-7

// telling is the expected number of events at which a sample without any is a disagreement.
var telling = -math.Log(falseAlarm)

// Confirmation is what the simulator makes of a computed value. It is empty where it was not asked.
type Confirmation string

const (
	// Agrees says that the sample fits the value, and would not have fitted one far from it.
	Agrees Confirmation = "agrees"
	// Disagrees says that the sample rules the value out.
	Disagrees Confirmation = "disagrees"
	// TooRare says that the event, or its opposite, is too rare for the sample to measure.
	TooRare Confirmation = "too-rare"
	// Undecided says that the sample neither supports the value nor rules it out.
	Undecided Confirmation = "undecided"
	// TooLarge says that the simulator cannot play the game in a short time.
	TooLarge Confirmation = "too-large"
)

// confirm compares the value with the simulator's, if this is the size asked for and that is cheap.
func (in *instance) confirm(e experiment) error {
	if !in.isMain || in.Method == figure.Sampled {
		return nil
	}
	sample, err := in.sample(e, toConfirm)
	switch {
	case errors.Is(err, game.ErrTooLarge):
		in.setConfirmation(TooLarge, sample)
	case err != nil:
		return err
	case e.objective.Tail:
		in.setConfirmation(compareChance(in.Figure, sample), sample)
	case in.info.OwnSends:
		in.setConfirmation(compareDependentSends(in.Figure, sample, e.scenario.Horizon), sample)
	default:
		in.setConfirmation(compareIndependentSends(in.Figure, sample), sample)
	}
	return nil
}

func (in *instance) setConfirmation(c Confirmation, sample figure.Figure) {
	const simulator = "(the simulator)"
	in.Confirmation = c
	switch c {
	case Agrees:
		in.need("(the simulator agrees)", true, sample.String())
	case Disagrees:
		in.need(simulator, false, "disagrees: "+sample.String())
		in.notes = append(in.notes, "the simulator rules out the computed value, so trust neither. "+
			"That is a fault of jamhunt or of the protocol's code, and says nothing about the paper.")
	case TooRare:
		in.inform(simulator, describeRarity(in.Value)+": "+sample.String())
	case Undecided:
		in.inform(simulator, "can neither confirm nor refute it: "+sample.String())
	case TooLarge:
		in.inform(simulator, "cannot run at this size")
	}
}

func describeRarity(value float64) string {
	if value > 0.5 && value <= 1 {
		return "the value or its opposite is too rare to check"
	}
	return "too rare to check"
}

// compareChance is the exact binomial test of a computed probability, which may be only a bound.
func compareChance(computed, sample figure.Figure) Confirmation {
	tooMany, tooFew := rulesOut(sample, computed.Value)
	isUpperBound := computed.Method == figure.UpperBound
	switch {
	case tooMany && !computed.Truncated, tooFew && !isUpperBound:
		return Disagrees
	case float64(sample.Runs)*min(computed.Value, 1-computed.Value) < telling:
		return TooRare
	case isUpperBound, computed.Truncated:
		return Undecided
	}
	return Agrees
}

// rulesOut reports whether a sample has too many hits, or too few, for a probability.
func rulesOut(sample figure.Figure, p float64) (tooMany, tooFew bool) {
	runs := float64(sample.Runs)
	hits := math.Round(sample.Value * runs)
	misses := runs - hits
	tooMany = hits > 0 && mathext.RegIncBeta(hits, misses+1, p) < falseAlarm
	tooFew = misses > 0 && mathext.RegIncBeta(misses, hits+1, 1-p) < falseAlarm
	return tooMany, tooFew
}

// compareIndependentSends tests a mean number of sends by Chernoff's bound, which holds for any number of runs.
func compareIndependentSends(computed, sample figure.Figure) Confirmation {
	runs := float64(sample.Runs)
	nearest := min(max(sample.Value, computed.Value-computed.Error), computed.Value+computed.Error)
	expected := runs * nearest
	seen := runs * sample.Value
	exponent := expected - seen
	if seen > 0 {
		exponent += seen * math.Log(seen/expected)
	}
	switch {
	case exponent > telling:
		return Disagrees
	case expected < telling:
		return TooRare
	}
	return Agrees
}

// compareDependentSends tests a mean number of sends by Student's interval. Before it rules a value out,
// it allows for a kind of game that the sample has missed, with anything from no sends to the most.
func compareDependentSends(computed, sample figure.Figure, most int64) Confirmation {
	if !sample.HasInterval {
		return Undecided
	}
	runs := float64(sample.Runs)
	student := distuv.StudentsT{Sigma: 1, Nu: runs - 1}
	margin := -student.Quantile(falseAlarm)*sample.StdErr + computed.Error + rounding*computed.Value
	missedShare := telling / runs
	excess := sample.Value - computed.Value
	switch {
	case excess > margin+missedShare*sample.Value, -excess > margin+missedShare*float64(most):
		return Disagrees
	case runs*computed.Value < telling:
		return TooRare
	case math.Abs(excess) > margin, margin >= computed.Value:
		return Undecided
	}
	return Agrees
}
