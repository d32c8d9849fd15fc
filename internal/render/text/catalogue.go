package text

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

func (p *page) catalogue(c *answer.Catalogue) {
	rows := [][]string{{"name", "channels", "arrivals", "defaults", "rule"}}
	for _, item := range c.Protocols {
		rows = append(rows, []string{item.Name, strconv.Itoa(item.Channels), item.Arrivals, defaults(item), item.Summary})
	}
	p.heading("Protocols (--protocol NAME --param KEY=VALUE):")
	p.table(rows)

	rows = [][]string{{"name", "arrivals", "defaults", "what Eve does"}}
	for _, item := range c.Strategies {
		rows = append(rows, []string{item.Name, item.Arrivals, defaults(item), item.Summary})
	}
	p.heading("Strategies (--strategy NAME:KEY=VALUE,...):")
	p.table(rows)

	rows = [][]string{{"name", "meaning"}}
	for _, item := range c.Metrics {
		rows = append(rows, []string{item.Name, item.Summary})
	}
	p.heading("Metrics (--metric NAME):")
	p.table(rows)
}

// defaults writes an item's parameters as the command line takes them.
func defaults(item answer.Item) string {
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(item.Params)) {
		settings = append(settings, name+"="+number.Text(item.Params[name]))
	}
	return strings.Join(settings, ",")
}
