package web

import (
	"net/url"
	"strconv"
	"strings"

	"rondo/resources/schedule"
)

// interval is a frequency or a span as it is filled in: "Every [2] [weeks]". Custom holds one that cannot be said so.
type interval struct {
	Count, Unit, Custom string
	Units               []option
}

// Interval returns the parts of an input of the type frequency or span.
func (in *input) Interval() interval {
	parts := interval{Unit: "month", Units: []option{{"day", "days"}, {"week", "weeks"}, {"month", "months"}, {"year", "years"}}}
	if in.Type == "span" {
		parts.Unit = "day"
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

// postedInterval is "" if the count was left empty.
func postedInterval(post url.Values, name string) string {
	count := strings.TrimSpace(post.Get(name + ".count"))
	if count == "" {
		return ""
	}
	return count + " " + post.Get(name+".unit") + "s"
}

var namedFrequencies = map[string]string{"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly", "year": "yearly"}

// spell gives each frequency and span one spelling, so that one which was left alone compares equal.
func (in *input) spell(text string) string {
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
