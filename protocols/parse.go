package protocols

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/document"
	"github.com/jamhunt/jamhunt/internal/format/formula"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

const (
	fileVersion = 1
	maxNamed    = 128
)

var fileKeys = []string{
	"version", "kind", "name", "params", "arrivals", "collision_detection", "state", "let", "send", "next", "shapes",
}

// feedbackNames is in the order of the formulas' inputs.
var feedbackNames = []string{"success1", "success2", "sent1", "sent2", "noise1", "noise2"}

// compiler turns a protocol file into a protocol.
type compiler struct {
	document.Fields
	scripted
	scope formula.Scope
}

// Parse compiles a protocol file, in YAML or JSON. Messages call it by filename, which also names
// a protocol that has no name. Parameters that are left out keep the file's values.
func Parse(filename string, content []byte, params Params) (game.Protocol, error) {
	root, err := document.Parse(filename, content)
	if err != nil {
		return nil, err
	}
	root.Version(fileVersion)
	if kind := root.Peek("kind"); kind.Present() && names.Fold(kind.Text()) != "protocol" {
		kind.Fail("this is a " + names.Clip(kind.Text()) + " file; a protocol file has the kind protocol, or none")
	}
	c := &compiler{scope: formula.Scope{}, Fields: root.Fields(fileKeys...)}
	c.readInfo(strings.TrimSuffix(filepath.Base(filename), filepath.Ext(filename)))
	defaults := Params{}
	for _, entry := range c.limited("params", maxNamed) {
		defaults[entry.Key] = document.As(entry.Value, number.Real)
	}
	if root.Err() != nil {
		return nil, root.Err()
	}
	c.params, err = defaults.overridden(params)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filename, err)
	}
	for _, step := range []func(){c.readVariables, c.readNamedValues, c.readSend, c.readNext} {
		step()
		if root.Err() != nil {
			return nil, root.Err()
		}
	}
	c.readings = root.Readings()
	c.source, err = document.Text(filename, content)
	return c.fastest(), err
}

// Warnings tells how Parse read each part of a protocol's file whose writer may have meant something
// else, such as !a * b, with the line and the way to write either reading. Other protocols have none.
func Warnings(p game.Protocol) (warnings []game.Warning) {
	if parsed, ok := p.(interface{ ambiguousReadings() []string }); ok {
		for _, reading := range parsed.ambiguousReadings() {
			warnings = append(warnings, game.Warning{Kind: game.AmbiguousReading, Text: reading})
		}
	}
	return warnings
}

// noteReadings notes what is ambiguous in a formula that has compiled.
func noteReadings(v document.Value) {
	if v.Present() && v.Err() == nil {
		for _, reading := range formula.Readings(v.Text()) {
			v.Note(reading)
		}
	}
}

func (c *compiler) limited(key string, most int) []document.Entry {
	entries := c.Get(key).Entries()
	if len(entries) > most {
		entries[most].Fail(fmt.Sprintf("%s has %d entries, and the limit is %d", key, len(entries), most))
		return nil
	}
	return entries
}

func (c *compiler) readInfo(fallbackName string) {
	verbatim := func(text string) (string, error) { return strings.TrimSpace(text), nil }
	shapes := c.Get("shapes").Fields("time", "energy")
	c.info = game.Info{
		Name:               cmp.Or(document.Or(c.Get("name"), verbatim, ""), fallbackName, "protocol"),
		BatchOnly:          document.Or(c.Get("arrivals"), game.ParseArrivals, game.Free) == game.Batch,
		CollisionDetection: c.Get("collision_detection").Bool(),
		TimeShape:          document.Or(shapes.Get("time"), formula.Shape, ""),
		EnergyShape:        document.Or(shapes.Get("energy"), formula.Shape, ""),
	}
	noteReadings(shapes.Get("time"))
	noteReadings(shapes.Get("energy"))
}

func (c *compiler) declare(entry document.Entry, value *formula.Formula) {
	entry.Check(formula.CheckName(entry.Key))
	if c.scope[entry.Key] != nil || slices.Contains(feedbackNames, strings.ToLower(entry.Key)) {
		entry.Fail("this name is in use already; choose another")
	}
	c.scope[entry.Key] = value
}

// compile records an error and returns the formula 0 for a bad text, so that reading can go on.
func (c *compiler) compile(v document.Value) *formula.Formula {
	parse := func(text string) (*formula.Formula, error) { return formula.Parse(text, c.scope) }
	f := document.As(v, parse)
	noteReadings(v)
	return cmp.Or(f, formula.Constant(0))
}

