package schedule

import "time"

// mostCounted bounds the walk through a cron expression's dates.
const mostCounted = 10_000

// Count returns how many dates come after the anchor, up to and including t.
func (s Schedule) Count(t time.Time) (n int64) {
	date := s.Anchor
	if s.Frequency.cron == nil {
		skipped := s.periodsSurelyBefore(t)
		n, date = int64(skipped), s.nth(skipped)
	}
	for walked := 0; walked < mostCounted; walked++ {
		date = s.After(date)
		if date.After(t) || date.IsZero() {
			break
		}
		n++
	}
	return n
}
