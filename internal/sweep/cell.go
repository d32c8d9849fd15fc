package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Cell is one command of a sweep. It holds all that its result depends on.
type Cell struct {
	Command string            `json:"command"`
	Inputs  map[string]string `json:"inputs"`
	// Files holds the content of the inputs that are files.
	Files map[string]File `json:"files,omitempty"`
}

// File is an input as it was when the plan was read.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:10])
}

// Key names the cell by its inputs. Stored sweeps depend on it, so it must never change.
func (c Cell) Key() string {
	data, _ := json.Marshal(c) // strings always encode, and maps do so in the order of their keys
	return digest(string(data))
}

// inputNames lists the inputs of some cells, in the order of a plan's keys.
func inputNames(cells ...Cell) (ordered []string) {
	all := map[string]bool{}
	for _, c := range cells {
		for name := range c.Inputs {
			all[name] = true
		}
	}
	sorted := slices.Sorted(maps.Keys(all))
	for _, k := range keys {
		for _, name := range sorted {
			if name == k.name || k.name == "params" && strings.HasPrefix(name, paramPrefix) {
				ordered = append(ordered, name)
			}
		}
	}
	return ordered
}

func (c Cell) String() string {
	words := []string{c.Command}
	for _, name := range inputNames(c) {
		words = append(words, strings.TrimPrefix(name, paramPrefix)+"="+c.Inputs[name])
	}
	return strings.Join(words, " ")
}

func (c Cell) makesWitness() bool { return c.Command == "hunt" || c.Command == "solve" }

// arguments is the cell's command line, given the paths of its files.
func (c Cell) arguments(paths map[string]string) []string {
	args := []string{c.Command, "--json"}
	for _, name := range inputNames(c) {
		value := c.Inputs[name]
		if path, isFile := paths[name]; isFile {
			value = path
		}
		switch param, isParam := strings.CutPrefix(name, paramPrefix); {
		case isParam:
			args = append(args, "--param="+param+"="+value)
		case name == "construction":
			args = append(args, value)
		case len(name) == 1:
			args = append(args, "-"+name, value)
		default:
			args = append(args, "--"+name+"="+value)
		}
	}
	return args
}
