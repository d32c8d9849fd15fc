package formula

import (
	"fmt"
	"slices"
	"strings"

	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser/lexer"
	"github.com/expr-lang/expr/parser/operator"
)

// The parser's tree keeps no brackets, so what its precedence decided is found among the tokens.

var (
	comparisonLevel = operator.Binary["=="].Precedence
	negationLevel   = operator.Unary["not"].Precedence
)

// tokens is a formula as the parser gets it.
type tokens struct {
	text []rune
	list []lexer.Token
}

func tokensOf(prepared string) tokens {
	list, _ := lexer.Lex(file.NewSource(prepared)) // Parse reports what is wrong
	return tokens{[]rune(prepared), list}
}

// Readings says how each part of a valid formula is read whose writer may have meant something else,
// and how to write that.
func Readings(text string) (readings []string) {
	t := tokensOf(prepare(text))
	for i, token := range t.list {
		if isNegation(token) {
			readings = append(readings, t.negationReadings(i)...)
		}
		if i == 0 || t.startsComparisons(i) {
			readings = append(readings, t.chainReadings(i)...)
		}
	}
	return readings
}

func isNegation(token lexer.Token) bool { return token.Is(lexer.Operator, "not", "!") }
func opens(token lexer.Token) bool      { return token.Is(lexer.Bracket, "(", "{") }

// level is the precedence of the token between two operands, and 0 for one that ends an expression.
func (t tokens) level(i int) (level int, isBetween bool) {
	token := t.list[i]
	if token.Is(lexer.Operator) && i > 0 {
		before := t.list[i-1]
		isSign := before.Is(lexer.Operator) || opens(before)
		return operator.Binary[token.Value].Precedence, !isSign
	}
	return 0, token.Is(lexer.EOF) || token.Is(lexer.Bracket) && !opens(token)
}

// end is the first token from start on, outside inner brackets, that binds no tighter than a level.
func (t tokens) end(start, level int) int {
	depth := 0
	for i := start; i < len(t.list); i++ {
		own, isBetween := t.level(i)
		switch {
		case depth == 0 && isBetween && own <= level:
			return i
		case opens(t.list[i]):
			depth++
		case t.list[i].Is(lexer.Bracket):
			depth--
		}
	}
	return len(t.list) - 1
}

// span is the text of the tokens from start to before end.
func (t tokens) span(start, end int) string {
	if start >= end {
		return ""
	}
	return strings.Join(strings.Fields(string(t.text[t.list[start].From:t.list[end-1].To])), " ")
}

func reading(written, read, other string) string {
	return fmt.Sprintf("%q is read as %s; write that to confirm it, or %s for the other reading", written, read, other)
}

// negating writes the negation at a token with its reach, up to before end, in brackets.
func (t tokens) negating(at, end int) string {
	if t.list[at].Value == "not" {
		return "not (" + t.span(at+1, end) + ")"
	}
	return "!(" + t.span(at+1, end) + ")"
}

// negationReadings: a negation takes a product, where C and Go take one factor, and Python a whole comparison.
func (t tokens) negationReadings(at int) (readings []string) {
	factorEnd := t.end(at+1, operator.Binary["^"].Precedence)
	productEnd := t.end(at+1, negationLevel)
	comparisonEnd := t.end(at+1, comparisonLevel-1)
	if factorEnd < productEnd {
		other := "(" + t.span(at, factorEnd) + ") " + t.span(factorEnd, productEnd)
		readings = append(readings, reading(t.span(at, productEnd), t.negating(at, productEnd), other))
	}
	if productEnd < comparisonEnd && t.list[at].Value == "not" {
		read := "(" + t.span(at, productEnd) + ") " + t.span(productEnd, comparisonEnd)
		readings = append(readings, reading(t.span(at, comparisonEnd), read, t.negating(at, comparisonEnd)))
	}
	return readings
}

// checkNegatedComparison refuses "not a < b", given the places of its two operators in the text.
func (t tokens) checkNegatedComparison(negation, comparison file.Location) error {
	at := slices.IndexFunc(t.list, func(token lexer.Token) bool { return token.Location == negation })
	operandEnd := t.end(at+1, negationLevel)
	if t.list[operandEnd].Location != comparison {
		return nil // a bracket closes in between
	}
	end := t.end(at+1, comparisonLevel-1)
	return fmt.Errorf("%q can be read in two ways; write %s or (%s) %s",
		t.span(at, end), t.negating(at, end), t.span(at, operandEnd), t.span(operandEnd, end))
}

// startsComparisons reports whether no comparison can reach a token from its left.
func (t tokens) startsComparisons(i int) bool {
	level, isBetween := t.level(i - 1)
	before := t.list[i-1]
	return opens(before) || isBetween && level < comparisonLevel && before.Is(lexer.Operator)
}

// chainReadings: < <= > >= chain as in Python, while == and != compare the truth value on their left.
// A chain that runs one way, as 0 < x <= 5 does, has only one sensible reading.
func (t tokens) chainReadings(start int) []string {
	end := t.end(start, comparisonLevel-1)
	operands := []string{t.span(start, t.end(start, comparisonLevel))}
	var signs []string
	for at := t.end(start, comparisonLevel); at < end; at = t.end(at+1, comparisonLevel) {
		signs = append(signs, t.list[at].Value)
		operands = append(operands, t.span(at+1, t.end(at+1, comparisonLevel)))
	}
	allSigns := strings.Join(signs, "")
	hasEquality := slices.Contains(signs, "==") || slices.Contains(signs, "!=")
	turns := strings.Contains(allSigns, "<") && strings.Contains(allSigns, ">")
	if len(signs) < 2 || !hasEquality && !turns {
		return nil
	}
	read := bracketed(operands, signs, func(i int) bool {
		return operator.IsComparison(signs[i-1]) && operator.IsComparison(signs[i])
	})
	other := bracketed(operands, signs, func(int) bool { return hasEquality })
	return []string{reading(t.span(start, end), read, other)}
}

// bracketed writes out a run of comparisons. Sign i either chains, or takes all before it as its left side.
func bracketed(operands, signs []string, chains func(i int) bool) string {
	text := operands[0]
	for i, sign := range signs {
		switch {
		case i == 0:
		case chains(i):
			text += " and " + operands[i]
		default:
			text = "(" + text + ")"
		}
		text += " " + sign + " " + operands[i+1]
	}
	return text
}
