package tests

import "testing"

// embeddedShop opens a shop for a story that no store could matter to. It does one thing at a time, and so goes without the race detector.
func embeddedShop(t *testing.T, now string) *shop {
	t.Parallel()
	return openShop(&site{t: t, dir: t.TempDir(), env: adminVariables, quickServer: true}, now)
}

func TestAnAdminSetsThePaidTime(t *testing.T) {
	onBothStores(t, "2027-01-10", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.service("CLUB", fields{"unit_amount_cents": 3100, "membership_group": "club"})
		sub := s.subscribe(planned("CLUB", 1))
		refused(t, ada.patch(sub, fields{"paid_through_at": "2027-03-20"}), 401)
		refused(t, s.patch(sub, fields{"paid_through_at": "2027-01-09"}), 422, "must be in the future")
		refused(t, s.patch(sub, fields{"paid_through_at": nil}), 422, "must be in the future")

		has(t, s.Update(sub, fields{"paid_through_at": "2027-03-20"}), "paid_through_at=2027-03-20T00:00:00.000Z next_run_at=2027-03-20T00:00:00.000Z")
		s.advanceTo("2027-02-15")
		has(t, s.One("/api/memberships"), "status=active expires_at=2027-03-20T00:00:00.000Z")
		s.advanceTo("2027-04-21")
		s.wantOrdersOn(sub, "2027-03-20", "2027-04-20")

		has(t, s.Update(sub, fields{"paid_through_at": "2027-05-01"}), "next_run_at=2027-05-01T00:00:00.000Z credit_amount_cents=0")
		has(t, s.One("/api/memberships"), "expires_at=2027-05-01T00:00:00.000Z")
		s.verified()
	})
}

func TestGivenTimeNeverBecomesCredit(t *testing.T) {
	s := embeddedShop(t, "2027-04-01")
	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.service("DESK", fields{"unit_amount_cents": 3000})
	weekly := s.service("DESK", fields{"unit_amount_cents": 700, "frequency": "weekly"})
	seats, cut, refunded := s.subscribe(planned("DESK", 3)), s.subscribe(planned("DESK", 3)), s.subscribe(planned("DESK", 3))
	for _, sub := range []*resource{seats, refunded} {
		s.Update(sub, fields{"paid_through_at": "2027-08-01"})
	}
	s.Update(cut, fields{"paid_through_at": "2027-04-21"})
	s.advanceTo("2027-04-11")
	keep := func(sub *resource, quantity int) *resource {
		s.Update(s.itemOf(sub), fields{"quantity": quantity, "_prorate": true})
		return s.fresh(sub)
	}

	// A seat gives back the 20 days that are left of the 30 that were paid for, or the 10 that were not cut off.
	has(t, keep(seats, 2), "credit_amount_cents=2000")
	has(t, keep(cut, 2), "credit_amount_cents=1000")
	// On a plan at half the price, those 20 days cost 2000 less for two seats.
	s.Update(s.itemOf(seats), fields{"subscription_plan": s.service("STOOL", fields{"unit_amount_cents": 1500}), "_prorate": true})
	has(t, s.fresh(seats), "credit_amount_cents=4000 paid_through_at=2027-08-01T00:00:00.000Z")
	refused(t, s.patch(s.itemOf(seats), fields{"subscription_plan": weekly, "_prorate": true}), 422, "given time until 2027-08-01")

	s.Update(s.One(refunded.Path()+"/source_order"), fields{"_refund": true})
	has(t, keep(refunded, 1), "credit_amount_cents=0 paid_through_at=2027-07-12T00:00:00.000Z")
	s.advanceTo("2027-05-02")
	has(t, keep(seats, 1), "credit_amount_cents=4000")
	s.verified()
}

