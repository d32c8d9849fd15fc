package protocols_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/core/nodestate"
	kit "github.com/jamhunt/jamhunt/internal/testkit"
	"github.com/jamhunt/jamhunt/protocols"
)

// drawState walks a node through a random history.
func drawState(t *rapid.T, p game.Protocol) game.State {
	state := p.Start()
	if interferable, ok := p.(game.Interferable); ok && rapid.Bool().Draw(t, "interferer") {
		state = interferable.Interferer(rapid.Bool().Draw(t, "late"))
	}
	for range rapid.IntRange(0, 5).Draw(t, "events") {
		for range rapid.IntRange(0, 200).Draw(t, "quiet slots") {
			state = p.Next(state, game.Feedback{})
		}
		var f game.Feedback
		ch := rapid.IntRange(0, p.Info().Channels-1).Draw(t, "channel")
		f.Sent[ch] = p.Info().OwnSends && p.Send(state)[ch] > 0 && rapid.Bool().Draw(t, "sent")
		f.Success[ch] = !f.Sent[ch]
		state = p.Next(state, f)
	}
	return state
}

// checkCoaster compares the shortcuts with single steps from a random state.
func checkCoaster(t *rapid.T, p game.Protocol) {
	coaster, ok := p.(game.Coaster)
	if !ok {
		return
	}
	state := drawState(t, p)
	ceiling, slots := coaster.Ceiling(state)
	if slots < 1 {
		t.Fatalf("the ceiling of %v lasts %d slots", state, slots)
	}
	stepped := state
	for k := range int64(700) {
		if got := coaster.Coast(state, k); got != stepped {
			t.Fatalf("Coast(%v, %d) = %v, but steps give %v", state, k, got, stepped)
		}
		for ch, probability := range p.Send(stepped) {
			// An invalid probability must stand alone, so that the simulator comes to it and reports it.
			valid := probability >= 0
			covered := valid && min(1, probability) <= ceiling[ch]*(1+1e-12) || !valid && slots == 1
			if k < slots && !covered {
				t.Fatalf("%d slots after %v channel %d has %v, above the ceiling %v",
					k, state, ch+1, probability, ceiling[ch])
			}
		}
		stepped = p.Next(stepped, game.Feedback{})
	}
}

func TestShortcutsEqualSingleSteps(t *testing.T) {
	kit.Check(t, 2000, func(t *rapid.T) { checkCoaster(t, kit.DrawProtocol(t)) })
}

// The built-in keeps the time of the switch in place of m, so it is checked against the rule with m.
func TestStaticFollowsTheRuleWithM(t *testing.T) {
	q := func(x float64) float64 { return min(1, 2*math.Log2(x)/x) }
	kit.Check(t, 500, func(t *rapid.T) {
		p := kit.Protocol("static-2ch")
		state := p.Start()
		l, clock := 1.0, 1.0
		m := math.Inf(1)
		x := 0.0 // the age in phase II
		for range 8 {
			quiet := rapid.IntRange(0, 400).Draw(t, "quiet slots")
			for i := range quiet + 1 {
				want := [2]float64{1 / l, q(l)}
				if x > 0 {
					want = [2]float64{0, q(x)}
				}
				got := p.Send(state)
				if !kit.Close(got[0], want[0], 1e-14) || !kit.Close(got[1], want[1], 1e-14) {
					t.Fatalf("at t = %v, l = %v, m = %v, x = %v: sends with %v, want %v",
						clock, l, m, x, got, want)
				}
				state = p.Next(state, game.Feedback{Success: [2]bool{1: i == quiet}})
				if i == quiet {
					l = max(l/2, 1)
					m = min(m, l)
				} else {
					l++
				}
				clock++
				if x > 0 || m <= clock/math.Log2(clock) {
					x++
				}
			}
		}
	})
}

func TestDynamicNodesAgreeOnTheChannelsAfterAnySuccess(t *testing.T) {
	kit.Check(t, 1000, func(t *rapid.T) {
		p := kit.Protocol("dynamic")
		var nodes []game.State
		for range 30 {
			if rapid.Bool().Draw(t, "arrival") {
				nodes = append(nodes, p.Start())
			}
			success := rapid.Bool().Draw(t, "success")
			onChannelOne := map[bool]bool{}
			for i := range nodes {
				nodes[i] = p.Next(nodes[i], game.Feedback{Success: [2]bool{success}})
				mode := nodes[i][nodestate.Mode]
				if mode != nodestate.ModeSync {
					onChannelOne[mode == nodestate.ModeFirst] = true
				} else if success {
					t.Fatal("a node is still in sync after a success")
				}
			}
			if len(onChannelOne) > 1 {
				t.Fatalf("the nodes disagree: %v", nodes)
			}
		}
	})
}

func TestBadNamesAndParametersAreRefused(t *testing.T) {
	for _, c := range []struct {
		name   string
		params protocols.Params
		want   string
	}{
		{"statik", nil, `did you mean "static"`},
		{"dynamic", protocols.Params{"c": 0}, "must be above 0"},
		{"dynamic", protocols.Params{"c": math.NaN()}, "finite"},
		{"dynamic", protocols.Params{"c": 1, "C": 2}, "given twice"},
		{"beb", protocols.Params{"c": 1}, "there are none"},
	} {
		if _, err := protocols.New(c.name, c.params); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("New(%q, %v) = %v, want %q", c.name, c.params, err, c.want)
		}
	}
}
