package search

import (
	"context"
	"slices"
)

type island struct {
	champion *candidate
	// seen surveys the champion or a recent forebear. It is nil when it needs renewing.
	seen *survey
}

// placeOnIslands makes the best of a field the islands' champions.
func (h *hunt) placeOnIslands(ctx context.Context, field []*candidate, islands, firstLegs int) error {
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
	if len(donors) >= len(h.formerChampions) {
		h.formerChampions = donors
	}
	if err := h.placeOnIslands(ctx, donors, islands, h.depth()); err != nil {
		return err
	}
	for h.budget.done() < until {
		if err := h.generation(ctx, append(h.champions(), donors...)); err != nil {
			return err
		}
	}
	return h.placeOnIslands(ctx, h.champions(), islands, h.depth())
}

// generation lets mutants challenge each island's champion.
func (h *hunt) generation(ctx context.Context, donors []*candidate) error {
	duels := make([][]*duel, len(h.islands))
	for i, is := range h.islands {
		if is.seen == nil {
			seen, err := h.survey(ctx, is.champion.rules)
			if err != nil {
				return err
			}
			is.seen = seen
		}
		duels[i] = h.breed(is, donors)
	}
	// A fresh order each time keeps the champion's luck in the first legs from deciding every duel.
	if err := h.race(ctx, slices.Concat(duels...), h.random.Perm(h.depth())); err != nil {
		return err
	}
	for i, is := range h.islands {
		if d := bestWinner(duels[i]); d != nil {
			is.champion = d.challenger
			is.seen = nil
		}
	}
	h.report()
	return nil
}

// breed sets new mutants of an island's champion against it.
func (h *hunt) breed(is *island, donors []*candidate) (duels []*duel) {
	const (
		// The islands share the brood, but each gets at least 2.
		brood        = 8
		maxTries     = 64
		pricePerPart = 0.0005
	)
	wanted := max(2, brood/len(h.islands))
	for tries := 0; len(duels) < wanted && tries < maxTries; tries++ {
		donor := pick(h.random, donors...)
		mutant, isNew := h.candidate(h.space.mutate(is.champion.rules, is.seen, donor.rules))
		if isNew {
			duels = append(duels, h.duel(mutant, is.champion, pricePerPart))
		}
		h.budget.spent += workPerProposal
	}
	return duels
}
