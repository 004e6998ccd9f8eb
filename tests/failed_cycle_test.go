package tests

import "testing"

func TestResumingBillsAFailedCycleOnce(t *testing.T) {
	onBothStores(t, "2027-03-15", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(s.Model, fields{"retry_delays_hours": []int{}})
		next := map[string]string{"keep": "2027-05-15", "reset": "2027-05-16", "next_on_schedule": "2027-05-15", "extend": "2027-05-16"}
		stopped := map[string]*resource{}
		for policy := range next {
			stopped[policy] = s.subscribe(coffee)
		}
		asBefore, late := s.subscribe(coffee), s.subscribe(coffee)
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-04-16")
		g.decline("", "")
		has(t, s.Update(asBefore, fields{"_activate": true}), "occurrencies=0")

		for policy, sub := range stopped {
			s.Update(s.Model, fields{"bill_failed_cycle_on_resume": true, "resume_policy": policy})
			has(t, s.Update(sub, fields{"_activate": true}), "occurrencies=1 next_run_at="+next[policy]+"T00:00:00.000Z")
			s.Update(sub, fields{"_deactivate": true})
			has(t, s.Update(sub, fields{"_activate": true}), "occurrencies=1")
			s.wantOrdersOn(sub, "2027-04-15", "2027-04-16")
			s.Update(sub, fields{"_cancel": true})
		}
		equal(t, "the six first orders, and one for each that was resumed", len(g.moved()), 10)

		s.Update(s.Model, fields{"resume_policy": "keep"})
		s.advanceTo("2027-06-20")
		has(t, s.Update(late, fields{"_activate": true}), "occurrencies=1 next_run_at=2027-07-15T00:00:00.000Z")
		s.verified()
	})
}

func TestACycleThatWasUnfilledOrPausedUnpaidIsBilledOnResuming(t *testing.T) {
	s := embeddedShop(t, "2027-03-15")
	g := s.takeCards()
	s.Update(s.Model, fields{"bill_failed_cycle_on_resume": true, "resume_policy": "reset"})
	short, paused := s.subscribe(tea), s.subscribe(coffee)
	stock := s.stock("TEA", 0)
	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-04-15T01:00:00Z")
	s.Update(paused, fields{"_deactivate": true, "resume_at": "2027-04-20"})
	s.Update(short, fields{"next_run_at": "2027-05-03"})
	g.decline("", "")
	s.Update(stock, fields{"quantity": 9})

	equal(t, "the preview", s.upcoming(paused, 2), words("2027-04-20 2027-05-20"))
	has(t, s.Update(short, fields{"_activate": true}), "occurrencies=1 next_run_at=2027-05-03T00:00:00.000Z")
	s.advanceTo("2027-04-21")
	has(t, s.fresh(paused), "occurrencies=1 next_run_at=2027-05-20T00:00:00.000Z")
	s.verified()
}

func TestACycleWhoseChargeIsInFlightIsNotBilledAgain(t *testing.T) {
	s := embeddedShop(t, "2027-03-15")
	g := s.takeCards()
	s.Update(s.Model, fields{"bill_failed_cycle_on_resume": true, "resume_policy": "reset"})
	s.service("DESK", nil)
	sub := s.subscribe(planned("DESK", 1))
	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-04-15T01:00:00Z")
	g.decline("", "")
	g.answer(dropReply)
	s.advanceTo("2027-04-16")
	refused(t, s.patch(sub, fields{"paid_through_at": "2027-06-01"}), 422, "paid or cancelled first")
	s.Update(sub, fields{"_deactivate": true})
	s.Update(sub, fields{"_activate": true})

	g.answer(nil)
	s.advanceTo("2027-04-20")
	s.wantOrdersOn(sub, "2027-04-15")
	has(t, s.fresh(sub), "occurrencies=1 next_run_at=2027-05-15T00:00:00.000Z")
	s.verified()
}
