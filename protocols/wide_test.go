package protocols_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/exact"
	"github.com/jamhunt/jamhunt/game"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
	"github.com/jamhunt/jamhunt/sim"
)

func faultFile(name string) game.Protocol {
	return kit.Must(parse(string(kit.Must(os.ReadFile("../testdata/faults/" + name + ".yaml")))))
}

var noise = game.Feedback{Noise: [2]bool{true}}

func TestProductsFollowTheirLogarithms(t *testing.T) {
	twins := [][2]game.Protocol{
		{faultFile("doubling"), faultFile("doubling-log")},
		{faultFile("weights"), kit.Must(protocols.New("mwu", nil))},
	}
	kit.Check(t, 8, func(t *rapid.T) {
		pair := rapid.SampledFrom(twins).Draw(t, "pair")
		a, b := pair[0].Start(), pair[1].Start()
		for range 2 {
			jams := 11_000 + rapid.IntRange(0, 9000).Draw(t, "jams")
			for slot := range jams * 5 / 2 {
				heard := game.Feedback{Noise: [2]bool{slot < jams}}
				a, b = pair[0].Next(a, heard), pair[1].Next(b, heard)
				got, want := pair[0].Send(a)[0], pair[1].Send(b)[0]
				if !(math.Abs(got-want) <= 1e-9*want+1e-15) {
					t.Fatalf("slot %d after %d jams: %v, want %v", slot, jams, got, want)
				}
			}
		}
	})
}

func TestEqualValuesGiveEqualStates(t *testing.T) {
	p := kit.Must(parse(`{collision_detection: true, state: {a: 1, b: 1e-400, c: 3}, send: ["1/a"],
		next: {a: "noise1 ? 8*a : a/8", b: "noise1 ? b*2^9 : b/2^9", c: "noise1 ? c/2 : 2*c"}}`))
	states := []game.State{p.Start()}
	for i := range 2000 {
		states = append(states, p.Next(states[i], noise))
	}
	for i := 2000; i > 0; i-- {
		if back := p.Next(states[i], game.Feedback{}); back != states[i-1] {
			t.Fatalf("after %d jams the way back leads to %v, not %v", i, back, states[i-1])
		}
	}
	if ordinary := states[100]; [5]float64(ordinary[3:]) != [5]float64{} {
		t.Errorf("ordinary values have tags: %v", ordinary)
	}
}

func TestCeilingsHoldBeyondTheRangeOfFloats(t *testing.T) {
	kit.Check(t, 300, func(t *rapid.T) {
		first := rapid.SampledFrom([]string{"2^1030", "2^-1080", "-(2^2000)", "2^1020"}).Draw(t, "first")
		next := rapid.SampledFrom([]string{"success1 ? 16*y : y", "min(y, 5)"}).Draw(t, "next")
		const file = `{state: {x: 700, y: "%s"}, send: ["%s / 999"], next: {x: x + 1, y: "%s"}}`
		checkCoaster(t, kit.Must(parse(fmt.Sprintf(file, first, drawFormula(t, 3), next))))
	})
}

func underPrefix(p game.Protocol, d int64) game.Scenario {
	return game.Scenario{Protocol: p, N: 1, D: d, Arrivals: game.Batch, Horizon: 3 * d}
}

// meansOf asks the simulator, the evaluator and the solver.
func meansOf(s game.Scenario) (means [3]float64, errs [3]error) {
	eve := kit.Strategy("prefix", s)
	sampled, err := sim.Run(background, s, eve, sim.Options{Runs: 20})
	means[0], errs[0] = sampled.Value, err
	evaluated, err := exact.Evaluate(background, s, eve, exact.Options{})
	means[1], errs[1] = evaluated.Value, err
	solved, err := exact.Solve(background, s, exact.Options{})
	means[2], errs[2] = solved.Value, err
	return means, errs
}

func TestEveryEngineComesBackFromAnOverflow(t *testing.T) {
	const file = `{collision_detection: true, state: {w: 1%s}, send: ["1/w"], next: {w: "noise1 ? %s"}}`
	for _, text := range []string{
		fmt.Sprintf(file, "", "w*2^200 : max(1, w/2^200)"),
		fmt.Sprintf(file, ", a: 0, b: 0, c: 0, d: 0, f: 0, g: 0", "w*1e400 : max(1, w/1e400)"),
		fmt.Sprintf(file, "", "(w*2^60)^2 : max(1, sqrt(w)/2^60)"),
	} {
		means, errs := meansOf(underPrefix(kit.Must(parse(text)), 12))
		for i, mean := range means {
			if errs[i] != nil || math.Abs(mean-25) > 1e-9 {
				t.Errorf("%s, engine %d: %v, %v; want 25", text, i, mean, errs[i])
			}
		}
	}
}

