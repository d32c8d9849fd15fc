package search

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/strategies"
)

// site is the place in a strategy for which a condition is drawn.
type site struct {
	seen []*situation
	// channel is the one that the rule jams, or 0.
	channel int
}

func (sp *space) injectSite(from *survey) site {
	return sp.site(from.injecting.kept, sp.background.injecting.kept, 0)
}

func (sp *space) jamSite(from *survey, channel int) site {
	return sp.site(from.jamming.kept, sp.background.jamming.kept, channel)
}

// site draws from a strategy's own situations, and now and then from the background too.
func (sp *space) site(own, background []situation, channel int) site {
	var others []situation
	if len(own) < 2 || sp.oneIn(4) {
		others = background
	}
	// A handful is enough to draw from, and keeps a mutation much cheaper than its games.
	const handful = 96
	at := site{make([]*situation, handful), channel}
	for i := range at.seen {
		j := sp.random.IntN(max(1, len(own)+len(others)))
		switch {
		case j < len(own):
			at.seen[i] = &own[j]
		case len(others) > 0:
			at.seen[i] = &others[j-len(own)]
		default:
			at.seen[i] = &situation{}
		}
	}
	return at
}

// where narrows a site to the situations that meet some conditions, if there are any.
func (s site) where(when []strategies.Condition) site {
	if len(when) == 0 {
		return s
	}
	rules := &strategies.Rules{Jams: []strategies.JamRule{{When: when}}}
	fails := func(now *situation) bool { return rules.Jam(now).Channels == game.NoChannel }
	met := slices.DeleteFunc(slices.Clone(s.seen), fails)
	if len(met) > 0 {
		s.seen = met
	}
	return s
}
