package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/engine"
	"github.com/jamhunt/jamhunt/internal/core/parallel"
	"github.com/jamhunt/jamhunt/internal/core/random"
	"github.com/jamhunt/jamhunt/strategies"
)

// Each use of randomness has a stream of its own, so the final games are new to the search.
const (
	choiceStream = iota
	searchStream
	surveyStream
	winnerStream
	baselineStream
)

// hunt is a search in progress.
type hunt struct {
	arena
	options Options
	random  *rand.Rand
	space   space

	// islands evolve apart. The first is the best as of the last ranking.
	islands []*island
	// calm is the batch without jamming, from which gains are measured.
	calm *candidate
	// runWork is the cost of a typical game.
	runWork float64
	// tuned holds the best parameters seen for each built-in adversary.
	tuned       map[string]tunedBuiltin
	history     []Step
	isRehearsal bool
}

type island struct {
	champion *candidate
	// seen surveys the champion or a recent forebear. It is nil when it needs renewing.
	seen *survey
}

type tunedBuiltin struct {
	spec  string
	score float64
}

func newHunt(s game.Scenario, o Options) *hunt {
	workers := min(parallel.Workers(o.Workers), 256)
	h := &hunt{options: o, random: rand.New(rand.NewPCG(o.Seed, choiceStream)), tuned: map[string]tunedBuiltin{}}
	h.arena = arena{
		scenario: s, objective: o.Objective, seed: random.Derive(o.Seed, searchStream), budget: newBudget(o, workers),
		runners: make([]*engine.Runner, workers), blockRuns: 1, memory: o.Memory, known: map[uint64][]*candidate{},
	}
	h.runWork = 100 * engine.Length(s) // until a pilot has measured it
	h.space = newSpace(s, o.Objective, h.random)
	h.calm, _ = h.candidate(&strategies.Rules{})
	h.islands = []*island{{champion: h.builtin("prefix")}}
	return h
}

func (h *hunt) builtin(spec string) *candidate {
	rules, err := strategies.New(spec, h.scenario)
	if err != nil {
		panic("search made an invalid built-in: " + err.Error())
	}
	c, _ := h.candidate(rules)
	return c
}

func (h *hunt) leader() *candidate { return h.islands[0].champion }

// search runs all stages. Running out of time or being interrupted is no error: it leaves the
// best so far in the lead.
func (h *hunt) search(ctx context.Context) error {
	if h.budget.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, h.budget.at(searchShare))
		defer cancel()
	}
	evolve := func(islands int, until float64) func(context.Context) error {
		return func(ctx context.Context) error { return h.evolve(ctx, islands, until) }
	}
	stages := []func(context.Context) error{
		h.prepare, h.rehearse, h.sow, evolve(8, 0.36), evolve(4, 0.56), evolve(2, 0.72), h.polish, evolve(1, 0.92), h.shrink,
	}
	if h.scenario.D == 0 && !h.space.injects() {
		h.islands[0].champion, stages = h.calm, stages[:1] // Eve has no choice to make
	}
	for _, stage := range stages {
		if err := stage(ctx); err != nil && !errors.Is(err, ctx.Err()) {
			return err
		}
		if ctx.Err() != nil || h.budget.done() > 1.1 {
			break
		}
	}
	return nil
}

// legs is the number of legs that costs a share of the whole search, and at least 1.
func (h *hunt) legs(share float64) int {
	if h.exactly != nil {
		return 1
	}
	return int(min(max(1, share*h.budget.total/(h.runWork*blocksPerLeg*float64(h.blockRuns))), 1<<14))
}

// depth is the number of legs that a challenger must last. It grows as the gains get smaller.
func (h *hunt) depth() int {
	if h.exactly != nil {
		return 1
	}
	return max(2, h.legs(math.Pow(10, min(h.budget.done(), 1))/1200))
}

// prepare learns what a game costs and what happens in one.
func (h *hunt) prepare(ctx context.Context) error {
	if err := h.play(ctx, []*candidate{h.leader(), h.calm}, firstOf(1)); err != nil {
		return err
	}
	// Adaptive rules cost more than the fixed ones of this pilot.
	h.runWork = 3 * max(h.leader().legs[0].work, h.calm.legs[0].work) / blocksPerLeg
	const blocksWanted = 100_000
	if runs := int(min(max(1, h.budget.total/h.runWork/blocksWanted), 4096)); runs > 1 {
		h.blockRuns = runs
		h.forgetScores()
	}
	for _, spec := range h.space.builtinSpecs() {
		if h.budget.done() > 0.05 {
			break
		}
		seen, err := h.survey(ctx, h.builtin(spec).rules)
		if err != nil {
			return err
		}
		all := h.space.background
		all.injecting.kept = append(all.injecting.kept, seen.injecting.kept...)
		all.jamming.kept = append(all.jamming.kept, seen.jamming.kept...)
	}
	if err := h.chooseStandIn(ctx); err != nil {
		return err
	}
	return h.considerExactness(ctx)
}

