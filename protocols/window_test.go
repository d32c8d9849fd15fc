package protocols_test

import (
	"math"
	"slices"
	"testing"

	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/sim"
	"github.com/jamhunt/jamhunt/strategies"
)

func TestWindowSequences(t *testing.T) {
	for name, want := range map[string][]int{
		"window-beb":    {2, 4, 8, 16},
		"sawtooth":      {2, 1, 4, 2, 1, 8, 4, 2, 1, 16},
		"window-log":    {4, 4, 8, 8, 8, 16, 16, 16, 16, 32},
		"window-loglog": {4, 8, 16, 16, 32, 32, 64, 64, 128, 128, 256, 256, 256, 512},
	} {
		p := kit.Protocol(name)
		var got []int
		for state := p.Start(); len(got) < len(want); {
			got = append(got, int(math.Round(1/p.Send(state)[0])))
			for range got[len(got)-1] {
				state = p.Next(state, game.Feedback{})
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestWindowsDoNotOverflow(t *testing.T) {
	// Windows 2 to 2^48 end within the jam, with one send each. The next holds the jam's end, and the
	// node sends there before or after it.
	s := game.Scenario{Protocol: kit.Protocol("window-beb"), N: 1, D: 1e15}
	options := sim.Options{Runs: 2000, Objective: game.Objective{Metric: game.MaxSends}}
	r := kit.Must(sim.Run(background, s, kit.Strategy("prefix", s), options))
	want := 49 + (1e15-0x1p49)/0x1p49
	if math.Abs(r.Value-want) > 4*r.StdErr || r.Unfinished > 0 {
		t.Errorf("got %+v, want %v", r.Estimate, want)
	}
}

// The figures are slots per node over 50 trials, from the data of Anderton, Chakraborty and Young.
func TestThePublishedSimulationsAreReproduced(t *testing.T) {
	for n, row := range map[int64][4]float64{150: {8.67, 5.55, 5.89, 5.94}, 10_000: {13.65, 7.79, 7.55, 6.23}} {
		if n > 150 && testing.Short() {
			continue
		}
		for i, name := range []string{"window-beb", "window-log", "window-loglog", "sawtooth"} {
			runs := max(100, 150_000/n)
			s := game.Scenario{Protocol: kit.Protocol(name), N: n}
			r := kit.Must(sim.Run(background, s, &strategies.Rules{}, sim.Options{Runs: runs}))
			allowed := 4 * r.StdErr * math.Sqrt(float64(runs)/50)
			excess := row[i]*float64(n) - r.Value
			if excess < -allowed || excess > allowed+math.Log2(float64(n)) {
				t.Errorf("%s, n = %d: %.3f slots a node, published %v", name, n, r.Value/float64(n), row[i])
			}
		}
	}
}

func TestMWUFollowsItsWeight(t *testing.T) {
	const eps = 0.05
	p := kit.Protocol("mwu")
	weight := eps * eps
	state := p.Start()
	for i := range 300 {
		if got := p.Send(state)[0]; !kit.Close(got, 1-math.Exp(-weight), 1e-10) {
			t.Fatalf("slot %d: %v at weight %v", i+1, got, weight)
		}
		f := game.Feedback{Noise: [2]bool{i%5 == 0}, Success: [2]bool{i%5 == 1}}
		state = p.Next(state, f)
		switch {
		case f.Noise[0]:
			weight *= math.Exp(-eps / (math.E - 2))
		case !f.Success[0]:
			weight *= math.Exp(eps)
		}
	}
}