func (c *compiler) readVariables() {
	for _, entry := range c.Get("params").Entries() {
		c.declare(entry, formula.Constant(c.params[entry.Key]))
	}
	variables := c.limited("state", maxVariables)
	var first formula.WideInputs
	for i, entry := range variables {
		first[i] = c.firstValue(entry)
		c.info.Variables = append(c.info.Variables, entry.Key)
	}
	for i, entry := range variables {
		c.declare(entry, formula.Input(i))
		c.next = append(c.next, formula.Input(i))
	}
	c.start = c.pack(&first)
	for i, entry := range variables {
		if math.IsNaN(c.start[i]) {
			entry.Fail("the first value " + faultOf(c.start[i]).String())
		}
	}
	for i, name := range feedbackNames {
		c.scope[name] = formula.Input(successInput + i)
	}
}

// firstValue reads a number, or a formula in the parameters.
func (c *compiler) firstValue(entry document.Entry) formula.Wide {
	text := entry.Text()
	plain, err := number.Extended(text)
	value := formula.Widen(plain)
	switch {
	case err == nil && formula.SpellOut(text) == text:
	case err != nil && strings.Contains(text, ",") && !strings.Contains(text, "("):
		entry.Check(err) // a number with a comma, and no call
	default:
		value = c.compile(entry.Value).EvalWide(&formula.WideInputs{})
	}
	if math.IsNaN(value.Mantissa) && !value.Lost {
		entry.Fail("the first value is NaN; give a number")
	}
	return value
}

// readNamedValues compiles each named value once those that it uses are done, whatever their order.
func (c *compiler) readNamedValues() {
	waiting := c.limited("let", maxNamed)
	for _, entry := range waiting {
		c.declare(entry, formula.Input(unresolvedInput))
	}
	for len(waiting) > 0 && waiting[0].Err() == nil {
		before := len(waiting)
		waiting = slices.DeleteFunc(waiting, func(entry document.Entry) bool {
			f := c.compile(entry.Value)
			if f.Reads(unresolvedInput) {
				return false
			}
			c.scope[entry.Key] = f
			return true
		})
		if len(waiting) == before {
			waiting[0].Fail("this value depends on itself, or on one that does; " +
				"only state variables carry over from slot to slot")
		}
	}
}

func (c *compiler) readSend() {
	list := c.Get("send").List()
	c.info.Channels = len(list)
	if len(list) != 1 && len(list) != 2 {
		c.Get("send").Fail(fmt.Sprintf("give one formula for each of 1 or 2 channels, not %d; "+
			"put a formula with a comma in double quotes", len(list)))
		return
	}
	for ch, v := range list {
		if ch == 1 && splitNumber(list[0], v) {
			v.Fail("this could be a decimal comma; write 0.5 for a half, or a space after the comma for two channels")
		}
		f := c.compile(v)
		for i, name := range feedbackNames {
			if f.Reads(successInput + i) {
				v.Fail("a node sends before it learns " + name + "; keep it in a state variable through next")
			}
		}
		c.send = append(c.send, f)
		c.info.Formulas[ch] = names.Clip(v.Text())
	}
}

// splitNumber reports whether YAML has made two values of something like 0,5.
func splitNumber(first, second document.Value) bool {
	if !first.Present() || !second.Present() {
		return false
	}
	line, column := first.Position()
	nextLine, nextColumn := second.Position()
	if _, err := strconv.Atoi(first.Text()); err != nil {
		return false
	}
	adjacent := line == nextLine && nextColumn == column+len(first.Text())+1
	return adjacent && strings.IndexAny(second.Text(), "0123456789") == 0 && !strings.Contains(second.Text(), ".")
}

func (c *compiler) readNext() {
	variables := formula.Scope{}
	for i, name := range c.info.Variables {
		variables[name] = formula.Input(i)
	}
	seen := map[string]bool{}
	for _, entry := range c.Get("next").Entries() {
		name, err := variables.Resolve(entry.Key)
		if err != nil {
			entry.Check(fmt.Errorf("next can only set what state declares: %w", err))
			return
		}
		if seen[name] {
			entry.Fail("the variable " + name + " is set twice; keep one")
		}
		seen[name] = true
		f := c.compile(entry.Value)
		c.next[slices.Index(c.info.Variables, name)] = f
		c.noteFeedback(entry, f)
	}
}

// noteFeedback refuses feedback that the protocol cannot have, and notes whether its own sends matter.
func (c *compiler) noteFeedback(entry document.Entry, f *formula.Formula) {
	for i, heard := range feedbackNames {
		input := successInput + i
		channel := i % 2
		switch {
		case !f.Reads(input):
		case channel >= c.info.Channels:
			entry.Fail("it reads " + heard + ", but send has only one channel")
		case input >= noiseInput && !c.info.CollisionDetection:
			entry.Fail("it reads " + heard + ", which needs collision_detection: true")
		case input >= sentInput && input < noiseInput:
			c.info.OwnSends = true
		}
	}
}
