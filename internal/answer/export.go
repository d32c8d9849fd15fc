package answer

// Export is the answer of export prism.
type Export struct {
	Head
	Model    string `json:"model"`
	Property string `json:"property"`
	// Run is the command that checks the files, where they were written.
	Run string `json:"run,omitempty"`
}

// Report is the answer of report.
type Report struct {
	Head
	Page    string   `json:"page"`
	Figures []string `json:"figures,omitempty"`
}
