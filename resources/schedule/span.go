package schedule

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// Span is a length of time on the calendar, such as "3 days", "1 month" or "1 month 15 days".
type Span struct{ length Frequency }

// ParseSpan reads a count of hours, days, weeks, months or years. Days or weeks may follow months or years.
func ParseSpan(text string) (Span, error) {
	match := spanPattern.FindStringSubmatch(text)
	if match == nil || match[3] != "" && units[match[2]].months == 0 {
		return Span{}, fmt.Errorf(`%.60q is not a span; write 1 to 999 hours, days, weeks, months or years, such as "3 days" or "1 month 15 days"`, text)
	}
	count, _ := strconv.Atoi(match[1]) // The pattern allows only digits.
	more, _ := strconv.Atoi(match[3])
	unit := units[match[2]]
	return Span{Frequency{hours: unit.hours * count, days: unit.days*count + units[match[4]].days*more, months: unit.months * count}}, nil
}

// Halves returns the months and the days of a span that has both, each as it is written. It reports false for any other text.
func Halves(text string) (months, days string, ok bool) {
	if span, err := ParseSpan(text); err != nil || !span.length.mixed() {
		return "", "", false
	}
	words := strings.Fields(text)
	return words[0] + " " + words[1], words[2] + " " + words[3], true
}

// Later returns the time that is a span after t in the calendar's zone, whether or not its day is open. Months count before days.
func (c Calendar) Later(t time.Time, span Span) time.Time { return span.length.add(1, t, c.zone()) }
