// Package answer is the JSON that the commands print, and the conversions of results to it.
// docs/commands.md lists the keys.
package answer

import "math"

// Version is that of the JSON format.
const Version = 1

// Answer is what one command prints. Each answer is one by embedding Head.
type Answer interface {
	Header() *Head
}

// Head opens every answer.
type Head struct {
	Version int    `json:"version"`
	Command string `json:"command"`
	// Interrupted marks an answer that holds only the work done before Ctrl-C.
	Interrupted bool `json:"interrupted,omitempty"`
	// Notes are warnings and remarks for people.
	Notes []string `json:"notes,omitempty"`
}

// HeadOf is the head of a command's answer.
func HeadOf(command string) Head { return Head{Version: Version, Command: command} }

// Header gives access to the head of any answer.
func (h *Head) Header() *Head { return h }

// finite is nil for an infinite number, which JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}
