package text

import (
	"fmt"
	"strconv"

	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

// Title names a setting's protocol and scenario in a line.
func Title(s files.Setting) string {
	title := fmt.Sprintf("%s, n = %d, d = %d, %s arrivals", Protocol(s.Protocol, s.Params), s.N, s.D, s.Arrivals)
	if s.Interference > 0 {
		title += ", " + counted(s.Interference, "interference node")
	}
	if s.Horizon > 0 {
		title += ", horizon " + count(s.Horizon)
	}
	return title
}

// Protocol names a protocol with its parameters.
func Protocol(name string, params map[string]float64) string {
	if len(params) == 0 {
		return name
	}
	return name + " (" + number.Named(params) + ")"
}

// Objective names what a setting measures.
func Objective(s files.Setting) string {
	if s.Exceeds != nil {
		return fmt.Sprintf("P(%s > %s)", s.Metric, number.Short(*s.Exceeds, 7))
	}
	return "mean " + s.Metric
}

func count(n int64) string { return strconv.FormatInt(n, 10) }

func counted(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count(n) + " " + noun + "s"
}

func rangeText(from, to int64) string {
	if from == to {
		return count(from)
	}
	return fmt.Sprintf("%d-%d", from, to)
}

func percent(share float64, digits int) string { return number.Short(100*share, digits) + "%" }
