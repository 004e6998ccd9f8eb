package tests

import "testing"

func TestTheLastDayOfTheMonthAndMixedSpans(t *testing.T) {
	onBothStores(t, "2028-02-01", func(t *testing.T, s *shop) {
		twice, mixed := s.startAt("2028-02-15T09:00:00Z", "0 9 15,L * *"), s.startAt("2028-02-02", "1 month 15 days")
		equal(t, "a mixed frequency", s.upcoming(mixed, 3), words("2028-02-02 2028-03-17 2028-05-02"))
		has(t, s.Update(mixed, fields{"_pause_for": "1 month 15 days"}), "resume_at=2028-03-16T00:00:00.000Z")
		s.advanceTo("2028-03-01")
		s.wantOrdersOn(twice, "2028-02-15", "2028-02-29")
	})
}

func TestAnyClosedDayShiftsTheAnchor(t *testing.T) {
	onBothStores(t, "2021-04-15", func(t *testing.T, s *shop) {
		has(t, s.Update(s.Model, fields{"run_weekdays": words("mon tue wed thu fri"), "shift_anchor": "any_closed_day"}), "shift_anchor_on_blackout=true")
		sub := s.subscribe(coffee)
		s.advanceTo("2021-06-20")
		s.wantOrdersOn(sub, "2021-05-17", "2021-06-17")

		has(t, s.Update(s.Model, fields{"shift_anchor_on_blackout": true}), "shift_anchor=any_closed_day")
		has(t, s.Update(s.Model, fields{"shift_anchor_on_blackout": false, "shift_anchor": "any_closed_day"}), "shift_anchor=never")
		has(t, s.Update(s.Model, fields{"shift_anchor_on_blackout": true}), "shift_anchor=blackout")
		refused(t, s.patch(s.Model, fields{"shift_anchor_on_blackout": false, "shift_anchor": "any_closed_day"}), 422, "contradicts")
	})
}
