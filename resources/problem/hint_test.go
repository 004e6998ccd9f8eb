package problem

import (
	"strings"
	"testing"
)

func TestAHintNamesTheNearestValidWord(t *testing.T) {
	for _, c := range []struct {
		story, wrong string
		valid        []string
		want         string
	}{
		{"a letter is missing", "weekl", []string{"daily", "weekly", "yearly"}, `; the nearest valid one is "weekly"`},
		{"the first of two that are as near", "bat", []string{"cat", "hat"}, `; the nearest valid one is "cat"`},
		{"nothing is valid", "bat", nil, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			got := Hint(c.wrong, c.valid)
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestAnErrorQuotesAtMost80Characters(t *testing.T) {
	eighty := strings.Repeat("é", 80)
	for _, c := range []struct{ story, text, want string }{
		{"eighty are kept", eighty, eighty},
		{"one more is cut", eighty + "é", eighty + "…"},
	} {
		t.Run(c.story, func(t *testing.T) {
			got := Clip(c.text)
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}
