package strategies

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/names"
	"github.com/jamhunt/jamhunt/internal/format/number"
)

var (
	operators      = []string{"<", "<=", "==", ">=", ">"}
	conditionParts = regexp.MustCompile(`^([^<>=!%]+)(?:%([^<>=!%]+))?(<=|>=|==|<|>)([^<>=]+)$`)
	factorParts    = regexp.MustCompile(`^\s*([*/])\s*([^\s*/^]+)\s*(?:\^\s*([^\s*/^]+)\s*)?`)
	spreadParts    = regexp.MustCompile(`^(?i)\s*spread\s+until\s+(\S+)\s+keep\s+(\S+)\s*$`)
	errCondition   = errors.New(`write features joined by * and /, then <, <=, ==, >= or >, then a number, as in "budget / active > 4"`)
)

// ParseCondition is the inverse of Condition.String.
func ParseCondition(text string) (Condition, error) {
	c, err := parseCondition(text)
	if err == nil {
		err = c.validate()
	}
	if err != nil {
		return Condition{}, fmt.Errorf("condition %q: %w", names.Clip(text), err)
	}
	return c, nil
}

func parseCondition(text string) (c Condition, err error) {
	if parts := spreadParts.FindStringSubmatch(text); parts != nil {
		until, untilErr := number.Count(parts[1], 1)
		keep, keepErr := number.Count(parts[2], 0)
		return Condition{Until: until, Value: float64(keep)}, cmp.Or(untilErr, keepErr)
	}
	parts := conditionParts.FindStringSubmatch(text)
	if parts == nil {
		return c, errCondition
	}
	c.Is = Comparison(slices.Index(operators, parts[3]))
	if c.Value, err = number.Real(parts[4]); err != nil {
		return c, err
	}
	if parts[2] != "" {
		if c.Modulo, err = number.Count(parts[2], 1); err != nil {
			return c, err
		}
	}
	if names.Fold(parts[1]) == "coin" {
		return c, nil
	}
	for rest := "*" + parts[1]; rest != ""; {
		piece := factorParts.FindStringSubmatch(rest)
		if piece == nil {
			return c, errCondition
		}
		rest = rest[len(piece[0]):]
		factor := Factor{Power: 1}
		if factor.Feature, err = game.ParseFeature(piece[2]); err != nil {
			return c, err
		}
		if piece[3] != "" {
			if factor.Power, err = number.Real(piece[3]); err != nil {
				return c, err
			}
		}
		if piece[1] == "/" {
			factor.Power = -factor.Power
		}
		c.Factors = append(c.Factors, factor)
	}
	return c, nil
}

// String writes the condition as strategy files hold it.
func (c Condition) String() string {
	if c.Until > 0 {
		return fmt.Sprintf("spread until %d keep %s", c.Until, number.Text(c.Value))
	}
	var text strings.Builder
	if len(c.Factors) == 0 {
		text.WriteString("coin")
	}
	for i, f := range c.Factors {
		power := f.Power
		if i > 0 {
			joint := " * "
			if power < 0 {
				joint = " / "
			}
			text.WriteString(joint)
			power = math.Abs(power)
		}
		text.WriteString(f.Feature.String())
		if power != 1 {
			text.WriteString("^" + number.Text(power))
		}
	}
	if c.Modulo > 0 {
		fmt.Fprintf(&text, " %% %d", c.Modulo)
	}
	operator := "?"
	if c.Is >= Below && c.Is <= Above {
		operator = operators[c.Is]
	}
	return text.String() + " " + operator + " " + number.Text(c.Value)
}