func TestSettingThePaidTimeOfOneThatIsUnpaidPausedOrLeaving(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	g := s.takeCards()
	ada, customer := s.customer("ada@example.com")
	s.Update(s.Model, fields{"resume_policy": "extend"})
	s.service("DESK", nil)
	unpaid, paused, leaving := s.subscribe(planned("DESK", 1)), s.subscribe(planned("DESK", 1)), s.subscribe(planned("DESK", 1))
	ada.Update(leaving, fields{"_cancel_at_period_end": true})
	has(t, s.Update(leaving, fields{"paid_through_at": "2027-01-20"}), "cancel_at=2027-01-20T00:00:00.000Z")
	ada.Update(paused, fields{"_deactivate": true})
	has(t, s.Update(paused, fields{"paid_through_at": "2027-03-01"}), "status=inactive paused_at=2027-01-01T00:00:00.000Z")
	has(t, s.Update(s.paidElsewhere(customer, nil), fields{"paid_through_at": "2027-01-25"}), "status=draft next_run_at=2027-01-25T00:00:00.000Z")

	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-02-01T01:00:00Z")
	s.wantOrdersOn(leaving)
	has(t, ada.Update(paused, fields{"_activate": true}), "paid_through_at=2027-03-01T00:00:00.000Z next_run_at=2027-03-01T00:00:00.000Z")
	refused(t, s.patch(unpaid, fields{"paid_through_at": "2027-03-10"}), 422, "paid or cancelled first")
	s.Update(s.lastOrder(unpaid), fields{"_cancel": true})
	has(t, s.Update(unpaid, fields{"paid_through_at": "2027-03-10"}), "past_due=false next_run_at=2027-03-10T00:00:00.000Z")
	s.verified()
}

func TestALongerTrialProratesAtItsOwnRate(t *testing.T) {
	s := embeddedShop(t, "2027-01-10")
	s.service("BASIC", fields{"unit_amount_cents": 3100, "free_trial": true, "first_run_after": "14 days"})
	same, dearer := s.service("TWIN", fields{"unit_amount_cents": 3100}), s.service("PRO", fields{"unit_amount_cents": 6200})
	// The trial's 14 days are of a month of 31, and the 8 that are given, worth 886, of one of 28.
	for _, row := range []struct {
		moved  string
		plan   *resource
		charge string
	}{{"paid_through_at", same, ""}, {"next_run_at", same, ""}, {"paid_through_at", dearer, "2285"}, {"next_run_at", dearer, "1400"}} {
		sub := s.Update(s.subscribe(planned("BASIC", 1)), fields{row.moved: "2027-02-01"})
		s.Update(s.itemOf(sub), fields{"subscription_plan": row.plan, "_prorate": true})
		equal(t, "the charge after moving "+row.moved, column(s.of(sub, "orders"), "total_amount_with_taxes_cents"), words(row.charge))
	}
	s.verified()
}

func TestGivenTimeOnAClosedDayBesideARunAndInAnExport(t *testing.T) {
	s := embeddedShop(t, "2027-01-11")
	s.Update(s.Model, fields{"run_weekdays": words("mon tue wed thu fri")})
	s.service("CLUB", fields{"membership_group": "club"})
	s.service("DESK", nil)
	member, leaving := s.subscribe(planned("CLUB", 1)), s.subscribe(planned("DESK", 1))
	has(t, s.Update(member, fields{"paid_through_at": "2027-03-20"}), "paid_through_at=2027-03-22T00:00:00.000Z next_run_at=2027-03-22T00:00:00.000Z")
	has(t, s.One("/api/memberships"), "expires_at=2027-03-22T00:00:00.000Z")
	s.Update(leaving, fields{"_cancel_at_period_end": true})
	has(t, s.Update(leaving, fields{"paid_through_at": "2027-03-19", "next_run_at": "2027-03-10"}), "cancel_at=2027-03-10T00:00:00.000Z")

	other := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-11")
	other.service("CLUB", fields{"membership_group": "club"})
	weekly := other.service("CLUB", fields{"membership_group": "club", "frequency": "weekly"})
	other.succeed("import", other.file(s.succeed("export", "order_subscriptions")))
	moved := other.One("/api/order_subscription_items?filter[q][sku_code_eq]=CLUB")
	refused(t, other.patch(moved, fields{"subscription_plan": weekly, "_prorate": true}), 422, "given time until 2027-03-22")
	other.verified()
}
