package paper

import (
	"strings"
	"testing"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/internal/study/figure"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
)

func TestRowsHaveThePapersNumbersAndKinds(t *testing.T) {
	const want = "theorem 1.2 time; theorem 1.2 energy; theorem 1.3 time; theorem 1.3 energy; " +
		"theorem 1.3 time, 2ch; theorem 1.3 energy, 2ch; " +
		"theorem 1.4 time; theorem 1.4 energy in n; theorem 1.4 energy in d; " +
		"theorem 1.5 energy in n; theorem 1.5 energy in d; " +
		"lemma 2.1 silence; lemma 2.1 lower; lemma 2.1 upper; lemma 2.3 above; lemma 2.3 below; lemma 2.3 far; " +
		"lemma 3.3; lemma 3.3 proof step; theorem 3.4 time; theorem 3.4 energy; definition 3.5; " +
		"lemma 3.7; lemma 3.8; lemma 3.10; lemma 3.11; " +
		"lemma 4.1; lemma 4.2; lemma 4.3; lemma 4.3 as written; lemma 4.5; claim 4.5.1; lemma 4.6; lemma 5.1"
	shallow := depth{
		ladders:   []ladder{{small: withEqualBudget(2), large: withEqualBudget(3), margin: margin}},
		huntShare: 0.0001, testRuns: 4, mostWatchedNodes: 3, coinSets: 1, dilemmaSlots: 100,
	}
	result := kit.Must(verify(t.Context(), search.Options{Effort: 1, Runs: 30}, shallow))
	var names []string
	for _, row := range result.Statements {
		names = append(names, string(row.Kind)+" "+row.ID)
		if row.Says == "" || row.Tested == "" || (row.Control == nil) != (row.Finding != "") {
			t.Errorf("%+v", row)
		}
	}
	if got := strings.Join(names, "; "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestALowerBoundInDoubtIsInconclusive(t *testing.T) {
	exact := figure.Figure{Value: 2, Method: figure.Exact}
	for _, c := range []struct {
		value        figure.Figure
		confirmation lowerbound.Confirmation
		want         bounds.Verdict
	}{
		{exact, lowerbound.Agrees, bounds.NotRefuted},
		{exact, lowerbound.Disagrees, bounds.Inconclusive},
		{figure.Figure{Value: 0.5, Method: figure.Exact}, "", bounds.Violated},
		{figure.Figure{Value: 0.5, Method: figure.Exact, Truncated: true}, "", bounds.Inconclusive},
		{figure.Figure{Value: 0.9, Method: figure.Sampled, HasInterval: true, Low: 0.7, High: 1.1}, "", bounds.Inconclusive},
	} {
		in := lowerbound.Instance{Figure: c.value, Quantity: c.value.Value, Shape: 1, Bites: true}
		in.Confirmation = c.confirmation
		row := judgeFloor(&lowerbound.Result{Instance: in, FittedConstant: in.Quantity}, 1)
		if row.Verdict != c.want || row.Ratio.Truncated != c.value.Truncated {
			t.Errorf("%v, %q: %+v", c.value, c.confirmation, row)
		}
	}
}

func TestTheDilemmaNeedsAProtocolThatMeetsItsTimeBound(t *testing.T) {
	v := smallVerifier(t)
	slow := kit.Must(v.construct("random-jam", "beb", 1000))
	fast := kit.Must(v.construct("random-jam", "dynamic", 1000))
	doubted := *fast
	doubted.Confirmation = lowerbound.Disagrees
	for _, c := range []struct {
		results []*lowerbound.Result
		want    bounds.Verdict
	}{
		{[]*lowerbound.Result{slow, fast}, bounds.NotRefuted},
		{[]*lowerbound.Result{slow}, bounds.Inconclusive},
		{[]*lowerbound.Result{fast, &doubted}, bounds.Inconclusive},
	} {
		if row := judgeDilemmas(c.results, 1000); row.Verdict != c.want {
			t.Errorf("%+v, want %s", row, c.want)
		}
	}
}
