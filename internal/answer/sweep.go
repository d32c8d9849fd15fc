package answer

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
	// Stopped holds the Slurm tasks that left cells undone.
	Stopped []SweepStop `json:"stopped,omitempty"`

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

// SweepStop is a Slurm task that ended early or cannot start.
type SweepStop struct {
	// Task is the id that Slurm's commands take, and State is Slurm's word, if it still has one.
	Task  string `json:"task"`
	State string `json:"state,omitempty"`
	Cause string `json:"cause"`
	Cure  string `json:"cure"`
	// Log is empty where the task wrote none.
	Log      string `json:"log,omitempty"`
	LastLine string `json:"last_line,omitempty"`
	// Cells holds the keys of the cells that it left.
	Cells []string `json:"cells"`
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
	Metric  string    `json:"metric"`
	Exceeds *float64  `json:"exceeds"`
	Meaning string    `json:"meaning"`
	Optimal *bool     `json:"optimal"`
	Verdict string    `json:"verdict"`
	Shape   *Shape    `json:"shape"`
	Witness string    `json:"witness"`
	Claim   Assurance `json:"claim"`

	Release       string `json:"release"`
	Revision      int    `json:"revision"`
	ShortOfMemory int64  `json:"short_of_memory"`
}
