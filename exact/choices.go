package exact

import (
	"iter"
	"sort"
)

// choice says that from a budget on, the config at a place in its layer takes an option. Every
// config starts with option 0 at budget 0, so most need no entry.
type choice struct {
	place int32
	// code packs the budget and the option.
	code uint32
}

const optionBits = 2

func (c choice) budget() int { return int(c.code >> optionBits) }

// option is the mask of a jam. For an injection it is 0 for no more nodes, or else the kind of the
// next node plus 1.
func (c choice) option() uint8 { return uint8(c.code & (1<<optionBits - 1)) }

// choices holds a layer's decisions, sorted by place and budget.
type choices struct{ jam, inject []choice }

// span is the budgets, from low up to but not including high, that have probability.
type span struct{ low, high int }

func (s span) empty() bool { return s.low == s.high }

// appendChanges appends a choice for each budget at which a config's option changes.
func appendChanges(found []choice, place int32, options []uint8) []choice {
	var current uint8
	budget := 0
	for {
		budget += sameFor(options[budget:], current)
		if budget == len(options) {
			return found
		}
		current = options[budget]
		found = append(found, choice{place, uint32(budget)<<optionBits | uint32(current)})
	}
}

// choicesAt is the part of a layer's choices that belongs to one config.
func choicesAt(all []choice, place int32) []choice {
	start := sort.Search(len(all), func(i int) bool { return all[i].place >= place })
	end := start
	for end < len(all) && all[end].place == place {
		end++
	}
	return all[start:end]
}

// runs yields each stretch of budgets within a span in which a config takes one option.
func runs(choices []choice, s span) iter.Seq2[span, uint8] {
	return func(yield func(span, uint8) bool) {
		var option uint8
		for i := 0; s.low < s.high; i++ {
			end := s.high
			var following uint8
			if i < len(choices) {
				end = min(end, choices[i].budget())
				following = choices[i].option()
			}
			if end > s.low && !yield(span{s.low, end}, option) {
				return
			}
			s.low = max(s.low, end)
			option = following
		}
	}
}
