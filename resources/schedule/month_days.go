package schedule

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// LastDay stands for the last day of a month, and CommonDays is how many days every month has.
const (
	LastDay    = 99
	CommonDays = 28
)

// MonthDays is a cron frequency that people can say: one or two days that every month has, at one time of day.
type MonthDays struct {
	Days         []int
	Hour, Minute int
}

var monthDaysPattern = regexp.MustCompile(`^(\d\d?) (\d\d?) ((?:\d\d?|[Ll])(?:,(?:\d\d?|[Ll]))?) \* \*$`)

// ParseMonthDays reports false for any other frequency. The days are in order.
func ParseMonthDays(text string) (m MonthDays, ok bool) {
	match := monthDaysPattern.FindStringSubmatch(text)
	if match == nil || !IsCron(text) {
		return m, false
	}
	m.Minute, _ = strconv.Atoi(match[1]) // The pattern allows only digits.
	m.Hour, _ = strconv.Atoi(match[2])
	for field := range strings.SplitSeq(match[3], ",") {
		day, err := strconv.Atoi(field)
		if err != nil {
			day = LastDay
		} else if day > CommonDays {
			return MonthDays{}, false
		}
		m.Days = append(m.Days, day)
	}
	slices.Sort(m.Days)
	m.Days = slices.Compact(m.Days)
	return m, true
}

// Cron returns the frequency as it is stored: "0 9 15,L * *".
func (m MonthDays) Cron() string {
	days := make([]string, len(m.Days))
	for i, day := range m.Days {
		days[i] = strconv.Itoa(day)
		if day == LastDay {
			days[i] = "L"
		}
	}
	return fmt.Sprintf("%d %d %s * *", m.Minute, m.Hour, strings.Join(days, ","))
}

// DayInWords returns "1st", "15th" or "last day".
func DayInWords(day int) string {
	switch day {
	case LastDay:
		return "last day"
	case 1, 21:
		return strconv.Itoa(day) + "st"
	case 2, 22:
		return strconv.Itoa(day) + "nd"
	case 3, 23:
		return strconv.Itoa(day) + "rd"
	}
	return strconv.Itoa(day) + "th"
}

func (m MonthDays) inWords() string {
	days := make([]string, len(m.Days))
	for i, day := range m.Days {
		days[i] = DayInWords(day)
	}
	return "on the " + strings.Join(days, " and the ") + " of every month"
}
