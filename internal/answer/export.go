package answer

// Export is the answer of export prism.
type Export struct {
	Head
	Model    string `json:"model"`
	Property string `json:"property"`
	// Run is the command that checks the files, where they were written.
	Run string `json:"run,omitempty"`
}

// Text is the model, which names its property in a comment, or else how to check the files.
func (e *Export) Text() string {
	if e.Run == "" {
		return e.Model
	}
	return "Written. Check it with:\n  " + Printable(e.Run) + "\n"
}
