// Package game is the vocabulary that every engine shares: protocols, strategies, scenarios and
// metrics. The rules are in docs/model.md.
//
// Arrays of length 2 are indexed by channel: index 0 is channel 1 (data) and index 1 is channel 2
// (control).
package game

// State is a node's whole memory. A protocol uses the first few entries and leaves the rest 0.
// Nodes in equal states are exchangeable, so the fewer states a protocol tells apart, the further
// the exact engines reach. No entry may be NaN.
type State [8]float64

// Feedback is what a node that stays learns from one slot. The zero value is a quiet slot.
type Feedback struct {
	Success [2]bool
	// Sent is the node's own sends. It stays false unless Info.OwnSends is set.
	Sent [2]bool
	// Noise is a collision or a jam. It stays false unless Info.CollisionDetection is set.
	Noise [2]bool
}

// Protocol is the state machine that each node runs. Its methods must be pure functions, because
// engines cache their results and call them from several goroutines.
type Protocol interface {
	Info() Info
	// Start is the state of a node in the slot in which it arrives.
	Start() State
	// Send gives the probability of sending on each channel. Above 1 means 1. A negative or NaN
	// probability ends the computation with an error.
	Send(State) [2]float64
	Next(State, Feedback) State
}

// Info describes a protocol to engines and to people.
type Info struct {
	Name string
	// Channels is 1 or 2.
	Channels int
	// BatchOnly is set where all nodes must start in the same slot.
	BatchOnly bool
	// OwnSends asks for Feedback.Sent.
	OwnSends bool
	// CollisionDetection asks for Feedback.Noise.
	CollisionDetection bool
	// Variables names the entries of State, for messages and policies. It is optional.
	Variables []string
	// Formulas holds Send as text, for messages. It is optional.
	Formulas [2]string
	// TimeShape and EnergyShape are the expected growth of the costs, as formulas in n and d.
	// Empty means those of theorem 1.2.
	TimeShape, EnergyShape string
}

// Coaster is an optional ability of a Protocol that lets the simulator skip quiet slots: those with
// the zero Feedback. It is ignored under collision detection.
type Coaster interface {
	// Coast equals that many calls of Next with the zero Feedback.
	Coast(s State, slots int64) State
	// Ceiling bounds Send(Coast(s, k)) from above for every k below slots, which is at least 1.
	// A tight bound that lasts long makes the simulator fast; any true bound keeps it exact.
	Ceiling(s State) (p [2]float64, slots int64)
}

// Interferable is an optional ability of a Protocol: it defines interference nodes, which leave
// after any success. Their states must differ from those of normal nodes.
type Interferable interface {
	// Interferer is the first state of an interference node. A late one starts a slot late on
	// channel 1.
	Interferer(late bool) State
}