// multiplying is a protocol in Go, with a rule for its variable w.
type multiplying struct {
	send func(w float64) float64
	next func(w float64, noise bool) float64
}

func (multiplying) Info() game.Info {
	return game.Info{Name: "go", Channels: 1, CollisionDetection: true, Variables: []string{"w"}}
}
func (multiplying) Start() game.State              { return game.State{1} }
func (m multiplying) Send(s game.State) [2]float64 { return [2]float64{m.send(s[0])} }
func (m multiplying) Next(s game.State, f game.Feedback) game.State {
	return game.State{m.next(s[0], f.Noise[0])}
}

func reciprocal(w float64) float64 { return 1 / w }

func scaling(onNoise, onSilence float64) func(float64, bool) float64 {
	return func(w float64, noise bool) float64 {
		if noise {
			return w * onNoise
		}
		return w * onSilence
	}
}

func TestValuesOutOfReachNameTheVariableAndTheSlot(t *testing.T) {
	file := func(others, send, next string) game.Protocol {
		const text = `{collision_detection: true, state: {w: 2%s}, send: ["%s"], next: {w: "%s"}}`
		return kit.Must(parse(fmt.Sprintf(text, others, send, next)))
	}
	const seven = ", a: 0, b: 0, c: 0, d: 0, f: 0, g: 0, h: 0"
	for _, c := range []struct {
		protocol   game.Protocol
		slot, want string
	}{
		{file(seven, "1/w", "w*2^100"), "in slot 12", "variable w overflows or underflows"},
		{file("", "1/w", "noise1 ? w^1000 : w^0.0001"), "in slot ", "variable w needs digits"},
		{file("", "0.5", "1/(w - 1)"), "in slot 3", "variable w becomes infinite through a division by 0"},
		{file("", "0.5", "(w - 1)/(w - 1)"), "in slot 3", "variable w is NaN"},
		{file("", "1/lg(w)", "w^1000"), "in slot 6", "w=beyond 1*2^281474976710655} the probability on channel 1"},
		{multiplying{reciprocal, scaling(0x1p100, 0.5)}, "in slot 11", "variable w is about to overflow"},
		{multiplying{math.Abs, scaling(0x1p-100, 2)}, "in slot 11", "variable w is about to underflow"},
	} {
		_, errs := meansOf(underPrefix(c.protocol, 20))
		for i, err := range errs {
			if err == nil || !strings.Contains(err.Error(), c.slot) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("engine %d: %v; want %q and %q", i, err, c.slot, c.want)
			}
		}
	}
}

func TestHarmlessOverflowIsSilent(t *testing.T) {
	floored := func(w float64) float64 { return max(1/w, 0.5) }
	for i, p := range []game.Protocol{
		kit.Must(parse(`{state: {w: 2}, send: ["max(1/w, 0.5)"], next: {w: "w^1000"}}`)),
		kit.Must(parse(`{state: {k: 1}, send: ["1/min(2^k, 2)"], next: {k: "k + 1000"}}`)),
		kit.Must(parse(`{state: {m: 1}, send: ["m < inf ? 1 : 0.5"], next: {m: ".inf"}}`)),
		multiplying{floored, scaling(0x1p100, 2)},
	} {
		means, errs := meansOf(underPrefix(p, 20))
		if errs != [3]error{} || math.Abs(means[1]-22) > 1e-6 {
			t.Errorf("protocol %d: %v, %v; want 22", i, means, errs)
		}
	}
}

func TestBuiltinsKeepTheirRangeUnderTheLongestJam(t *testing.T) {
	for _, b := range protocols.Builtins() {
		p := kit.Must(protocols.New(b.Name, nil))
		coaster, ok := p.(game.Coaster)
		if !ok {
			continue
		}
		state := coaster.Coast(p.Start(), game.MaxCount)
		send := p.Send(state)
		if sum := send[0] + send[1]; !(sum > 1e-17 && sum <= 1) || p.Next(state, game.Feedback{}) == state {
			t.Errorf("%s sends with %v in the state %v, or stands still", b.Name, send, state)
		}
	}
}
