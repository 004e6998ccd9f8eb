package schedule

import "fmt"

// Parts returns a frequency or a span as a count of its largest whole unit, such as 2 and "week". The count is 0 for anything else: cron, or months with days.
func Parts(text string) (n int, unit string) {
	f, err := Parse(text)
	if span, notOne := ParseSpan(text); notOne == nil {
		f, err = span.length, nil
	}
	n, unit = f.hours, "hour"
	switch {
	case err != nil || f.cron != nil || f.mixed():
		return 0, ""
	case f.months > 0 && f.months%12 == 0:
		n, unit = f.months/12, "year"
	case f.months > 0:
		n, unit = f.months, "month"
	case f.days > 0 && f.days%7 == 0:
		n, unit = f.days/7, "week"
	case f.days > 0:
		n, unit = f.days, "day"
	}
	return n, unit
}

// InWords returns a frequency as people say it: "every month", "every 2 weeks".
func InWords(text string) string {
	if monthly, ok := ParseMonthDays(text); ok {
		return monthly.inWords()
	}
	if months, days, ok := Halves(text); ok {
		return "every " + months + " and " + days
	}
	n, unit := Parts(text)
	switch n {
	case 0:
		return "on a custom schedule (" + text + ")"
	case 1:
		return "every " + unit
	}
	return fmt.Sprintf("every %d %ss", n, unit)
}