// sow tries the built-in adversaries and random rule lists, and founds the islands on the best.
func (h *hunt) sow(ctx context.Context) error {
	specs, first := h.space.builtinSpecs(), min(2, h.legs(0.0005))
	field, err := h.warmStarts(ctx)
	if err == nil {
		field = append(field, h.constructions()...)
		err = h.play(ctx, field, firstOf(first))
	}
	if err != nil {
		return err
	}
	if len(h.options.From) > 0 {
		h.islands[0].champion = sortedDistinct(slices.Clone(field), first)[0] // in case the time ends before the built-ins do
	}
	for len(specs) > 0 || h.budget.done() < 0.07 {
		var batch []*candidate
		for range 3 {
			specs = append(specs, h.space.builtinSpec())
			c, _ := h.candidate(h.space.strategy())
			batch = append(batch, c)
		}
		for _, spec := range specs {
			batch = append(batch, h.builtin(spec))
		}
		if err := h.play(ctx, batch, firstOf(first)); err != nil {
			return err
		}
		h.noteBuiltins(specs, first)
		field, specs = sortedDistinct(append(field, batch...), first), nil
		field = field[:min(len(field), 300)]
		h.islands[0].champion = field[0]
		h.budget.spent += 100_000 // so that a space with few strategies still runs out
		h.report()
	}
	return h.settle(ctx, field, 8, first)
}

func (h *hunt) noteBuiltins(specs []string, legs int) {
	for _, spec := range specs {
		name, _, _ := strings.Cut(spec, ":")
		score := h.builtin(spec).scoreOn(legs)
		if best, ok := h.tuned[name]; !ok || score > best.score {
			h.tuned[name] = tunedBuiltin{spec, score}
		}
	}
}

// settle makes the best of a field the islands' champions.
func (h *hunt) settle(ctx context.Context, field []*candidate, islands, firstLegs int) error {
	best, err := h.rank(ctx, field, islands, firstLegs, max(firstLegs, h.depth()))
	if err != nil {
		return err
	}
	h.islands = nil
	for _, c := range best {
		h.islands = append(h.islands, &island{champion: c})
	}
	h.report()
	return nil
}

func (h *hunt) champions() (champions []*candidate) {
	for _, is := range h.islands {
		champions = append(champions, is.champion)
	}
	return champions
}

// evolve keeps the best islands and breeds on them until a share of the search is over.
func (h *hunt) evolve(ctx context.Context, islands int, until float64) error {
	if h.budget.done() >= until {
		return nil
	}
	if err := h.chooseStandIn(ctx); err != nil {
		return err
	}
	donors := h.champions()
	if err := h.settle(ctx, donors, islands, h.depth()); err != nil {
		return err
	}
	for h.budget.done() < until {
		if err := h.generation(ctx, append(h.champions(), donors...)); err != nil {
			return err
		}
	}
	return h.settle(ctx, h.champions(), islands, h.depth())
}

func (h *hunt) generation(ctx context.Context, donors []*candidate) error {
	const brood = 16
	duels := make([][]*duel, len(h.islands))
	for i, is := range h.islands {
		if is.seen == nil {
			var err error
			if is.seen, err = h.survey(ctx, is.champion.rules); err != nil {
				return err
			}
		}
		for tries := 0; len(duels[i]) < max(2, brood/len(h.islands)/2) && tries < 4*brood; tries++ {
			if c, isNew := h.candidate(h.space.mutate(is.champion.rules, is.seen, pick(h.random, donors...).rules)); isNew {
				duels[i] = append(duels[i], h.duel(c, is.champion, 0.0005))
			}
			h.budget.spent += 20_000
		}
	}
	// A fresh order each time keeps the champion's luck in the first legs from deciding every duel.
	if err := h.race(ctx, slices.Concat(duels...), h.random.Perm(h.depth())); err != nil {
		return err
	}
	for i, is := range h.islands {
		if d := bestWinner(duels[i]); d != nil {
			is.champion, is.seen = d.challenger, nil
		}
	}
	h.report()
	return nil
}

// duel charges a challenger a share of the holder's gain for each part that it adds.
func (h *hunt) duel(challenger, holder *candidate, pricePerPart float64) *duel {
	parts := float64(size(holder.rules) - size(challenger.rules))
	return &duel{challenger: challenger, holder: holder, handicap: parts * pricePerPart * h.gain(holder)}
}

func (h *hunt) gain(c *candidate) float64 {
	return max(math.Abs(c.score()-h.calm.score()), 1e-3*c.score(), 1e-300)
}

func bestWinner(duels []*duel) (best *duel) {
	for _, d := range duels {
		if d.won && (best == nil || d.lead > best.lead) {
			best = d
		}
	}
	return best
}

// report moves the best island to the front, and tells the history and the caller.
func (h *hunt) report() {
	for i, is := range h.islands {
		if is.champion.score() > h.leader().score() {
			h.islands[0], h.islands[i] = is, h.islands[0]
		}
	}
	step := Step{min(1, h.budget.done()), h.leader().value()}
	if last := len(h.history) - 1; last < 0 || step.Done > h.history[last].Done+0.01 {
		h.history = append(h.history, step)
	}
	if h.options.Progress != nil {
		h.options.Progress(step.Done * searchShare)
	}
}
