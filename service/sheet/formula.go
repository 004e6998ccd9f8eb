package sheet

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// formulaSigns start a formula.
	formulaSigns = "=+-@\uFF1D\uFF0B\uFF0D\uFF20"
	// cellBreaks start a cell in a spreadsheet that does not split on commas, and so does not see the quotes either.
	cellBreaks = ";|\t\n\r"
)

// formulaStarts returns each place where a spreadsheet could begin a cell and find a formula, in order.
// It looks past apostrophes, so that a text has the same places before it is guarded and after.
func formulaStarts(text string) []int {
	var starts []int
	// These say what the text from i on has, before its first ordinary character.
	var hasSign, hasControl bool
	for i := len(text); i > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:i])
		if hasSign && strings.ContainsRune(cellBreaks, r) {
			starts = append(starts, i)
		}
		i -= size
		switch {
		case r == '\t' || r == '\r' || r == '\n':
			hasControl = true
		case r == '\'' || r == '"' || unicode.IsSpace(r):
		default:
			hasSign, hasControl = strings.ContainsRune(formulaSigns, r), false
		}
	}
	if hasSign || hasControl {
		starts = append(starts, 0)
	}
	slices.Reverse(starts)
	return starts
}

// guard keeps a cell text in a spreadsheet, with an apostrophe wherever a formula could start.
func guard(text string) string {
	var guarded strings.Builder
	done := 0
	for _, start := range formulaStarts(text) {
		guarded.WriteString(text[done:start] + "'")
		done = start
	}
	return guarded.String() + text[done:]
}

// unguard undoes guard.
func unguard(text string) string {
	if !strings.Contains(text, "'") {
		return text
	}
	var plain strings.Builder
	done := 0
	for _, start := range formulaStarts(text) {
		if text[start] == '\'' {
			plain.WriteString(text[done:start])
			done = start + 1
		}
	}
	return plain.String() + text[done:]
}
