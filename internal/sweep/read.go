package sweep

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
	"github.com/jamhunt/jamhunt/internal/study/lowerbound"
	"github.com/jamhunt/jamhunt/strategies"
)

// evaluate reads a number, or a formula in the numbers that the cell has so far.
func (c *Cell) evaluate(v document.Value) float64 {
	return document.As(v, func(text string) (float64, error) {
		x, err := number.Real(text)
		if err == nil || strings.Contains(text, ",") && !strings.Contains(text, "(") {
			return x, err
		}
		values := map[string]float64{}
		for name, input := range c.Inputs {
			if x, err := number.Real(input); err == nil {
				values[strings.TrimPrefix(name, paramPrefix)] = x
			}
		}
		if x, err = formula.Evaluate(text, values); err == nil {
			_, err = number.Real(number.Text(x))
		}
		return x, err
	})
}

func readReal(v document.Value, cell *Cell) string { return number.Text(cell.evaluate(v)) }

func readCount(least int64) func(document.Value, *Cell) string {
	return func(v document.Value, cell *Cell) string {
		text := v.Text()
		_, notNumber := number.Real(text)
		if notNumber != nil {
			// A formula's last digits are rounding, and must not turn a count into a fraction.
			text = number.Text(number.Round(cell.evaluate(v), 15))
		}
		n, err := number.Count(text, least)
		if err != nil && notNumber != nil {
			err = fmt.Errorf("%w, for %s; floor() or ceil() make a formula whole", err, cell)
		}
		v.Check(err)
		return fmt.Sprint(n)
	}
}

func readName[T fmt.Stringer](parse func(string) (T, error)) func(document.Value, *Cell) string {
	return func(v document.Value, _ *Cell) string { return document.As(v, parse).String() }
}

func readConstruction(v document.Value, _ *Cell) string { return document.As(v, lowerbound.Find).Name }

func readProtocol(v document.Value, cell *Cell) string {
	setting := files.Setting{N: 1}
	if v.Check(setting.UseProtocol(v.Text(), v.File())); v.Err() == nil {
		_, _, err := setting.Resolve()
		v.Check(err)
	}
	if setting.ProtocolPath() != "" {
		cell.Files["protocol"] = File{filepath.Base(setting.ProtocolPath()), setting.Source}
	}
	return setting.Protocol
}

func readStrategy(v document.Value, cell *Cell) string {
	name, text := "inline", v
	if !v.IsMap() {
		spec := strings.TrimSpace(v.Text())
		builtin, settings, hasSettings := strings.Cut(spec, ":")
		var known []string
		for _, b := range strategies.Builtins() {
			known = append(known, b.Name)
		}
		i, err := names.Find("strategy", builtin, known)
		if err == nil || !files.IsPath(spec) {
			if v.Check(err); hasSettings {
				return known[i] + ":" + settings
			}
			return known[i]
		}
		if text, err = document.Load(files.Beside(v.File(), spec)); err != nil {
			v.Check(err)
			return ""
		}
		name = filepath.Base(spec)
	}
	// Of a witness only the strategy is taken, so that the plan alone says what is played.
	eve, _, err := files.DecodeStrategy(text)
	if v.Check(err); err != nil {
		return ""
	}
	encoded, _ := files.EncodeStrategy(eve) // it came from a file
	data, _ := files.JSON(encoded, "")
	cell.Files["strategy"] = File{"strategy.json", string(data)}
	if v.IsMap() {
		name += "-" + digest(string(data))[:6]
	}
	return name
}
