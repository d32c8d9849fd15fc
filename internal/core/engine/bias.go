package engine

import (
	"cmp"
	"context"
	"math"

	"github.com/jamhunt/jamhunt/internal/core/slot"
)

// Bias changes the coins of a stage. The zero value leaves them fair.
type Bias struct {
	// Quiet plays only games without a success in the stage. CanBeQuiet says where that is allowed.
	Quiet bool
	// Tilt, if above 0, multiplies the odds of sending: the tagged node's, or else those of all nodes.
	Tilt float64
}

// Stage is the result of playing a part of a game.
type Stage struct {
	// Outcome is Unfinished if the game goes on.
	Outcome
	// Ratio is the probability of what happened under fair coins, over that under the biased ones.
	Ratio float64
	// HadSuccess says that a node succeeded in the stage, and Certain that no coin was tossed in it.
	HadSuccess, Certain bool
	// Tilt is the one that was applied, or 1. TiltedSends counts the sends under it, and TiltedMean is
	// their expected number.
	Tilt, TiltedSends, TiltedMean float64
}

// biasing is the bias of the stage in play, with what it has done so far.
type biasing struct {
	Bias
	// stepwise says that every slot must be played, since the bias works on its draws.
	stepwise bool
	// mostBoost limits the probability to which a collision is raised in one slot.
	mostBoost float64
	// The stage's ratio is the product of factor and the exponential of logRatio.
	factor, logRatio        float64
	tiltedSends, tiltedMean float64
}

// multiply spares most slots a logarithm.
func (b *biasing) multiply(ratio float64) {
	const safeRange = 1e100
	b.factor *= ratio
	if b.factor < 1/safeRange || b.factor > safeRange {
		b.logRatio += math.Log(b.factor)
		b.factor = 1
	}
}

const (
	// mostQuietNodes is the most nodes whose sends a quiet stage draws, since it does so node by node.
	mostQuietNodes = 256
	// longestBiased is the most slots of a biased stage. It cannot coast, so a longer one is better left fair.
	longestBiased = 1 << 17
)

// CanBeQuiet reports whether a stage from a snapshot up to an active slot can be played without a success.
func (r *Runner) CanBeQuiet(from *Snapshot, until int64) bool {
	return until-from.played <= longestBiased && (!r.drawsSenders || from.active <= mostQuietNodes)
}

// PlayStage plays on from a snapshot until that many active slots are over.
func (r *Runner) PlayStage(ctx context.Context, from *Snapshot, until int64, bias Bias, seed, index uint64) (Stage, error) {
	r.restore(from, seed, index)
	r.task.Horizon = until
	slots := until - from.played
	if slots > longestBiased {
		bias.Tilt = 0
	}
	r.bias = biasing{Bias: bias, factor: 1, stepwise: bias.Quiet || bias.Tilt > 0, mostBoost: 1 / float64(slots+1)}
	if bias.Quiet {
		r.fate = [2]float64{} // no survival falls below it
	}
	coins, gap := r.random, r.gap
	outcome, err := r.playOn(ctx)
	stage := Stage{
		Outcome:     outcome,
		Ratio:       math.Exp(r.bias.logRatio + math.Log(r.bias.factor)),
		HadSuccess:  r.lastSuccess != from.lastSuccess,
		Certain:     bias.Quiet && r.random == coins && r.gap == gap,
		Tilt:        cmp.Or(bias.Tilt, 1),
		TiltedSends: r.bias.tiltedSends,
		TiltedMean:  r.bias.tiltedMean,
	}
	if bias.Quiet {
		stage.Ratio *= r.survival[0] * r.survival[1]
	}
	return stage, err
}

// drawBiased is drawSenders under the stage's bias.
func (r *Runner) drawBiased(ch int) {
	if r.bias.Quiet && !r.jammed.Has(ch) {
		r.drawWithoutSuccess(ch)
		return
	}
	if r.bias.Tilt == 0 {
		r.drawSenders(ch)
		return
	}
	tagged := -1
	for i := range r.cohorts {
		if r.cohorts[i].tagged {
			tagged = i
			continue
		}
		r.drawTilted(i, ch)
	}
	if tagged < 0 {
		return
	}
	c := &r.cohorts[tagged]
	wouldLeaveShort := r.senders[ch] == 0 && !r.jammed.Has(ch) && int64(c.sends[0])+int64(r.info.Channels-ch) <= r.tag.Limit
	if wouldLeaveShort {
		// That game would count for nothing, so only the one in which the node stays silent is played.
		r.bias.multiply(1 - r.table.entries[c.id].rate[ch&1].P)
		return
	}
	r.drawTilted(tagged, ch)
}

func (r *Runner) drawTilted(i, ch int) {
	c := &r.cohorts[i]
	rate, isTilted := r.tiltedRate(c, ch)
	if total := rate.Hazard * float64(c.count); r.gap >= total && rate.P < 1 {
		r.gap -= total
		return
	}
	before := r.senders[ch]
	r.drawWithin(i, ch, &rate, 1)
	if isTilted {
		r.noteTiltedSends(r.senders[ch] - before)
	}
}

// tiltedRate is a cohort's rate under the tilt. It books the ratio as if none of its nodes sent.
func (r *Runner) tiltedRate(c *cohort, ch int) (rate slot.Rate, isTilted bool) {
	fair := r.table.entries[c.id].rate[ch&1]
	if r.bias.Tilt == 0 || r.tag.Follow && !c.tagged || fair.P == 0 {
		return fair, false
	}
	odds := fair.Odds * r.bias.Tilt
	p := odds / (1 + odds)
	if fair.P == 1 || p == 1 {
		return fair, false
	}
	rate = slot.Rate{P: p, Hazard: slot.Hazard(p), Odds: odds}
	r.bias.logRatio += float64(c.count) * (rate.Hazard - fair.Hazard)
	r.bias.tiltedMean += float64(c.count) * p
	r.work += workPerTiltedCohort
	return rate, true
}

func (r *Runner) noteTiltedSends(sends int64) {
	r.bias.logRatio -= float64(sends) * math.Log(r.bias.Tilt)
	r.bias.tiltedSends += float64(sends)
}
