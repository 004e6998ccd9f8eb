package locale

import (
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/bojanz/currency"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"rondo/resources/money"
	"rondo/resources/schedule"
)

// Money returns an amount in minor units as the language writes it: $1,132.49, or 1.132,49 €.
func (l *Locale) Money(amount int64, code string) string {
	value, err := currency.NewAmount(money.Plain(amount, code), code)
	if err != nil || l.Code() == "en" {
		return money.Format(amount, code)
	}
	return currency.NewFormatter(currency.NewLocale(l.Code())).Format(value)
}

var (
	months   = []Phrase{"January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December"}
	weekdays = []Phrase{"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"}
)

// Day returns a date in the zone that it has: "1 February 2027". It is "" for the zero time, as the other dates are.
func (l *Locale) Day(t time.Time) string {
	switch {
	case t.IsZero():
		return ""
	case t.Day() == 1: // French has 1er.
		return l.Say("1 {month} {year}", l.Say(months[t.Month()-1]), t.Year())
	}
	return l.Say("{day} {month} {year}", t.Day(), l.Say(months[t.Month()-1]), t.Year())
}

// Weekday is Day with the day of the week: "Monday 1 February 2027".
func (l *Locale) Weekday(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return l.Say("{weekday} {date}", l.Say(weekdays[t.Weekday()]), l.Day(t))
}

// Month returns "February 2027".
func (l *Locale) Month(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return l.Say("{month} {year}", l.Say(months[t.Month()-1]), t.Year())
}

var (
	intervals = map[string]Phrase{
		"hour": "every {count} hours", "day": "every {count} days", "week": "every {count} weeks", "month": "every {count} months", "year": "every {count} years",
	}
	spans = map[string]Phrase{"hour": "{count} hours", "day": "{count} days", "week": "{count} weeks", "month": "{count} months", "year": "{count} years"}
)

// Every returns a frequency as people say it: "every month", "every 2 weeks".
func (l *Locale) Every(frequency string) string {
	if monthly, ok := schedule.ParseMonthDays(frequency); ok {
		return l.onMonthDays(monthly.Days)
	}
	if _, _, mixed := schedule.Halves(frequency); mixed {
		return l.Say("every {span}", l.Span(frequency))
	}
	n, unit := schedule.Parts(frequency)
	if n == 0 {
		return l.Say("on a custom schedule ({schedule})", frequency)
	}
	return l.Plural(int64(n), intervals[unit])
}

// Span returns a length of time, such as that of a trial, in the unit that it is written in: "2 weeks", "14 days".
func (l *Locale) Span(span string) string {
	if months, days, mixed := schedule.Halves(span); mixed {
		return l.Say("{months} and {days}", l.Span(months), l.Span(days))
	}
	count, unit, _ := strings.Cut(span, " ")
	n, err := strconv.ParseInt(count, 10, 64)
	phrase := spans[strings.TrimSuffix(unit, "s")]
	if err != nil || phrase == "" {
		return span
	}
	return l.Plural(n, phrase)
}

// Country returns the name of a country, or its code if the language has none for it.
func (l *Locale) Country(code string) string {
	region, err := language.ParseRegion(code)
	if namer := display.Regions(l.orEnglish().tag); err == nil && namer != nil && namer.Name(region) != "" {
		return namer.Name(region)
	}
	return code
}

// Alphabet returns what compares two texts as the language sorts them. It is for one goroutine.
func (l *Locale) Alphabet() func(a, b string) int {
	return collate.New(l.orEnglish().tag).CompareString
}

// Name returns what the language calls itself: "Deutsch".
func (l *Locale) Name() string {
	if name := strings.TrimSpace(display.Self.Name(l.orEnglish().tag)); name != "" {
		return Capital(name)
	}
	return l.Code()
}

// Capital returns a text with its first letter in upper case.
func Capital(text string) string {
	if first, size := utf8.DecodeRuneInString(text); size > 0 {
		return string(unicode.ToUpper(first)) + text[size:]
	}
	return text
}
