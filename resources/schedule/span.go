package schedule

import (
	"fmt"
	"strconv"
	"time"
)

// Span is a length of time on the calendar, such as "3 days" or "1 month".
type Span struct{ length Frequency }

// ParseSpan reads a count of hours, days, weeks, months or years.
func ParseSpan(text string) (Span, error) {
	match := spanPattern.FindStringSubmatch(text)
	if match == nil {
		return Span{}, fmt.Errorf(`%.60q is not a span; write 1 to 999 hours, days, weeks, months or years, such as "3 days"`, text)
	}
	count, _ := strconv.Atoi(match[1]) // The pattern allows only digits.
	unit := units[match[2]]
	return Span{Frequency{hours: unit.hours * count, days: unit.days * count, months: unit.months * count}}, nil
}

// Later returns the time that is a span after t in the calendar's zone, whether or not its day is open.
func (c Calendar) Later(t time.Time, span Span) time.Time { return span.length.add(1, t, c.zone()) }
