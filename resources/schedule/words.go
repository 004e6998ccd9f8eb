package schedule

import "fmt"

// InWords returns a frequency as people say it: "every month", "every 2 weeks".
func InWords(text string) string {
	f, err := Parse(text)
	n, unit := f.hours, "hour"
	switch {
	case err != nil || f.cron != nil:
		return "on a custom schedule (" + text + ")"
	case f.months > 0 && f.months%12 == 0:
		n, unit = f.months/12, "year"
	case f.months > 0:
		n, unit = f.months, "month"
	case f.days > 0 && f.days%7 == 0:
		n, unit = f.days/7, "week"
	case f.days > 0:
		n, unit = f.days, "day"
	}
	if n == 1 {
		return "every " + unit
	}
	return fmt.Sprintf("every %d %ss", n, unit)
}
