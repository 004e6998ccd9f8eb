package tests

import (
	"maps"
	"testing"
)

// paidElsewhere returns a monthly draft of Ada's that began on 15 November and is paid through 15 January.
func (s *shop) paidElsewhere(customer *resource, more fields) *resource {
	terms := fields{"customer": customer, "market": s.Market.Market, "frequency": "monthly", "starts_at": "2026-11-15", "_paid_through_at": "2027-01-15"}
	maps.Copy(terms, more)
	return s.Create("order_subscriptions", terms)
}

func (s *shop) clubPlan(code string, terms fields) *resource {
	sku := s.Create("skus", fields{"code": code, "name": "The " + code, "do_not_ship": true})
	plan := fields{"sku": sku, "market": s.Market.Market, "frequency": "monthly", "unit_amount_cents": 3100}
	maps.Copy(plan, terms)
	return s.Create("subscription_plans", plan)
}

func TestAPaidStartChargesNothingUntilItsDate(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		club := s.clubPlan("CLUB", fields{"membership_group": "club", "length": 5, "first_run_after": "7 days", "initial_adjustment_cents": 1000})
		sub := s.paidElsewhere(customer, fields{"payment_method": s.PaymentMethod})
		has(t, sub, "status=draft next_run_at=2027-01-15T00:00:00.000Z paid_through_at=2027-01-15T00:00:00.000Z")
		s.verified()

		refused(t, ada.post("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": club, "quantity": 9}), 401, "still putting")
		item := s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": club, "quantity": 2})
		refused(t, ada.patch(sub, fields{"_activate": true}), 401, "still putting")
		has(t, s.Update(sub, fields{"starts_at": "2026-10-15"}), "next_run_at=2027-01-15T00:00:00.000Z")
		s.Update(sub, fields{"_activate": true})
		has(t, s.fresh(item), "runs_remaining=2")
		has(t, s.One("/api/memberships"), "group=club status=active expires_at=2027-01-15T00:00:00.000Z")

		s.Update(item, fields{"quantity": 1, "_prorate": true})
		has(t, s.fresh(sub), "credit_amount_cents=0")
		s.verified()
		s.advanceTo("2027-06-01")
		s.wantOrdersOn(sub, "2027-01-15", "2027-02-15")
		equal(t, "totals", column(s.of(sub, "orders"), "total_amount_cents"), words("3100 3100"))
		has(t, s.fresh(sub), "status_reason=completed")
		s.verified()
	})
}

func TestGivenTimeGoesTowardsAnUpgradeAndOutlivesARefund(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, customer := s.customer("ada@example.com")
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		sub := s.paidElsewhere(customer, fields{"payment_method": s.PaymentMethod, "credit_amount_cents": 100})
		item := s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": s.clubPlan("BASIC", nil), "quantity": 1})
		has(t, s.Update(sub, fields{"_activate": true}), "credit_amount_cents=100")

		// 14 of 31 days are left, at $31 more a month.
		s.Update(item, fields{"subscription_plan": s.clubPlan("GOLD", fields{"unit_amount_cents": 6200}), "_prorate": true})
		equal(t, "the upgrade", column(s.of(sub, "orders"), "subtotal_amount_cents"), words("1400"))
		s.Update(s.of(sub, "orders")[0], fields{"_refund": true})
		has(t, s.fresh(sub), "paid_through_at=2027-01-15T00:00:00.000Z credit_amount_cents=100")
		s.verified()
	})
}

func TestAPaidStartWaitsForItsWayToPay(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, customer := s.customer("ada@example.com")
		plan := s.clubPlan("CLUB", nil)
		early, late := s.paidElsewhere(customer, nil), s.paidElsewhere(customer, nil)
		for _, sub := range []*resource{early, late} {
			s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": plan, "quantity": 1})
			has(t, s.Update(sub, fields{"_activate": true}), "status=pending")
		}
		s.Update(early, fields{"payment_method": s.PaymentMethod})
		s.advanceTo("2027-02-20")
		s.Update(late, fields{"payment_method": s.PaymentMethod})
		s.advanceTo("2027-02-20T01:00:00Z")
		s.advanceTo("2027-03-16")
		s.wantOrdersOn(early, "2027-01-15", "2027-02-15", "2027-03-15")
		s.wantOrdersOn(late, "2027-02-20", "2027-03-15")
		s.verified()
	})
}

func TestAPaidStartThatCannotBeIsRefused(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		with := func(more fields) fields {
			terms := fields{"customer": customer, "market": s.Market.Market, "frequency": "monthly", "_paid_through_at": "2027-03-01"}
			maps.Copy(terms, more)
			return terms
		}
		refused(t, ada.post("order_subscriptions", with(nil)), 401, "may not set it")
		refused(t, s.post("order_subscriptions", with(fields{"_paid_through_at": "2026-12-01"})), 422, "must be in the future")
		refused(t, s.post("order_subscriptions", with(fields{"starts_at": "2027-02-01"})), 422, "cannot be in the future")
		refused(t, s.post("order_subscriptions", with(fields{"source_order": s.Update(s.cart(coffee), fields{"_place": true})})), 422, "cannot go with a source_order")
		refused(t, s.patch(s.subscribe(coffee), fields{"_paid_through_at": "2027-03-01"}), 422, "only for a new subscription")

		sub := s.paidElsewhere(customer, nil)
		s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": s.clubPlan("COURSE", fields{"length": 2}), "quantity": 1})
		refused(t, s.patch(sub, fields{"_activate": true}), 422, "is over by then")
	})
}
