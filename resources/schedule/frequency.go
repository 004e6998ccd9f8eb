// Package schedule holds the date rules of subscriptions.
package schedule

import (
	"errors"
	"fmt"
	"math/bits"
	"regexp"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// Frequency is how often a subscription runs: a count of hours, of days or
// months or both, or a cron expression.
type Frequency struct {
	hours, days, months int
	cron                *cron.SpecSchedule
	// unnamed has a bit for each day that cron has only as it may be the last of its month.
	unnamed uint64
}

var (
	named = map[string]Frequency{
		"hourly": {hours: 1}, "daily": {days: 1}, "weekly": {days: 7}, "monthly": {months: 1},
		"two-month": {months: 2}, "three-month": {months: 3}, "four-month": {months: 4},
		"six-month": {months: 6}, "yearly": {months: 12},
	}
	units       = map[string]Frequency{"hour": {hours: 1}, "day": {days: 1}, "week": {days: 7}, "month": {months: 1}, "year": {months: 12}}
	spanPattern = regexp.MustCompile(`^([1-9]\d{0,2}) (hour|day|week|month|year)s?(?: ([1-9]\d{0,2}) (day|week)s?)?$`)
	cronParser  = cron.NewParser(cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow)
)

// IsCron reports whether a text is a cron frequency, whose dates do not count from an anchor.
func IsCron(text string) bool {
	f, err := Parse(text)
	return err == nil && f.cron != nil
}

// Parse reads a named frequency, a span such as "2 weeks", or five-field cron.
func Parse(text string) (Frequency, error) {
	if frequency, ok := named[text]; ok {
		return frequency, nil
	}
	if span, err := ParseSpan(text); err == nil && span.length.hours == 0 {
		return span.length, nil
	}
	// An equals sign would let the cron parser take a time zone from the text.
	if len(strings.Fields(text)) == 5 && !strings.Contains(text, "=") {
		return parseCron(text)
	}
	return Frequency{}, fmt.Errorf("%.60q is not a frequency; use hourly, daily, weekly, monthly, two-month, three-month, "+
		`four-month, six-month, yearly, a span such as "2 weeks", or five-field cron`, text)
}

func parseCron(text string) (Frequency, error) {
	plain, unnamed := widenLastDay(text)
	parsed, err := cronParser.Parse(plain)
	spec, ok := parsed.(*cron.SpecSchedule)
	if err != nil || !ok {
		return Frequency{}, fmt.Errorf("%.60q is not valid cron: %.200v", text, err) //nolint:errorlint // It quotes the text in full.
	}
	const minutes = 1<<60 - 1
	if bits.OnesCount64(spec.Minute&minutes) != 1 {
		return Frequency{}, errors.New("a cron frequency runs at most hourly, so its first field must be one minute")
	}
	spec.Location = time.UTC
	frequency := Frequency{cron: spec, unnamed: unnamed}
	if frequency.nextCron(time.Unix(0, 0)).IsZero() {
		return Frequency{}, fmt.Errorf("the cron frequency %.60q names a date that never comes", text)
	}
	return frequency, nil
}

// Equal reports whether two frequencies give the same dates, as monthly and "1 month" do.
func (f Frequency) Equal(other Frequency) bool {
	if f.cron != nil && other.cron != nil {
		return *f.cron == *other.cron && f.unnamed == other.unnamed
	}
	return f == other
}

// Rate returns how many runs there are in how many years, of 12 months or 365 days.
func (f Frequency) Rate() (runs, years int64) {
	switch {
	case f.mixed():
		return 12 * 365, int64(365*f.months + 12*f.days)
	case f.months > 0:
		return 12, int64(f.months)
	case f.cron == nil:
		return 365 * 24, int64(24*f.days + f.hours)
	}
	for t := f.nextCron(time.Date(2020, 12, 31, 23, 59, 59, 0, time.UTC)); t.Year() < 2025 && !t.IsZero(); t = f.nextCron(t) {
		runs++
	}
	return runs, 4
}

// MoreOften reports whether one frequency has more runs than another. It is false if either is not valid.
func MoreOften(a, b string) bool {
	first, firstErr := Parse(a)
	second, secondErr := Parse(b)
	if firstErr != nil || secondErr != nil || first.Equal(second) {
		return false
	}
	firstRuns, firstYears := first.Rate()
	secondRuns, secondYears := second.Rate()
	return firstRuns*secondYears > secondRuns*firstYears
}

// Same reports whether two texts are the same frequency, however they are spelt.
func Same(a, b string) bool {
	if a == b {
		return true
	}
	x, errX := Parse(a)
	y, errY := Parse(b)
	return errX == nil && errY == nil && x.Equal(y)
}

// InMonths reports whether the frequency is some months or years.
func (f Frequency) InMonths() bool { return f.months > 0 && !f.mixed() }

func (f Frequency) mixed() bool { return f.months > 0 && f.days > 0 }
