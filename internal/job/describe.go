package job

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/bounds"
	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/core/policy"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/format/shell"
	"github.com/jamhunt/jamhunt/strategies"
)

// DescribeStrategy puts a strategy into an answer, as data and in words.
func DescribeStrategy(g *answer.Game, eve game.Strategy) (err error) {
	g.Words = wordsIn(g.Setting, eve)
	// A solver's table can run to megabytes, and belongs in a witness.
	if _, isTable := eve.(*policy.Policy); !isTable {
		g.Strategy, err = files.EncodeStrategy(eve)
	}
	return err
}

// wordsIn tells a strategy in words that promise no more nodes or jams than the game has.
func wordsIn(s files.Setting, eve game.Strategy) []string {
	rules, isList := eve.(*strategies.Rules)
	if !isList {
		return strings.Split(fmt.Sprint(eve), "\n")
	}
	told := strategies.Rules{Injections: slices.Clone(rules.Injections), Jams: rules.Jams}
	for i, rule := range told.Injections {
		stock := s.Interference
		if rule.Kind == strategies.Normal {
			stock = s.N
		}
		if rule.Count > stock {
			told.Injections[i].Count = strategies.All
		}
	}
	words := strings.Split(told.String(), "\n")
	if s.D == 0 && len(rules.Jams) > 0 {
		words = append(words, "(no jam happens, since d = 0)")
	}
	return words
}

// setShape compares a mean with a shape, or with that of the protocol's theorem if it is empty.
func setShape(g *answer.Game, p problem, shape bounds.Shape) {
	if g.Value == nil || p.objective.Tail {
		return
	}
	shape = cmp.Or(shape, bounds.ShapeOf(p.scenario.Protocol, p.objective.Metric))
	value, err := shape.At(p.scenario.N, p.scenario.D)
	if err != nil {
		g.Notes = append(g.Notes, "no ratio is given, because "+err.Error())
		return
	}
	g.Shape = &answer.Shape{Formula: string(shape), Value: value, Ratio: *g.Value / value}
}

// replayCommand is the command line that gives an answer's figure again.
func replayCommand(g *answer.Game) (string, error) {
	command := "simulate"
	if g.Method == files.Exact {
		command = "exact"
	}
	switch {
	case strings.HasPrefix(g.Witness, "-"):
		return shell.ForUser("jamhunt", command, "./"+g.Witness), nil
	case g.Witness != "":
		return shell.ForUser("jamhunt", command, g.Witness), nil
	case g.Strategy == nil && g.Command == "solve":
		return "", nil
	case g.Strategy == nil:
		return shell.ForUser(append([]string{"jamhunt", "solve"}, g.Flags()...)...), nil
	}
	words := append([]string{"jamhunt", command}, g.Flags()...)
	if g.Runs > 0 {
		words = append(words, "--seed", strconv.FormatUint(*g.Seed, 10), "--runs", strconv.FormatInt(g.Runs, 10))
	}
	if g.Estimator == files.Rare {
		words = append(words, "--tail", files.Rare, "--effort", number.Text(g.Effort))
	}
	inline, err := files.JSON(g.Strategy, "")
	words = append(words, "--strategy", strings.TrimSpace(string(inline)))
	return shell.ForUser(words...), err
}
