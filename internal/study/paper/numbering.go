package paper

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
)

// Kind is what the paper calls a numbered item.
type Kind string

// The kinds of numbered items.
const (
	Theorem    Kind = "theorem"
	Lemma      Kind = "lemma"
	Claim      Kind = "claim"
	Definition Kind = "definition"
)

// item is a numbered item of the paper, with what it says in our words.
type item struct {
	number string
	kind   Kind
	says   string
}

// items is all of them, in the paper's order. Definitions, lemmas and theorems share one counter in
// each section, and a claim is numbered within the item before it.
var items = []item{
	{"1.1", Definition, "names the costs in time and in energy"},
	{"1.2", Theorem, "some protocol takes O(n*log(n) + d) slots and O(log(n)^2 + log(d)^2) sends a node, w.h.p."},
	{"1.3", Theorem, "on a batch, some protocol takes O(n + d) slots and O(log(n)^2 + log(d)^2) sends a node, w.h.p."},
	{"1.4", Theorem, "time linear in d forces at least the order of n*log(n) slots, " +
		"and of log(n)^2 and log(d)^2 sends"},
	{"1.5", Theorem, "on a batch, time linear in n and d forces at least the order of log(log(n)) and log(d)^2 sends"},
	{"2.1", Lemma, "a slot's contention p bounds its chances of silence and of a success"},
	{"2.2", Definition, "names backoff with a function h"},
	{"2.3", Lemma, "Chernoff's bounds hold for the number X of heads of independent coins, with mean m"},
	{"2.4", Lemma, "N variables with polynomial tails, each given the earlier ones, add up to O(N), w.h.p."},
	{"3.1", Definition, "names interference nodes"},
	{"3.2", Definition, "names the costs under interference"},
	{"3.3", Lemma, "if a two-channel protocol has the costs of theorem 1.2 under interference, " +
		"some one-channel protocol has them"},
	{"3.4", Theorem, "the two-channel protocol has the costs of theorem 1.2, even with n interference nodes"},
	{"3.5", Definition, "names the congest slots of the dynamic protocol, and states no bound"},
	{"3.6", Definition, "names interference intervals"},
	{"3.7", Lemma, "past O(n'*log(n') + its congest slots), the length of an interference interval with n' arrivals " +
		"has a polynomial tail"},
	{"3.8", Lemma, "O(n*log(n) + d) active slots have a contention of 1/2 or more on channel 2, w.h.p."},
	{"3.9", Definition, "names complete intervals"},
	{"3.10", Lemma, "past O(its arrivals + its busy slots), the length of a complete interval has a polynomial tail"},
	{"3.11", Lemma, "a game has O(n + d + the slots of lemma 3.8) active slots, w.h.p."},
	{"4.1", Lemma, "a node of the static protocol has made O(log(t)^2) sends by slot t, w.h.p. in t"},
	{"4.2", Lemma, "past O(n'*log(n') + d), the length of a phase II with n' nodes has a polynomial tail"},
	{"4.3", Lemma, "phase I has a control success by slot O(n + d), w.h.p."},
	{"4.4", Definition, "names the congest slots of the static protocol"},
	{"4.5", Lemma, "up to slot (n + d)^2, phase I has O(n + d) congest slots, w.h.p."},
	{"4.5.1", Claim, "from the first control success up to slot (n + d)^2, phase I keeps the control contention " +
		"at O(log(n + d)), w.h.p."},
	{"4.6", Lemma, "past O(its congest slots + the fall of l), the length of an interval between control successes " +
		"has a polynomial tail"},
	{"5.1", Lemma, "with time linear in d, a node that hears no success for t slots makes of the order log(t)^2 sends " +
		"or more, on average"},
}

// inequalitiesSection starts the numbers of the only items whose constants are the paper's own.
const inequalitiesSection = "2."

// placeOf is the index in items of the one that a row is about.
func placeOf(id string) int {
	number, _, _ := strings.Cut(id, " ")
	return slices.IndexFunc(items, func(it item) bool { return it.number == number })
}

// add gives a row the kind and the content of its item, and keeps it. A pass counts only if the control failed.
func (v *verifier) add(row Statement) {
	about := items[placeOf(row.ID)]
	row.Kind = about.kind
	row.Says = cmp.Or(row.Says, about.says)
	if row.Control != nil && !row.Control.Rejected {
		row.Verdict = weaker(row.Verdict, bounds.Inconclusive)
	}
	if row.Verdict == bounds.Violated && row.Ratio != nil && !strings.HasPrefix(row.ID, inequalitiesSection) {
		row.Evidence += "; what fails is jamhunt's pinned constant, which does not refute the paper's " + string(row.Kind)
	}
	v.rows = append(v.rows, row)
}
