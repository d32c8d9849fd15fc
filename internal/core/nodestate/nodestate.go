// Package nodestate says where the paper's protocols keep what in a game.State, for the protocols
// themselves and for the checks that look inside a node. Stored policies hold states, so no number
// here may change.
package nodestate

// The variables of dynamic, and of the protocols that only count their age.
const (
	Age  = 0 // in dynamic, a in ModeSync and x afterwards
	Mode = 1 // dynamic only
	Kind = 1 // dynamic-2ch only
)

// The values of Mode.
const (
	ModeSync   = iota // has heard no success yet
	ModeWait          // keeps silent for a slot after a success
	ModeFirst         // plays channel 1 in this slot
	ModeSecond        // plays channel 2 in this slot
)

// The values of Kind.
const (
	KindNormal = iota
	KindInterferer
	KindLateInterferer
)

// The variables of static-2ch and static.
//
// The paper's m matters only through the time at which m ≤ t/log t first holds, so the state keeps
// that time. Many values of m share it, which leaves the solver fewer states.
const (
	Level    = iota // ℓ in phase I, x in phase II
	Clock           // t in phase I, PhaseTwo in phase II
	SwitchAt        // the t at which phase II starts; 0 in phase II
	Control         // static only: 1 in a control slot
)

// PhaseTwo is the value of Clock in phase II.
const PhaseTwo = 0
