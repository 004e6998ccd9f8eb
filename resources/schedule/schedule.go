package schedule

import "time"

// Schedule is the dates that a frequency gives from an anchor, at the anchor's time
// of day in the calendar's zone. Every date is counted from the anchor, never from
// the last run, so none can drift. Calendar.Open gives the time that a date runs at.
type Schedule struct {
	Anchor    time.Time
	Frequency Frequency
	Calendar
}

// After returns the first date later than both t and the anchor.
func (s Schedule) After(t time.Time) time.Time {
	if t.Before(s.Anchor) {
		t = s.Anchor
	}
	if s.Frequency.cron != nil {
		return s.cronAfter(t)
	}
	n := s.periodsSurelyBefore(t)
	for !s.nth(n).After(t) {
		n++
	}
	return s.nth(n)
}

// Latest returns the last date that is not after t, or the anchor if there is none.
func (s Schedule) Latest(t time.Time) time.Time {
	date := t
	for hours := 1; s.After(date).After(t); hours *= 2 {
		if date = t.AddDate(0, 0, -hours/24).Add(-time.Hour); !date.After(s.Anchor) {
			date = s.Anchor
			break
		}
	}
	for next := s.After(date); !next.After(t); next = s.After(date) {
		date = next
	}
	return date
}

// Before returns the last date earlier than t. It counts back past the anchor if it has to.
func (s Schedule) Before(t time.Time) time.Time {
	if s.Frequency.cron != nil {
		s.Anchor = t.AddDate(-10, 0, 0)
		return s.Latest(t.Add(-time.Millisecond))
	}
	n := s.periodsSurelyBefore(t)
	for s.nth(n).Before(t) {
		n++
	}
	for !s.nth(n).Before(t) {
		n--
	}
	return s.nth(n)
}

// Runs counts the schedule's dates in the 365 days after t, or after a later anchor, and the runs that they make.
// The runs are fewer where several dates wait for the same open day.
func (s Schedule) Runs(t time.Time) (runs, dates int64) {
	if s.Anchor.After(t) {
		t = s.Anchor
	}
	var last time.Time
	for date := s.After(t); dates == 0 || !date.After(t.AddDate(0, 0, 365)); date = s.After(date) {
		dates++
		if date.After(last) {
			runs++
			last, _ = s.Open(date)
		}
	}
	return runs, dates
}

// periodsSurelyBefore is a count of periods that does not pass t, to start the search near it.
func (s Schedule) periodsSurelyBefore(t time.Time) int {
	f := s.Frequency
	longest := int64(f.hours+24*f.days+24*31*f.months) * 3600
	return max(int((t.Unix()-s.Anchor.Unix())/longest)-1, 0) // One less, as the zone's offset may have changed.
}

// nth drops the anchor's seconds.
func (s Schedule) nth(n int) time.Time {
	return s.Frequency.add(n, s.Anchor.Truncate(time.Minute), s.zone())
}

// add counts hours as they pass, and days and months on the calendar. In a short month it takes the last day.
func (f Frequency) add(n int, t time.Time, zone *time.Location) time.Time {
	if f.hours > 0 {
		return time.Unix(t.Unix()+int64(n*f.hours)*3600, int64(t.Nanosecond())).UTC()
	}
	shown := face(t, zone)
	year, month, day := shown.Date()
	month += time.Month(n * f.months)
	day = min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day())
	return Instant(time.Date(year, month, day+n*f.days, shown.Hour(), shown.Minute(), shown.Second(), shown.Nanosecond(), time.UTC), zone)
}

// cronAfter starts some hours early, since a time in a skipped hour comes later than it reads.
func (s Schedule) cronAfter(t time.Time) time.Time {
	for shown := face(t, s.zone()).Add(-3 * time.Hour); ; {
		shown = s.Frequency.nextCron(shown)
		if date := Instant(shown, s.zone()); date.After(t) || shown.IsZero() {
			return date
		}
	}
}

func (f Frequency) nextCron(t time.Time) time.Time {
	next := f.nextCandidate(t)
	for !next.IsZero() && f.onlySeemsLast(next) {
		next = f.nextCandidate(next)
	}
	return next
}

// nextCandidate looks twice, as the parser gives up after five years and 29 February can be eight away.
func (f Frequency) nextCandidate(t time.Time) time.Time {
	if next := f.cron.Next(t.UTC()); !next.IsZero() {
		return next
	}
	return f.cron.Next(t.UTC().AddDate(4, 0, 0))
}
