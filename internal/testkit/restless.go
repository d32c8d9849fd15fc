package testkit

import "github.com/jamhunt/jamhunt/game"

// Restless is a two-channel protocol that uses every kind of feedback, which no built-in does.
type Restless struct{ Detects bool }

// Info implements game.Protocol.
func (r Restless) Info() game.Info {
	return game.Info{Name: "restless", Channels: 2, OwnSends: true, CollisionDetection: r.Detects}
}

// Start implements game.Protocol.
func (Restless) Start() game.State { return game.State{1, 2} }

// Send implements game.Protocol.
func (Restless) Send(s game.State) [2]float64 { return [2]float64{1 / s[0], 0.8 / s[1]} }

// Next implements game.Protocol.
func (Restless) Next(s game.State, f game.Feedback) game.State {
	for ch := range 2 {
		switch {
		case f.Sent[ch]:
			s[ch] = min(2*s[ch], 8)
		case f.Success[1-ch]:
			s[ch] = 1
		case f.Noise[ch]:
			s[ch] = 4
		}
	}
	return s
}
