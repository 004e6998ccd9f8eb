package web

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"rondo/resources/schedule"
)

// interval is a frequency or a span as it is filled in: "Every [2] [weeks]". Custom holds one that cannot be said so.
type interval struct {
	Count, Unit, Custom string
	Units               []option
	// First and Second are the days of the month of a frequency that has one or two, and Time its time of day.
	First, Second, Time string
}

// MonthDays returns the days that such a frequency can have.
func (interval) MonthDays() []option {
	days := []option{{"", "None"}}
	for day := 1; day <= schedule.CommonDays; day++ {
		days = append(days, option{strconv.Itoa(day), schedule.DayInWords(day)})
	}
	return append(days, option{"L", "Last day"})
}

// Interval returns the parts of an input of the type frequency or span.
func (in *input) Interval() interval {
	parts := interval{Unit: "month", Time: "09:00", Units: []option{{"day", "days"}, {"week", "weeks"}, {"month", "months"}, {"year", "years"}}}
	if in.Type == "span" {
		parts.Unit = "day"
	}
	if monthly, ok := schedule.ParseMonthDays(in.Value); ok && in.Type == "frequency" {
		parts.First, parts.Second, _ = strings.Cut(strings.Fields(monthly.Cron())[2], ",")
		parts.Time = fmt.Sprintf("%02d:%02d", monthly.Hour, monthly.Minute)
		return parts
	}
	n, unit := schedule.Parts(in.Value)
	if n == 0 {
		parts.Custom = in.Value
		return parts
	}
	parts.Count, parts.Unit = strconv.Itoa(n), unit
	if unit == "hour" {
		parts.Units = append(parts.Units, option{"hour", "hours"})
	}
	return parts
}

// postedInterval goes by the part that has been edited. Of several that have, a custom schedule comes first, and then the days of the month.
func (in *input) postedInterval(post url.Values) (posted string) {
	for _, part := range []string{post.Get(in.Name), postedMonthDays(post, in.Name), postedCount(post, in.Name)} {
		if part == "" {
			continue
		}
		posted = in.tidy(part)
		if posted != in.tidy(post.Get("was."+in.Name)) {
			break
		}
	}
	return posted
}

func postedMonthDays(post url.Values, name string) string {
	days := strings.Trim(post.Get(name+".first")+","+post.Get(name+".second"), ",")
	if days == "" {
		return ""
	}
	hour, minute, _ := strings.Cut(cmp.Or(post.Get(name+".time"), "00:00"), ":")
	return minute + " " + hour + " " + days + " * *"
}

func postedCount(post url.Values, name string) string {
	count := strings.TrimSpace(post.Get(name + ".count"))
	if count == "" {
		return ""
	}
	return count + " " + post.Get(name+".unit") + "s"
}

var namedFrequencies = map[string]string{"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly", "year": "yearly"}

// spell gives each frequency and span one spelling, so that one which was left alone compares equal.
func (in *input) spell(text string) string {
	if monthly, ok := schedule.ParseMonthDays(text); ok {
		return monthly.Cron()
	}
	switch n, unit := schedule.Parts(text); {
	case n == 0:
		return text
	case n > 1:
		return strconv.Itoa(n) + " " + unit + "s"
	case in.Type == "frequency":
		return namedFrequencies[unit]
	default:
		return "1 " + unit
	}
}
