package tests

import (
	"strings"
	"testing"
)

func TestACustomerPausesOnlyForWhatIsOffered(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		refused(t, s.patch(s.Model, fields{"pause_durations": words("soon")}), 422, "is not a span")
		s.Update(s.Model, fields{"pause_durations": []string{"2 weeks", "1 month"}})
		refused(t, s.patch(s.Model, fields{"cancellation_reasons": []fields{{"text": "Away", "offer": "pause", "pause_for": "3 weeks"}}}), 422, "must include")
		s.service("DESK", nil)
		sub := s.subscribe(planned("DESK", 1))
		s.advanceTo("2027-01-22")
		wantRefused := func(edits ...fields) {
			for _, edit := range edits {
				refused(t, ada.patch(sub, edit), 422, "2 weeks, 1 month")
			}
		}
		wantRefused(fields{"_deactivate": true}, fields{"_pause_for": "3 weeks"}, fields{"pause_at": "2027-01-25"}, fields{"pause_at": "2027-01-25", "resume_at": "2027-06-01"})
		has(t, ada.Update(sub, fields{"pause_at": "2027-01-25", "_pause_for": "14 days"}), "resume_at=2027-02-08T00:00:00.000Z paused_at= paid_seconds_left_at_pause=")
		wantRefused(fields{"pause_at": "2027-01-23"}, fields{"_deactivate": true})
		ada.Update(sub, fields{"pause_at": nil})

		portal, address := s.inPortal(), s.portalPath(sub, "")
		page := portal.get(address)
		equal(t, "a pause without an end is offered", strings.Contains(page.body, "Until I resume it"), false)
		form := page.form(t, "Take a break")
		form.Set("_pause_for", "2 weeks")
		mentions(t, portal.send(address, form).body, "It was paused on 22 January 2027. You had 10 paid days left then.")
		has(t, s.fresh(sub), "paused_at=2027-01-22T00:00:00.000Z paid_seconds_left_at_pause=864000")

		s.advanceTo("2027-01-30")
		has(t, ada.Update(sub, fields{"next_run_at": "2027-03-01"}), "paused_at=2027-01-22T00:00:00.000Z")
		wantRefused(fields{"resume_at": nil}, fields{"resume_at": "2027-03-30"}, fields{"_pause_for": "1 month"}, fields{"pause_at": "2027-02-04", "_pause_for": "1 month"})
		ada.Update(sub, fields{"resume_at": "2027-02-22"})
		has(t, ada.Update(sub, fields{"_activate": true}), "status=active paused_at= paid_seconds_left_at_pause=")
		has(t, s.Update(sub, fields{"_deactivate": true}), "status=inactive resume_at=")
		s.verified()
	})
}

func TestRemovingTheCardMakesNoPauseLonger(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	s.takeCards()
	ada, _ := s.customer("ada@example.com")
	s.Update(s.Model, fields{"pause_durations": []string{"2 weeks"}, "resume_policy": "extend"})
	sub := ada.Update(s.subscribe(coffee), fields{"_pause_for": "2 weeks"})
	refused(t, ada.patch(sub, fields{"customer_payment_source": (*resource)(nil)}), 422, "replaced but not removed")
	has(t, ada.Update(sub, fields{"customer_payment_source": s.card(sub, "card-b")}), "status=inactive")
}
