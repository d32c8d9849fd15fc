package witness_test

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/search"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/witness"
)

func TestAWeightedWitnessReplaysBitForBit(t *testing.T) {
	s := game.Scenario{Protocol: kit.Protocol("dynamic"), N: 12, D: 24, Arrivals: game.Free}
	tail := game.Objective{Tail: true, Exceeds: 500}
	options := search.Options{Objective: tail, Method: search.Search, Tail: sim.TailRare, Effort: 0.02}
	hunt := kit.Must(search.Hunt(t.Context(), s, options))
	path := filepath.Join(t.TempDir(), "w.json")
	kit.Must(0, kit.Must(witness.FromHunt(s, tail, hunt)).Save(path))

	w := kit.Must(witness.Load(path, nil))
	low, high, _ := w.Interval()
	if w.Result.Weights.Replications == 0 || low != hunt.Sample.Low || high != hunt.Sample.High {
		t.Errorf("the hunt gave %+v, and its witness holds %+v", hunt.Sample.Estimate, w.Result)
	}
	replayed := kit.Must(w.Replay(t.Context(), witness.Options{Workers: 3}))
	if !reflect.DeepEqual(*replayed.Result, w.Result) || len(replayed.Changes) > 0 {
		t.Errorf("%+v was replayed as %+v: %v", w.Result, *replayed.Result, replayed.Changes)
	}
}

func TestAClaimKeepsItsTailMethod(t *testing.T) {
	claim := kit.Must(witness.LoadClaim("../testdata/formats/claim-v2-tail.yaml", nil))
	for _, name := range []string{"c.yaml", "c.json"} {
		path := filepath.Join(t.TempDir(), name)
		kit.Must(0, witness.SaveClaim(path, claim))
		recipe := kit.Must(witness.LoadClaim(path, nil)).Recipe
		if recipe.Tail != sim.TailRare || recipe != claim.Recipe {
			t.Errorf("%s holds %+v", name, recipe)
		}
	}
}
