package schedule

import "time"

// Schedule is the run dates that a frequency gives from an anchor. Every date
// is counted from the anchor, never from the last run, so none can drift.
type Schedule struct {
	Anchor    time.Time
	Frequency Frequency
}

// After returns the first date later than both t and the anchor.
func (s Schedule) After(t time.Time) time.Time {
	if t.Before(s.Anchor) {
		t = s.Anchor
	}
	if s.Frequency.cron != nil {
		return s.Frequency.nextCron(t)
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

// periodsSurelyBefore is a count of periods that does not pass t, to start the search near it.
func (s Schedule) periodsSurelyBefore(t time.Time) int {
	f := s.Frequency
	longest := int64(f.hours+24*f.days+24*31*f.months) * 3600
	return int((t.Unix() - s.Anchor.Unix()) / longest)
}

// nth drops the anchor's seconds. In a short month it takes the last day.
func (s Schedule) nth(n int) time.Time {
	f, anchor := s.Frequency, s.Anchor.UTC()
	year, month, day := anchor.Date()
	month += time.Month(n * f.months)
	if f.months > 0 {
		day = min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day())
	}
	return time.Date(year, month, day+n*f.days, anchor.Hour()+n*f.hours, anchor.Minute(), 0, 0, time.UTC)
}

// nextCron looks twice, as the parser gives up after five years and 29 February can be eight away.
func (f Frequency) nextCron(t time.Time) time.Time {
	if next := f.cron.Next(t.UTC()); !next.IsZero() {
		return next
	}
	return f.cron.Next(t.UTC().AddDate(4, 0, 0))
}
