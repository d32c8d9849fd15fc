package answer

import (
	"maps"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/number"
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

var metricSummaries = map[game.Metric]string{
	game.ActiveSlots:  "slots in which a node is present: the time cost",
	game.MaxSends:     "the most sends of any one node: the energy cost",
	game.FirstSends:   "sends of one fixed node among those injected first",
	game.TotalSends:   "sends of all nodes",
	game.FirstSuccess: "active slots up to and including the first success",
}

// NewCatalogue lists everything that is built in.
func NewCatalogue() (*Catalogue, error) {
	c := &Catalogue{Head: HeadOf("list")}
	arrivals := map[bool]string{true: game.Free.String(), false: game.Batch.String()}
	for _, b := range protocols.Builtins() {
		p, err := protocols.New(b.Name, nil)
		if err != nil {
			return nil, err
		}
		c.Protocols = append(c.Protocols, Item{b.Name, b.Summary, p.Info().Channels, arrivals[!p.Info().BatchOnly], b.Defaults})
	}
	for _, b := range strategies.Builtins() {
		item := Item{Name: b.Name, Summary: b.Summary, Arrivals: arrivals[b.NeedsFree], Params: map[string]float64{}}
		for _, p := range b.Params {
			item.Params[p.Name] = p.Default
		}
		c.Strategies = append(c.Strategies, item)
	}
	for _, m := range game.Metrics() {
		c.Metrics = append(c.Metrics, Item{Name: m.String(), Summary: metricSummaries[m]})
	}
	return c, nil
}

// Text is the answer for people.
func (c *Catalogue) Text() string {
	var p page
	defaults := func(item Item) string {
		var settings []string
		for _, name := range slices.Sorted(maps.Keys(item.Params)) {
			settings = append(settings, name+"="+number.Text(item.Params[name]))
		}
		return strings.Join(settings, ",")
	}
	section := func(title string, header []string, items []Item, row func(Item) []string) {
		rows := [][]string{header}
		for _, item := range items {
			rows = append(rows, row(item))
		}
		p.heading(title)
		p.table(rows)
	}
	section("Protocols (--protocol NAME --param KEY=VALUE):", []string{"name", "channels", "arrivals", "defaults", "rule"}, c.Protocols,
		func(i Item) []string {
			return []string{i.Name, count(int64(i.Channels)), i.Arrivals, defaults(i), i.Summary}
		})
	section("Strategies (--strategy NAME:KEY=VALUE,...):", []string{"name", "arrivals", "defaults", "what Eve does"}, c.Strategies,
		func(i Item) []string { return []string{i.Name, i.Arrivals, defaults(i), i.Summary} })
	section("Metrics (--metric NAME):", []string{"name", "meaning"}, c.Metrics,
		func(i Item) []string { return []string{i.Name, i.Summary} })
	return p.String()
}
