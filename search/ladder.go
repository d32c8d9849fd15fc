package search

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
)

// mostForms go from one rung to the next.
const mostForms = 5

// climb finds forms on the first rung, and tunes them on each later one, up to the hunt's own game.
func (h *hunt) climb(ctx context.Context) error {
	if err := h.findForms(ctx); err != nil {
		return err
	}
	starts := h.budget.done()
	above := slices.Concat(h.rungs[1:], []game.Scenario{h.scenario})
	for i, s := range h.rungs {
		// Each rung gets twice the work of the one before.
		share := (math.Exp2(float64(i+1)) - 1) / (math.Exp2(float64(len(h.rungs))) - 1)
		until := starts + share*(lowerRungsUntil-starts)
		if !h.canTuneOn(above[i]) {
			until = highestTunedRungUntil
		}
		if err := h.standOn(ctx, s, until); err != nil {
			return err
		}
	}
	if err := h.addGivenForms(ctx); err != nil {
		return err
	}
	until := lastRungUntil
	if h.canEvolve(h.forms[0].expectedWork(h.scenario)) {
		until = lastRungBeforeEvolvingUntil
	}
	return h.standOn(ctx, h.scenario, until)
}

// canTuneOn reports whether the best form's games are cheap enough on a rung. If not, the one below gets its work.
func (h *hunt) canTuneOn(s game.Scenario) bool {
	return h.budget.total >= fewestGames*h.forms[0].expectedWork(s)
}

// canEvolve reports whether games of some cost leave enough of them for mutants after a climb.
func (h *hunt) canEvolve(gameWork float64) bool {
	const gamesForMutants = 3000
	return h.budget.total >= gamesForMutants*gameWork
}

// findForms makes a whole search on the first rung, and keeps its different structures.
func (h *hunt) findForms(ctx context.Context) error {
	o := h.rungOptions()
	o.Effort = firstRungShare * cmp.Or(o.Effort, 1)
	o.Time = time.Duration(firstRungShare * float64(o.Time))
	if h.options.Progress != nil {
		o.Progress = func(done float64) { h.options.Progress(firstRungShare * done) }
	}
	first := newHunt(h.rungs[0], o)
	first.isRung = true
	err := first.search(ctx)
	h.budget.spent += first.budget.spent
	h.count += first.count
	if err != nil {
		return err
	}
	for _, c := range slices.Concat([]*candidate{first.leader()}, first.candidatesOf(first.forms), first.runnersUp()) {
		rules, err := first.trim(ctx, c.rules)
		if err != nil {
			return err
		}
		h.addForm(rules, first.gameWork(c))
	}
	h.leadWithForms()
	return ctx.Err()
}

// runnersUp lists the best of the islands' former champions.
func (h *hunt) runnersUp() []*candidate {
	const most = 3
	return h.formerChampions[:min(most, len(h.formerChampions))]
}

func (h *hunt) addForm(rules *strategies.Rules, gameWork float64) {
	if !slices.ContainsFunc(h.forms, func(f *form) bool { return sameStructure(f.rules, rules) }) {
		f := newForm(rules)
		f.gameWork = gameWork
		h.forms = append(h.forms, f)
	}
}

// addGivenForms lets the caller's strategies join on the last rung, ahead of the ladder's own, the latest first.
func (h *hunt) addGivenForms(ctx context.Context) error {
	typicalWork := h.forms[0].expectedWork(h.scenario)
	for _, start := range h.options.From {
		rules, err := h.rulesOf(ctx, start)
		if err != nil {
			return err
		}
		f := newForm(h.fitted(clone(rules)))
		f.gameWork = typicalWork * lengthRatio(start.Scenario, h.scenario)
		f.standing = h.forms[0].standing
		f.settle(start.Scenario)
		h.forms = slices.Insert(h.forms, 0, f)
	}
	return nil
}

// rungOptions aims at the mean, because a tail's threshold does not carry over to another size.
func (h *hunt) rungOptions() Options {
	o := h.options
	o.Objective = game.Objective{Metric: h.objective.Metric}
	o.From = nil
	o.Progress = nil
	return o
}

// standOn tunes the forms on a rung until a mark. It passes over a rung on which it cannot pay for the best form's games.
func (h *hunt) standOn(ctx context.Context, s game.Scenario, until float64) error {
	const rounds = 3
	rung := h
	isLast := lengthRatio(s, h.scenario) == 1
	if !isLast || h.objective.Tail {
		rung = newHunt(s, h.rungOptions())
		rung.budget = h.budget
		defer func() {
			h.budget.spent = rung.budget.spent
			h.count += rung.count
		}()
	}
	t := &tuner{hunt: rung, until: until}
	arrived, err := t.arrive(ctx, h.forms)
	if err != nil || len(arrived) == 0 {
		h.leadWithForms()
		return err
	}
	err = t.tune(ctx, arrived, rounds)
	for _, f := range arrived {
		f.settle(s)
	}
	h.forms = varied(contenders(arrived), mostForms)
	h.leadWithForms()
	if h.options.Progress != nil {
		h.options.Progress(min(1, rung.budget.done()) * searchEnds)
	}
	return err
}

// contenders drops the forms that are far behind the first. One that has climbed less gets more time to catch up.
func contenders(forms []*form) []*form {
	const leastShareAtFirst, leastShare = 0.7, 0.85
	best := forms[0].standing
	return slices.DeleteFunc(forms, func(f *form) bool {
		if len(f.track) == 1 {
			return f.standing < best+math.Log(leastShareAtFirst)
		}
		return f.standing < best+math.Log(leastShare)
	})
}

// arrive plays the best guess of each form that half of the rung's work pays for, and lists those forms.
func (t *tuner) arrive(ctx context.Context, forms []*form) (arrived []*form, err error) {
	const guessesPerForm, mostShare, wantedShare = 2, 0.5, 0.15
	var legWork float64
	for _, f := range forms {
		work := f.expectedWork(t.scenario) * float64(guessesPerForm*blocksPerLeg*t.blockRuns)
		if legWork+work <= mostShare*t.workLeft() {
			legWork += work
			arrived = append(arrived, f)
		} else if len(arrived) == 0 {
			return nil, nil
		}
	}
	t.newRound(wantedShare*t.workLeft(), legWork)
	for _, f := range arrived {
		if err := t.adoptGuess(ctx, f); err != nil {
			return nil, err
		}
	}
	rankForms(arrived, len(t.legs))
	return arrived, nil
}

// leadWithForms puts the forms on the islands, with their likeliest numbers for the hunt's own game.
func (h *hunt) leadWithForms() {
	h.islands = nil
	for _, f := range h.forms {
		c, _ := h.candidate(f.guesses(h.scenario)[0])
		h.islands = append(h.islands, &island{champion: c})
	}
	h.formerChampions = h.champions()
	h.runWork = max(h.forms[0].expectedWork(h.scenario), 1)
}

// evolveAfterClimb lets mutants try what fixed structures cannot, where games are cheap enough.
func (h *hunt) evolveAfterClimb(ctx context.Context) error {
	if !h.canEvolve(h.runWork) {
		return nil
	}
	return h.evolve(ctx, 1, largeEvolveUntil)
}
