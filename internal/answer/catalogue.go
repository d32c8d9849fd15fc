package answer

import (
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/metric"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/strategies"
)

// Catalogue is the answer of list.
type Catalogue struct {
	Head
	Protocols  []Item `json:"protocols"`
	Strategies []Item `json:"strategies"`
	Metrics    []Item `json:"metrics"`
}

// Item is something that has a name on the command line.
type Item struct {
	Name     string             `json:"name"`
	Summary  string             `json:"summary"`
	Channels int                `json:"channels,omitempty"`
	Arrivals string             `json:"arrivals,omitempty"`
	Params   map[string]float64 `json:"params,omitempty"`
}

// NewCatalogue lists everything that is built in.
func NewCatalogue() (*Catalogue, error) {
	c := &Catalogue{Head: HeadOf("list")}
	for _, b := range protocols.Builtins() {
		p, err := protocols.New(b.Name, nil)
		if err != nil {
			return nil, err
		}
		c.Protocols = append(c.Protocols, Item{
			Name:     b.Name,
			Summary:  b.Summary,
			Channels: p.Info().Channels,
			Arrivals: arrivals(!p.Info().BatchOnly),
			Params:   b.Defaults,
		})
	}
	for _, b := range strategies.Builtins() {
		item := Item{Name: b.Name, Summary: b.Summary, Arrivals: arrivals(b.NeedsFree), Params: map[string]float64{}}
		for _, p := range b.Params {
			item.Params[p.Name] = p.Default
		}
		c.Strategies = append(c.Strategies, item)
	}
	for _, m := range game.Metrics() {
		c.Metrics = append(c.Metrics, Item{Name: m.String(), Summary: metric.Of(m).Summary})
	}
	return c, nil
}

func arrivals(areFree bool) string {
	if areFree {
		return game.Free.String()
	}
	return game.Batch.String()
}
