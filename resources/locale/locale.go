// Package locale says things to customers in their language, with its dates, money and plurals.
//
// A phrase is its English text, so code reads as the page does. The files in phrases/ hold the translations, and a test
// fails if one is missing. A phrase is a whole sentence or label, never a part that is joined to another.
package locale

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Phrase is an English text with names in braces, such as "It ends on {date}."
type Phrase string

// Locale is one language. A nil one is English as it is built in.
type Locale struct {
	tag     language.Tag
	phrases map[Phrase]wording
}

// English is for the dashboard, whose words no file changes.
var English *Locale

func (l *Locale) orEnglish() *Locale {
	if l == nil {
		return builtIn().locales[0]
	}
	return l
}

// Code returns the language's tag, such as "de".
func (l *Locale) Code() string { return l.orEnglish().tag.String() }

// IsEnglish reports whether the language is English, of any region.
func (l *Locale) IsEnglish() bool { return l.orEnglish().base().String() == "en" }

// Say returns a phrase with its names filled in. The values come in the order in which the English first has each name.
func (l *Locale) Say(phrase Phrase, values ...any) string {
	return fill(l.orEnglish().phrases[phrase].in(plural.Other, phrase), phrase, values)
}

// SayWith is Say with each value under its name, without the braces.
func (l *Locale) SayWith(phrase Phrase, named map[string]string) string {
	var values []any
	for _, name := range namesIn(string(phrase)) {
		values = append(values, named[strings.Trim(name, "{}")])
	}
	return l.Say(phrase, values...)
}

// Plural is Say for a phrase whose form goes by a number, such as "{count} orders". The number is its {count}, and takes no place among the values.
func (l *Locale) Plural(n int64, phrase Phrase, values ...any) string {
	l = l.orEnglish()
	if at := slices.Index(namesIn(string(phrase)), "{count}"); at >= 0 {
		values = slices.Insert(slices.Clone(values), min(at, len(values)), any(l.Number(n)))
	}
	// The rules look at the last seven digits at most, and the eighth keeps a large number from reading as a small one.
	digits := max(n, -n)
	if digits >= 10_000_000 {
		digits = 10_000_000 + digits%10_000_000
	}
	form := plural.Cardinal.MatchPlural(l.tag, int(digits), 0, 0, 0, 0)
	text := l.phrases[phrase].in(form, phrase)
	if only, isNumber := numberOf[form]; !strings.Contains(text, "{count}") && (!isNumber || n != only) {
		text = l.phrases[phrase].in(plural.Other, phrase) // Russian has the form "one" for 31 too, which must not read "every day".
	}
	return fill(text, phrase, values)
}

// Number returns a count with the language's separators.
func (l *Locale) Number(n int64) string { return message.NewPrinter(l.orEnglish().tag).Sprint(n) }

var namePattern = regexp.MustCompile(`\{[a-z_]+\}`)

// namesIn returns the names of a text with their braces, each once.
func namesIn(text string) (names []string) {
	for _, name := range namePattern.FindAllString(text, -1) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// fill goes over the text once, so braces in a value stay as they are.
func fill(text string, phrase Phrase, values []any) string {
	if len(values) == 0 {
		return text
	}
	names := namesIn(string(phrase))
	return namePattern.ReplaceAllStringFunc(text, func(name string) string {
		if at := slices.Index(names, name); at >= 0 && at < len(values) {
			return fmt.Sprint(values[at])
		}
		return name
	})
}
