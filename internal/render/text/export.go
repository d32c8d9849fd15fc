package text

import "github.com/jamhunt/jamhunt/internal/answer"

// export writes the model, which names its property in a comment, or else how to check the files.
func (p *page) export(e *answer.Export) {
	if e.Run == "" {
		p.WriteString(e.Model)
		return
	}
	p.line("Written. Check it with:")
	p.line("  ", e.Run)
}

func (p *page) report(r *answer.Report) {
	p.line("Wrote ", r.Page)
	for _, path := range r.Figures {
		p.line("Wrote ", path)
	}
}
