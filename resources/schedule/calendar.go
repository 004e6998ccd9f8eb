package schedule

import (
	"slices"
	"time"
)

// Weekdays names the days of the week, in the order of time.Weekday.
var Weekdays = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}

// Calendar is the days that runs may happen on. A nil list rules nothing out.
type Calendar struct {
	// Zone is nil for UTC.
	Zone              *time.Location
	Weekdays          []string
	MonthDays, Months []int64
	// Blackouts are dates, written as 2027-12-25.
	Blackouts []string
}

func (c Calendar) zone() *time.Location {
	if c.Zone == nil {
		return time.UTC
	}
	return c.Zone
}

func allows[T comparable](list []T, value T) bool { return list == nil || slices.Contains(list, value) }

func (c Calendar) regular(day time.Time) bool {
	return allows(c.Weekdays, Weekdays[day.Weekday()]) && allows(c.MonthDays, int64(day.Day())) && allows(c.Months, int64(day.Month()))
}

// AlwaysOpen reports whether no day is ruled out.
func (c Calendar) AlwaysOpen() bool {
	return c.Weekdays == nil && c.MonthDays == nil && c.Months == nil && len(c.Blackouts) == 0
}

// EverOpen reports whether any day is open. The calendar repeats every 28
// years from 2000, and blackouts are single dates, so they cannot close it.
func (c Calendar) EverOpen() bool {
	for day := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2028; day = day.AddDate(0, 0, 1) {
		if c.regular(day) {
			return true
		}
	}
	return false
}

// Open returns t if its day is open, and else the same time on the next day that
// is, with whether a blackout was in the way. The calendar must be EverOpen.
func (c Calendar) Open(t time.Time) (open time.Time, blackedOut bool) {
	for shown := face(t, c.zone()); ; t = Instant(shown, c.zone()) {
		switch day := face(t, c.zone()); {
		case !c.regular(day):
		case len(c.Blackouts) > 0 && slices.Contains(c.Blackouts, day.Format(time.DateOnly)):
			blackedOut = true
		default:
			return t, blackedOut
		}
		shown = shown.AddDate(0, 0, 1)
	}
}

// SameDay reports whether two times fall on one day in the zone.
func (c Calendar) SameDay(a, b time.Time) bool {
	const day = 24 * time.Hour
	return face(a, c.zone()).Truncate(day).Equal(face(b, c.zone()).Truncate(day))
}
