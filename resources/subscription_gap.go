package resources

import (
	"time"

	"rondo/resources/schema"
)

const (
	// longGap is the most missed cycles in a row that get a run each.
	longGap = 100
	// maxWalk is the most dates that one run passes over one by one. Only an anchor that shifts needs that.
	maxWalk = 10_000
)

// PassLongGap has a missed run stand for the cycles after it too, if more than longGap of them would
// be missed before a time. It leaves the last of those to OpenCycle, as that one may get the order.
func (s *Subscription) PassLongGap(missed *Run, m *SubscriptionModel, before time.Time) error {
	before = Earliest(before, s.EndsAt(), s.PauseAt)
	if !s.RunDue(before) {
		return nil
	}
	d, err := s.dates(m)
	if err != nil {
		return err
	}
	ahead := *s
	if ahead.walk(d, before, longGap) < longGap {
		return nil
	}
	if !d.shift {
		ahead.leap(d, before)
	}
	ahead.walk(d, before, maxWalk)
	*s = ahead
	missed.Covers, missed.MissedUntil = s.NextRunAt, s.NextRunAt
	missed.Miss("so did every later cycle before " + schema.FormatTime(s.NextRunAt))
	return nil
}

// walk moves the schedule on by up to some dates, while its next run stays before a time. It returns how many.
func (s *Subscription) walk(d dates, before time.Time, most int) int {
	for passed := range most {
		date := s.following(d)
		if open, _ := d.Open(date); !open.Before(before) {
			return passed
		}
		s.runOn(d, date)
		d.Anchor = s.Anchor
	}
	return most
}

// leap moves the next run to one that is shortly before a time, in steps that do not grow with the gap.
func (s *Subscription) leap(d dates, before time.Time) {
	for days := 1; ; days *= 2 {
		date := d.Latest(before.AddDate(0, 0, -days))
		if !date.After(s.NextRunAt) {
			return
		}
		if open, _ := d.Open(date); open.Before(before) {
			s.runOn(d, date)
			return
		}
	}
}
