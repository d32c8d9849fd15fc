package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/internal/job/input"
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
	for _, spec := range input.InPlans() {
		for _, name := range sorted {
			isParam := strings.HasPrefix(name, paramPrefix)
			if name == spec.PlanKey || isParam && spec.PlanKey == input.Param.PlanKey {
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

// attach adds a file that an input stands for.
func (c *Cell) attach(name string, file File) {
	if c.Files == nil {
		c.Files = map[string]File{}
	}
	c.Files[name] = file
}

// Shard returns every count-th cell, from the one with that index on.
func Shard(cells []Cell, index, count int) (shard []Cell) {
	for i := index; i < len(cells); i += count {
		shard = append(shard, cells[i])
	}
	return shard
}
