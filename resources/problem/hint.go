package problem

import (
	"fmt"

	"github.com/agnivade/levenshtein"
)

const longestEcho = 80

// Hint names the valid word nearest to a wrong one, as the end of a sentence.
func Hint(wrong string, valid []string) string {
	wrong = Clip(wrong)
	best, shortest := "", 0
	for _, word := range valid {
		if distance := levenshtein.ComputeDistance(wrong, word); best == "" || distance < shortest {
			best, shortest = word, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; the nearest valid one is %q", best)
}

// Resembles reports whether a word is at most two slips of the keyboard from a valid one.
func Resembles(wrong, valid string) bool { return levenshtein.ComputeDistance(Clip(wrong), valid) <= 2 }

// Clip shortens a caller's text, so that an error can quote it.
func Clip(text string) string {
	if runes := []rune(text); len(runes) > longestEcho {
		return string(runes[:longestEcho]) + "…"
	}
	return text
}
