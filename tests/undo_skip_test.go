package tests

import "testing"

var (
	skipOnce = fields{"_skip": true}
	undoSkip = fields{"_undo_skip": true}
)

func TestSkipsAreUndoneNewestFirst(t *testing.T) {
	onBothStores(t, "2027-01-31T09:00:00Z", func(t *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		refused(t, s.patch(sub, undoSkip), 422, "there is no skip to undo")
		s.Update(sub, skipOnce)
		has(t, s.Update(sub, skipOnce), "next_run_at=2027-04-30T09:00:00.000Z")
		refused(t, s.patch(sub, fields{"_skip": true, "_undo_skip": true}), 422, "cannot be sent together")
		s.verified()

		has(t, s.Update(sub, undoSkip), "next_run_at=2027-03-31T09:00:00.000Z")
		has(t, s.Update(sub, undoSkip), "next_run_at=2027-02-28T09:00:00.000Z")
		refused(t, s.patch(sub, undoSkip), 422, "there is no skip to undo")
		equal(t, "history", s.history(sub), words("create activate skip skip undo_skip undo_skip"))

		s.Update(sub, skipOnce)
		s.Update(sub, skipOnce)
		s.advanceTo("2027-03-01")
		s.Update(sub, undoSkip)
		refused(t, s.patch(sub, undoSkip), 422, "has passed")
		s.advanceTo("2027-05-01")
		s.wantOrdersOn(sub, "2027-03-31", "2027-04-30")
		s.verified()
	})
}

func TestASkipStandsOnceTheScheduleHasChanged(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		for _, change := range []fields{{"next_run_at": "2027-03-05"}, {"frequency": "weekly"}, {"_run_now": true}, {"time_zone": "Europe/Rome"}} {
			sub := s.Update(s.subscribe(coffee), skipOnce)
			s.Update(sub, change)
			refused(t, s.patch(sub, undoSkip), 422, "the schedule has changed since")
		}

		sub := s.Update(s.subscribe(coffee), skipOnce)
		s.Update(sub, fields{"_deactivate": true})
		refused(t, s.patch(sub, undoSkip), 422, "only an active subscription")
		s.Update(sub, fields{"_activate": true})
		s.Update(s.Model, fields{"blackout_dates": words("2027-02-01")})
		refused(t, s.patch(sub, undoSkip), 422, "now closed")
		s.Update(s.Model, fields{"blackout_dates": nil})
		has(t, s.Update(sub, undoSkip), "next_run_at=2027-02-01T00:00:00.000Z")
		s.verified()
	})
}

func TestACustomerUndoesOnlyTheirOwnSkipAndIsToldAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		sub := s.subscribe(coffee)
		s.Update(sub, fields{"renewal_alert_period": 48})
		s.advanceTo("2027-01-31")
		ada.Update(sub, skipOnce)
		s.Update(sub, skipOnce)
		refused(t, ada.patch(sub, undoSkip), 401, "only the shop can bring it back")
		s.Update(sub, undoSkip)

		s.Update(s.Model, fields{"customer_actions": words("pause")})
		refused(t, ada.patch(sub, undoSkip), 401, "do not include skip")
		s.Update(s.Model, fields{"customer_actions": words("skip")})
		ada.Update(sub, undoSkip)
		s.advanceTo("2027-02-02")
		s.wantOrdersOn(sub, "2027-02-01")
		equal(t, "notices", s.count("/api/events?filter[q][name_eq]=order_subscriptions.renewal"), 2)
		s.verified()
	})
}
