package answer

import (
	"fmt"
	"strings"
)

// Sweep is the answer of sweep.
type Sweep struct {
	Head
	Dir   string `json:"dir,omitempty"`
	Cells int    `json:"cells"`
	// Computed counts the cells that this command ran here, and Submitted those that it sent to Slurm.
	Computed  int    `json:"computed"`
	Submitted int    `json:"submitted"`
	Job       string `json:"job,omitempty"`
	// Counts holds the number of cells in each state.
	Counts map[string]int `json:"counts"`
	List   []SweepCell    `json:"list"`

	// ListAll shows every cell in the text, not just the failed ones.
	ListAll bool `json:"-"`
}

// SweepCell is how one cell stands.
type SweepCell struct {
	Cell   string `json:"cell"`
	Status string `json:"status"`
	Inputs string `json:"inputs"`
	Error  string `json:"error,omitempty"`
}

// SweepRow is the part of a line of results.jsonl that tables and figures use.
type SweepRow struct {
	Version int               `json:"version"`
	Cell    string            `json:"cell"`
	Status  string            `json:"status"`
	Command string            `json:"command"`
	Inputs  map[string]string `json:"inputs"`
	Exit    int               `json:"exit"`
	Error   string            `json:"error"`
	Figure
	Metric  string   `json:"metric"`
	Exceeds *float64 `json:"exceeds"`
	Meaning string   `json:"meaning"`
	Optimal *bool    `json:"optimal"`
	Verdict string   `json:"verdict"`
	Shape   *Shape   `json:"shape"`
	Witness string   `json:"witness"`
}

// Text is the answer for people.
func (s *Sweep) Text() string {
	var p page
	var rows [][]string
	for _, c := range s.List {
		if s.ListAll || c.Error != "" {
			rows = append(rows, []string{c.Cell, c.Status, c.Inputs})
		}
		if c.Error != "" {
			rows = append(rows, []string{"", "", "  " + c.Error})
		}
	}
	p.table(rows)
	var counts []string
	for _, status := range []string{"done", "failed", "queued", "missing"} {
		if s.Counts[status] > 0 {
			counts = append(counts, fmt.Sprint(s.Counts[status], " ", status))
		}
	}
	p.heading(counted(int64(s.Cells), "cell"), ": ", strings.Join(counts, ", "))
	if s.Job != "" {
		p.line("Submitted ", counted(int64(s.Submitted), "cell"), " as Slurm job ", s.Job, ".")
	} else if s.Dir != "" {
		p.line("Computed ", counted(int64(s.Computed), "cell"), " now.")
	}
	if s.Dir != "" {
		p.line("results.csv and results.jsonl are in ", s.Dir)
	}
	p.notes(s.Head)
	return p.String()
}
