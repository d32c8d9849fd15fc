// Package sweep runs a command over a grid, here or on Slurm, and keeps each cell's result under a
// key of its inputs. docs/sweeps.md describes the plan and the folder.
package sweep

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const (
	planVersion = 1
	maxCells    = 100_000
	paramPrefix = "param."
)

var commands = []string{"simulate", "exact", "solve", "hunt", "lowerbound"}

// key is something that a plan can vary. Each stands for the flag of its name.
type key struct {
	name string
	// commands names those that take it, or is empty for all but lowerbound.
	commands string
	// read turns a value of the plan into a flag's text. It may use the numbers chosen so far.
	read func(v document.Value, cell *Cell) string
}

const everyCommand = "simulate exact solve hunt lowerbound"

// keys is in the order in which values are chosen, so a formula can use those before it.
var keys = []key{
	{"construction", "lowerbound", readConstruction},
	{"protocol", everyCommand, readProtocol},
	{"params", everyCommand, readReal},
	{"n", everyCommand, readCount(1)},
	{"t", "lowerbound", readCount(1)},
	{"d", everyCommand, readCount(0)},
	{"arrivals", "", readName(game.ParseArrivals)},
	{"interference", "", readCount(0)},
	{"horizon", "", readCount(1)},
	{"metric", "", readName(game.ParseMetric)},
	{"exceeds", "", readReal},
	{"strategy", "simulate exact", readStrategy},
	{"method", "hunt", func(v document.Value, _ *Cell) string {
		methods := []string{"auto", "search", "solve"}
		return methods[v.Choice("method", methods...)]
	}},
	{"effort", "hunt", readReal},
	{"constant", "hunt lowerbound", readReal},
	{"shape", "hunt", func(v document.Value, _ *Cell) string { return document.As(v, formula.Shape) }},
	{"beta", "hunt", readReal},
	{"prune", "exact", readReal},
	{"max-memory", "exact solve hunt", func(v document.Value, _ *Cell) string { return strings.TrimSpace(v.Text()) }},
	{"runs", "simulate hunt lowerbound", readCount(1)},
	{"seed", "simulate hunt lowerbound", func(v document.Value, _ *Cell) string { return fmt.Sprint(document.As(v, number.Seed)) }},
}

// axis is a key with its values in one plan.
type axis struct {
	key
	values document.Value
}

// Load reads a plan, and lists its cells without repeats.
func Load(path string) ([]Cell, error) {
	root, err := document.Load(path)
	if err != nil {
		return nil, err
	}
	root.Version(planVersion)
	if kind := root.Peek("kind"); kind.Present() {
		kind.Choice("kind", files.KindSweep)
	}
	known := []string{"version", "kind", "command"}
	for _, k := range keys {
		known = append(known, k.name)
	}
	fields := root.Fields(known...)
	command := commands[fields.Get("command").Choice("command", commands...)]
	cells := []Cell{{Command: command, Inputs: map[string]string{}, Files: map[string]File{}}}
	for _, a := range axesOf(fields, command) {
		if cells = a.cross(cells); root.Err() != nil {
			break
		}
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(cells, func(c Cell) bool {
		repeated := seen[c.Key()]
		seen[c.Key()] = true
		return repeated
	}), root.Err()
}

func axesOf(fields document.Fields, command string) (axes []axis) {
	for _, k := range keys {
		v := fields.Get(k.name)
		switch takes := strings.Contains(k.commands, command) || k.commands == "" && command != "lowerbound"; {
		case !v.Present() && (k.name != "construction" || !takes):
		case !takes:
			v.Fail(command + " does not take this; remove it")
		case k.name == "params":
			entries := v.Entries()
			slices.SortFunc(entries, func(a, b document.Entry) int { return strings.Compare(a.Key, b.Key) })
			for _, entry := range entries {
				entry.Check(formula.CheckName(entry.Key))
				axes = append(axes, axis{key{name: paramPrefix + entry.Key, read: k.read}, entry.Value})
			}
		default:
			axes = append(axes, axis{k, v})
		}
	}
	return axes
}

// cross gives each cell each of the axis's values.
func (a axis) cross(cells []Cell) (crossed []Cell) {
	entries := a.values.List()
	if len(entries) == 0 {
		a.values.Fail("a value is missing; give one, a list, or a range")
	}
	for _, cell := range cells {
		for _, entry := range entries {
			for _, v := range expand(entry, &cell, a.name) {
				next := Cell{cell.Command, maps.Clone(cell.Inputs), maps.Clone(cell.Files)}
				next.Inputs[a.name] = a.read(v, &next)
				if crossed = append(crossed, next); len(crossed) > maxCells {
					entry.Fail(fmt.Sprintf("the grid has more than %d cells, which is the limit; split the plan", maxCells))
				}
				if entry.Err() != nil {
					return nil
				}
			}
		}
	}
	return crossed
}

// expand lists the values of a range, or else returns the one value.
func expand(v document.Value, cell *Cell, name string) (values []document.Value) {
	if !v.IsMap() || name == "strategy" {
		return []document.Value{v}
	}
	f := v.Fields("from", "to", "times", "step")
	from, to := cell.evaluate(f.Get("from")), cell.evaluate(f.Get("to"))
	times, step := document.Or(f.Get("times"), number.Positive, 1), document.Or(f.Get("step"), number.Positive, 0)
	if (times > 1 && from > 0) == (step > 0) || times < 1 || times > 1 && step > 0 || from > to {
		v.Fail("a range needs from <= to, and either step, or times above 1 and from above 0")
	}
	whole := slices.Contains([]string{"n", "t", "d", "interference", "horizon", "runs"}, name) && times > 1
	for i := 0.0; v.Err() == nil && len(values) <= maxCells; i++ {
		x := number.Round(from*math.Pow(times, i)+i*step, 15)
		if x > to+1e-12*math.Abs(to) {
			break
		}
		if whole {
			x = math.Round(x)
		}
		values = append(values, v.Holding(number.Text(x)))
	}
	return values
}
