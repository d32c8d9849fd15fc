package promise_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// hiddenCommands are in no help text. Slurm jobs that are already queued call sweep-task.
var hiddenCommands = []string{"jamhunt sweep-task"}

const (
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	// unheardOf is near no real name, so the error for it lists them all, the hidden ones too.
	unheardOf = "zzzzzzzzzzzz"
)

var (
	longFlag       = regexp.MustCompile(`--[a-z][a-z0-9-]*`)
	completionWord = regexp.MustCompile(`(?m)^[a-z][a-z0-9-]*`)
	flagPair       = regexp.MustCompile(`(?m)^ +(-\w), (--[a-z0-9-]+)`)
)

// commandsAndFlags walks the tree of commands. Each probe asks for help, so no command does its work.
func commandsAndFlags(*testing.T) surface {
	offered := surface{}
	promised := released("commands.txt").sorted()
	waiting := append([]string{"jamhunt"}, hiddenCommands...)
	for len(waiting) > 0 {
		command := waiting[0]
		waiting = waiting[1:]
		help := run(command, "--help").stdout
		if !isHelpFor(command, help) {
			continue
		}
		offered.add(command)
		offered.addFlags(command, help, promised)
		waiting = append(waiting, completions(command)...)
	}
	return offered
}

// isHelpFor tells a command's own help from its parent's, which an unknown command gets.
func isHelpFor(command, help string) bool {
	return regexp.MustCompile(`Usage:\s+` + regexp.QuoteMeta(command) + `\s`).MatchString(help)
}

// completions extends a command by each word that a shell would offer next.
func completions(command string) []string {
	args := append([]string{"__complete"}, strings.Fields(command)[1:]...)
	var longer []string
	for _, word := range completionWord.FindAllString(runArgs(append(args, "")).stdout, -1) {
		longer = append(longer, command+" "+word)
	}
	return longer
}

func (s surface) addFlags(command, help string, promised []string) {
	for _, pair := range flagPair.FindAllStringSubmatch(help, -1) {
		s.add(command, pair[1], "is", pair[2])
	}
	refusal := run(command, "--help", "--"+unheardOf)
	// A group of commands lets any flag pass, so only its help can tell which it has.
	takesAnyFlag := refusal.status == 0
	for _, flag := range candidateFlags(help + refusal.stderr + linesAbout(command, promised)) {
		reply := run(command, "--help", flag)
		switch {
		case strings.Contains(reply.stderr, "needs an argument"):
			s.add(command, flag, "VALUE")
		case reply.status == 0 && (!takesAnyFlag || listsFlag(help, flag)):
			s.add(command, flag)
		}
	}
}

func listsFlag(help, flag string) bool {
	return regexp.MustCompile(`(?m)^ +(-\w, )?` + flag + `[ ,]`).MatchString(help)
}

func linesAbout(command string, lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		if strings.HasPrefix(line, command+" -") {
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

// candidateFlags is every long flag that a text mentions, and every short flag that there could be.
func candidateFlags(text string) []string {
	flags := longFlag.FindAllString(text, -1)
	for _, letter := range letters {
		flags = append(flags, "-"+string(letter))
	}
	slices.Sort(flags)
	return slices.Compact(flags)
}
