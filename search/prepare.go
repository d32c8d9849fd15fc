package search

import "context"

// prepare learns what a game costs and what happens in one, and chooses how candidates are scored.
func (h *hunt) prepare(ctx context.Context) error {
	if err := h.sizeBlocks(ctx); err != nil {
		return err
	}
	if h.hasChoice() && !h.isRung && !isSmall(h.scenario) {
		rungs, err := h.planLadder(ctx)
		if err != nil {
			return err
		}
		h.rungs = rungs
	}
	if err := h.surveyBuiltins(ctx); err != nil {
		return err
	}
	if err := h.chooseStandIn(ctx); err != nil {
		return err
	}
	return h.considerExactness(ctx)
}

// sizeBlocks measures a game's work in a pilot, and puts more games in a block where they are cheap.
func (h *hunt) sizeBlocks(ctx context.Context) error {
	const (
		// Adaptive rules cost more than the fixed ones of the pilot.
		adaptiveWorkFactor = 3
		blocksWanted       = 100_000
		maxBlockRuns       = 4096
	)
	if err := h.play(ctx, []*candidate{h.leader(), h.calm}, firstOf(1)); err != nil {
		return err
	}
	legWork := max(h.leader().legs[0].work, h.calm.legs[0].work)
	h.runWork = adaptiveWorkFactor * legWork / blocksPerLeg
	runs := int(min(max(1, h.budget.total/h.runWork/blocksWanted), maxBlockRuns))
	if runs > 1 {
		h.blockRuns = runs
		h.forgetScores()
	}
	return nil
}

// surveyBuiltins fills the background with the situations that the built-in adversaries meet.
func (h *hunt) surveyBuiltins(ctx context.Context) error {
	all := h.space.background
	for _, spec := range h.space.builtinSpecs() {
		isCostly := len(h.rungs) > 0 && len(h.builtin(spec).rules.Injections) > 0
		if isCostly || h.budget.done() > prepareUntil {
			break
		}
		seen, err := h.survey(ctx, h.builtin(spec).rules)
		if err != nil {
			return err
		}
		all.injecting.kept = append(all.injecting.kept, seen.injecting.kept...)
		all.jamming.kept = append(all.jamming.kept, seen.jamming.kept...)
	}
	return nil
}
