package table

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/render/text"
)

// resultColumns follow the inputs. Users' scripts may count them, so new ones go at the end.
var resultColumns = []string{
	"value", "method", "stderr", "low", "high", "runs", "unfinished", "truncated",
	"optimal", "verdict", "ratio", "witness", "error", "heavy_tail", "cut_off_by", "warnings", "release",
	"estimator", "replications", "effective_replications", "games", "unreliable", "guaranteed",
}

// Sweep writes a sweep's table row by row.
type Sweep struct {
	table  *csv.Writer
	inputs []string
}

// StartSweep writes the header, with a column for each of the inputs.
func StartSweep(w io.Writer, inputs []string) (Sweep, error) {
	header := []string{"cell", "status", "command"}
	for _, name := range inputs {
		if slices.Contains(resultColumns, name) {
			name = "plan." + name
		}
		header = append(header, name)
	}
	s := Sweep{csv.NewWriter(w), inputs}
	return s, s.table.Write(append(header, resultColumns...))
}

// Add writes a cell's row.
func (s Sweep) Add(r answer.SweepRow) error {
	row := []string{r.Cell, r.Status, r.Command}
	for _, name := range s.inputs {
		row = append(row, asText(r.Inputs[name]))
	}
	results := resultsOf(r)
	for _, name := range resultColumns {
		row = append(row, results[name])
	}
	return s.table.Write(row)
}

// Finish writes what is still buffered.
func (s Sweep) Finish() error { return flush(s.table) }

// resultsOf gives the columns that have something to say.
func resultsOf(r answer.SweepRow) map[string]string {
	results := map[string]string{"error": asText(r.Error), "release": asText(r.Release)}
	if r.Value == nil {
		return results
	}
	results["value"] = number.Text(*r.Value)
	results["method"] = r.Method
	results["unfinished"] = number.Text(r.Unfinished)
	results["truncated"] = strconv.FormatBool(r.Truncated)
	results["heavy_tail"] = strconv.FormatBool(r.HeavyTail)
	results["cut_off_by"] = strings.Join(r.CutOffBy, " ")
	results["warnings"] = warningKinds(r.Figure)
	results["verdict"] = r.Verdict
	results["witness"] = r.Witness
	if r.Interval != nil && r.StdErr != nil {
		results["stderr"] = number.Text(*r.StdErr)
		results["low"] = number.Text(r.Interval[0])
		results["high"] = number.Text(r.Interval[1])
	}
	if r.Runs > 0 {
		results["runs"] = count(r.Runs)
	}
	results["estimator"] = r.WithEstimator(r.Exceeds != nil).Estimator
	weights := r.Typed().Weights
	if weights.Weighted {
		results["replications"] = count(weights.Replications)
		results["effective_replications"] = number.Text(weights.Effective)
		results["games"] = count(weights.Games)
		results["unreliable"] = strconv.FormatBool(weights.Unreliable)
	}
	if r.Claim.Guaranteed != nil {
		results["guaranteed"] = strconv.FormatBool(*r.Claim.Guaranteed)
	}
	if r.Optimal != nil {
		results["optimal"] = strconv.FormatBool(*r.Optimal)
	}
	if r.Shape != nil {
		results["ratio"] = number.Text(r.Shape.Ratio)
	}
	return results
}

func warningKinds(f answer.Figure) string {
	var kinds []string
	for _, kind := range f.Typed().WarningKinds() {
		kinds = append(kinds, string(kind))
	}
	return strings.Join(kinds, " ")
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	name = strings.TrimSpace(text.Printable(name))
	_, err := number.Decimal(name)
	if err != nil && strings.IndexAny(name, "=+-@") == 0 {
		return "'" + name
	}
	return name
}
