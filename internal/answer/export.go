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

// Report is the answer of report.
type Report struct {
	Head
	Page    string   `json:"page"`
	Figures []string `json:"figures,omitempty"`
}

// Text names what was written.
func (r *Report) Text() string {
	var p page
	for _, path := range append([]string{r.Page}, r.Figures...) {
		p.line("Wrote ", path)
	}
	return p.String()
}
