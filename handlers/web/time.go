package web

import (
	"path"
	"strings"
	"time"
)

const daySeconds = 24 * 60 * 60

func format(t time.Time, layout string) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(layout)
}

// day and moment show a time in the zone that it has.
func day(t time.Time) string    { return format(t, "2 Jan 2006") }
func moment(t time.Time) string { return format(t, "2 Jan 2006, 15:04") }

// day and moment show a time in the shop's zone.
func (v *visit) day(t time.Time) string    { return day(t.In(v.zone)) }
func (v *visit) moment(t time.Time) string { return moment(t.In(v.zone)) }

// Moment is moment for a template, and a customer has it in their language.
func (v *visit) Moment(t time.Time) string {
	if v.Area == dashboard || t.IsZero() {
		return v.moment(t)
	}
	t = t.In(v.zone)
	return v.say("{date}, {time}", v.Lang.Day(t), t.Format("15:04"))
}

// ZoneName returns the shop's zone as people say it: "UTC", "New York time".
func (v *visit) ZoneName() string {
	if name := v.zone.String(); strings.Contains(name, "/") {
		return v.say("{city} time", strings.ReplaceAll(path.Base(name), "_", " "))
	}
	return v.zone.String()
}
