package tests

import "testing"

func TestNoRunsRemainingEndsASubscription(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		s.service("CLUB", fields{"membership_group": "club"})
		sub := s.subscribe(planned("CLUB", 1))
		meter := s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": s.service("CALLS", fields{"metered": true, "unit_amount_cents": 10}), "quantity": 1})
		s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 7})
		refused(t, ada.patch(sub, fields{"runs_remaining": 0}), 401)
		refused(t, ada.patch(meter, fields{"runs_remaining": 0}), 422)
		refused(t, s.patch(sub, fields{"runs_remaining": -1}), 422)
		refused(t, s.patch(sub, fields{"runs_remaining": 0, "_run_now": true}), 422, "ends the subscription")
		refused(t, s.post("order_subscriptions", fields{"customer": customer, "market": s.Market.Market, "frequency": "monthly", "runs_remaining": 0}), 422, "at least 1")

		has(t, s.Update(sub, fields{"runs_remaining": 0}), "status=cancelled status_reason=completed next_run_at=")
		s.advanceTo("2027-01-31")
		has(t, s.One("/api/memberships"), "status=active expires_at=2027-02-01T00:00:00.000Z")
		s.advanceTo("2027-02-02")
		has(t, s.One("/api/memberships"), "status=lapsed")
		s.wantBilled(sub, "5000 70")
		s.verified()
	})
}

func TestALockedSubscriptionIsCancelledThroughItsMembership(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		plain := s.service("DESK", nil)
		refused(t, s.patch(plain, fields{"lock_subscription": true}), 422, "needs a membership_group")
		s.service("CLUB", fields{"membership_group": "club", "lock_subscription": true})
		sub := s.subscribe(planned("CLUB", 1))
		club := s.itemOf(sub)
		ada.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": plain, "quantity": 1})
		for _, ending := range []fields{{"_cancel": true}, {"_cancel_at_period_end": true}, {"cancel_at": "2027-03-01"}, {"expires_at": "2027-03-01"}} {
			refused(t, ada.patch(sub, ending), 423, "cancel the membership instead")
		}
		refused(t, s.patch(sub, fields{"_cancel": true}), 423)
		refused(t, s.patch(sub, fields{"runs_remaining": 0}), 423)
		refused(t, ada.delete(club), 423, "locked")
		for _, edit := range []fields{{"runs_remaining": 1}, {"subscription_plan": plain}, {"subscription_plan": plain, "_prorate": true}} {
			refused(t, ada.patch(club, edit), 423, "locked")
		}
		for _, action := range words("cancel delete") {
			has(t, s.finished(s.Create("bulk_operations", fields{"action": action, "ids": []string{sub.ID}})), "changed_count=0 errors_count=1")
		}

		has(t, ada.Update(ada.One("/api/memberships"), fields{"_cancel": true}), "status=active cancelled_at=2027-01-01T00:00:00.000Z")
		has(t, s.fresh(sub), "status=cancelled")
		refused(t, s.delete(sub), 423, "has lapsed")
		s.advanceTo("2027-02-02")
		equal(t, "deleting it once that has lapsed", s.delete(sub).Status, 204)
		s.verified()
	})
}

func TestALockedSubscriptionStillEndsInThePagesAndByItself(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	g := s.takeCards()
	s.Update(s.Model, fields{"retry_delays_hours": []int{}, "after_last_retry": "cancel"})
	join := func(group string) *resource {
		s.service(group, fields{"membership_group": group, "lock_subscription": true})
		return s.subscribe(planned(group, 1))
	}
	inPortal, byStaff, child, unpaid, parent := join("A"), join("B"), join("C"), join("D"), s.subscribe(coffee)

	ada := s.adaInPortal()
	form := ada.get(s.cancelPage(inPortal)).form(t, "Yes, cancel it")
	form.Set("reason", "Too expensive")
	mentions(t, ada.send(s.cancelPage(inPortal), form).body, "Your subscription is cancelled.")
	equal(t, "the reason", s.fresh(inPortal).Text("cancellation_reason"), "Too expensive")
	admin, address := s.staff(adminID, adminSecret), s.url+"/admin/subscriptions/"+byStaff.ID
	admin.send(address, admin.get(address).form(t, "It cancels the membership B too"))
	s.Update(child, fields{"parent_subscription": parent})
	s.Update(parent, fields{"_cancel": true})
	for _, sub := range []*resource{inPortal, byStaff, child} {
		has(t, s.fresh(sub), "status=cancelled")
		has(t, s.One(sub.Path()+"/memberships"), "status=active cancelled_at=2027-01-01T00:00:00.000Z")
	}

	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-02-02")
	has(t, s.fresh(unpaid), "status=cancelled status_reason=payment_failed")
	s.verified()
}

func TestALockHoldsThroughAPlanOfTheSameMembership(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	ada, _ := s.customer("ada@example.com")
	s.service("LOCKED", fields{"membership_group": "club", "lock_subscription": true})
	open, plain := s.service("OPEN", fields{"membership_group": "club"}), s.service("PLAIN", nil)
	sub := s.subscribe(planned("LOCKED", 1))
	second := ada.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": open, "quantity": 1})
	equal(t, "removing an item that the membership does not need", ada.delete(second).Status, 204)
	first := ada.Update(s.itemOf(sub), fields{"subscription_plan": open})
	refused(t, ada.patch(first, fields{"subscription_plan": plain}), 423, "cancel the membership")
	refused(t, ada.patch(first, fields{"runs_remaining": 1}), 423, "cancel the membership")
	ada.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": open, "quantity": 1, "runs_remaining": 1})
	refused(t, ada.patch(first, fields{"runs_remaining": 1}), 423, "cancel the membership")
	s.advanceTo("2027-02-02")
	has(t, ada.Update(first, fields{"subscription_plan": plain}), "sku_code=PLAIN")
}

func TestAMembershipIsCancelledWithTheLastSubscriptionThatRenewsIt(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	for _, frequency := range words("yearly monthly") {
		s.service("CLUB", fields{"membership_group": "club", "lock_subscription": true, "frequency": frequency})
	}
	parent, yearly, monthly := s.subscribe(coffee), s.subscribe(item("CLUB", 1, 5000, "yearly")), s.subscribe(planned("CLUB", 1))
	s.Update(yearly, fields{"parent_subscription": parent})
	s.Update(monthly, fields{"_deactivate": true})
	s.Update(parent, fields{"_cancel": true})
	has(t, s.One("/api/memberships"), "cancelled_at=")
	s.Update(monthly, fields{"_cancel": true})
	has(t, s.One("/api/memberships"), "status=active cancelled_at=2027-01-01T00:00:00.000Z")
}
