package engine

import (
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
)

// A certain stage stands for all copies of its game. The coin that decides a jammed slot is drawn ahead,
// and must count as tossed even where it says that no node sends.
func TestAStageIsCertainOnlyWithoutACoin(t *testing.T) {
	for budget, isCertain := range []bool{true, false} {
		s := game.Scenario{Protocol: kit.Protocol("window-beb"), N: 1, D: int64(budget)}
		r := New(s)
		kit.Must(0, r.Assign(Task{Strategy: kit.Strategy("prefix", s), Horizon: 1, Only: true}))
		r.Begin(Tag{})
		var start Snapshot
		r.Save(&start)
		for index := range uint64(20) {
			if stage := kit.Must(r.PlayStage(t.Context(), &start, 1, Bias{Quiet: true}, 1, index)); stage.Certain != isCertain {
				t.Fatalf("with a budget of %d, game %d gives %+v", budget, index, stage)
			}
		}
	}
}
