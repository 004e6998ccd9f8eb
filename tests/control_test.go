package tests

import (
	"fmt"
	"slices"
	"testing"
)

func TestEachResumePolicy(t *testing.T) {
	onBothStores(t, "2026-12-01", func(t *testing.T, s *shop) {
		policies := map[string]string{"next_on_schedule": "0 02-01", "keep": "1 02-01", "reset": "1 02-15", "extend": "0 01-25"}
		byHand, planned := map[string]*resource{}, map[string]*resource{}
		for policy := range policies {
			s.Update(s.Market.Market, fields{"subscription_model": s.Create("subscription_models", fields{"name": policy, "frequencies": words("monthly"), "resume_policy": policy})})
			byHand[policy] = s.subscribe(coffee)
			planned[policy] = s.Update(s.subscribe(coffee), fields{"pause_at": "2026-12-22", "resume_at": "2027-01-15"})
			// A pause that no date falls in bills nothing.
			has(t, s.Update(s.Update(byHand[policy], fields{"_deactivate": true}), fields{"_activate": true}), "occurrencies=0 next_run_at=2027-01-01T00:00:00.000Z")
		}
		s.advanceTo("2026-12-22")
		for policy, sub := range byHand {
			has(t, s.Update(sub, fields{"_deactivate": true}), "status=inactive status_reason=paused")
			has(t, s.fresh(planned[policy]), "status=inactive status_reason=paused pause_at=")
		}
		s.advanceTo("2027-01-15")
		for policy, result := range policies {
			want := fmt.Sprintf("status=active resume_at= occurrencies=%s next_run_at=2027-%sT00:00:00.000Z", words(result)[0], words(result)[1])
			has(t, s.Update(byHand[policy], fields{"_activate": true}), want)
			has(t, s.fresh(planned[policy]), want)
		}
		s.verified()
	})
}

func TestSkippingPausingAndSuspending(t *testing.T) {
	onBothStores(t, "2027-01-31", func(t *testing.T, s *shop) {
		ada, record := s.customer("ada@example.com")
		s.Update(s.Model, fields{"renewal_alert_period": 48})
		sub, skips := s.subscribe(coffee), s.listen("order_subscriptions.skip")
		has(t, sub, "renewal_alert_period=48 paid_through_at=2027-02-28T00:00:00.000Z")
		has(t, ada.Update(sub, fields{"_skip": true}), "next_run_at=2027-03-31T00:00:00.000Z paid_through_at=2027-02-28T00:00:00.000Z")
		has(t, s.One("/api/events?filter[q][name_eq]=order_subscriptions.skip"), "actor=customer:"+record.ID)
		s.advanceTo("2027-04-01")
		has(t, s.fresh(sub), "last_notified_at=2027-03-29T00:00:00.000Z occurrencies=1")
		equal(t, "history", s.history(sub), words("create activate skip renewal last_run_succeeded"))
		equal(t, "webhooks", skips.messages(), 1)

		has(t, ada.Update(sub, fields{"_pause_for": "3 days"}), "status=inactive resume_at=2027-04-04T00:00:00.000Z")
		refused(t, ada.patch(sub, fields{"_skip": true}), 422, "only an active")
		refused(t, ada.patch(sub, fields{"_run_now": true}), 422, "only an active")
		equal(t, "the preview of a pause", ada.upcoming(sub, 1), words("2027-04-30"))
		s.advanceTo("2027-04-05")
		has(t, s.fresh(sub), "status=active resume_at=")
		for want, edit := range map[string]fields{
			"needs a pause": {"resume_at": "2027-05-01"}, "after pause_at": {"pause_at": "2027-05-02", "resume_at": "2027-05-01"},
			"in the future": {"cancel_at": "2027-04-01"}, "is not a span": {"_pause_for": "a while"}, "together": {"_skip": true, "_run_now": true},
		} {
			refused(t, ada.patch(sub, edit), 422, want)
		}
		has(t, ada.Update(sub, fields{"pause_at": "2027-04-30", "_pause_for": "1 month"}), "status=active resume_at=2027-05-30T00:00:00.000Z")
		equal(t, "no run at pause_at", ada.upcoming(sub, 1), words("2027-05-31"))
		has(t, ada.Update(sub, fields{"pause_at": nil}), "pause_at= resume_at=")

		ada.Update(sub, fields{"_pause_for": "1 week"})
		refused(t, ada.patch(sub, fields{"_suspend": true}), 401)
		has(t, s.Update(sub, fields{"_suspend": true}), "status=inactive status_reason=suspended resume_at=")
		has(t, ada.Update(sub, fields{"_deactivate": true}), "status_reason=suspended")
		for _, lift := range []fields{{"_activate": true}, {"resume_at": "2027-05-01"}, {"_pause_for": "1 day"}} {
			refused(t, ada.patch(sub, lift), 401, "suspended")
		}
		has(t, s.Update(sub, fields{"_activate": true}), "status=active")

		s.Update(s.Model, fields{"customer_actions": []string{}})
		for action, edit := range map[string]fields{
			"pause": {"_deactivate": true}, "cancel": {"expires_at": "2028-01-01"}, "skip": {"_skip": true}, "reschedule": {"next_run_at": "2027-06-01"},
			"change_frequency": {"frequency": "weekly"}, "run_now": {"_run_now": true},
		} {
			refused(t, ada.patch(sub, edit), 401, "do not include "+action)
		}
		refused(t, ada.patch(s.of(sub, "order_subscription_items")[0], fields{"quantity": 2}), 401, "edit_items")
		has(t, ada.Update(sub, fields{"description": "Mine", "frequency": "monthly"}), "description=Mine")
		bob, _ := s.customer("bob@example.com")
		refused(t, bob.get(sub.Path()+"/upcoming_runs"), 404)
	})
}

func TestEveryWayToEnd(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		child, parent, grandchild := s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)
		s.Update(child, fields{"parent_subscription": parent})
		s.Update(grandchild, fields{"parent_subscription": child})
		refused(t, s.patch(parent, fields{"parent_subscription": grandchild}), 422, "loop")
		refused(t, s.patch(parent, fields{"parent_subscription": parent}), 422, "loop")
		refused(t, s.delete(parent), 423)
		has(t, s.Update(parent, fields{"_cancel_at_period_end": true, "cancellation_reason": "Moving"}), "status=active cancel_at=2027-02-01T00:00:00.000Z")
		equal(t, "the preview below an ending", s.upcoming(grandchild, 5), nil)

		single := s.Update(s.startAt("2027-01-10", "daily"), fields{"cancel_at": "2027-01-11", "customer_payment_source": s.One("/api/customer_payment_sources")})
		counted := s.Update(s.subscribe(coffee), fields{"runs_remaining": 2})
		runsOut, extra := s.subscribe(coffee), s.subscribe(coffee)
		s.Update(s.of(runsOut, "order_subscription_items")[0], fields{"runs_remaining": 1})
		s.Create("order_subscription_items", fields{"order_subscription": extra, "sku_code": "MUG", "unit_amount_cents": 900, "quantity": 1, "runs_remaining": 1})
		withdrawn := s.Update(s.Update(s.subscribe(coffee), fields{"cancel_at": "2027-01-20"}), fields{"cancel_at": nil})

		s.advanceTo("2027-04-15")
		for sub, want := range map[*resource]string{
			parent: "status_reason=requested occurrencies=0 cancellation_reason=Moving", child: "status_reason=parent_cancelled occurrencies=0",
			grandchild: "status_reason=parent_cancelled occurrencies=0", single: "status_reason=requested occurrencies=1",
			counted: "status_reason=completed occurrencies=2 runs_remaining=0", runsOut: "status_reason=completed occurrencies=1",
			extra: "status=active subtotal_amount_cents=1500", withdrawn: "status=active occurrencies=3",
		} {
			has(t, s.fresh(sub), want)
		}
		equal(t, "a one-off", column(s.of(extra, "orders"), "total_amount_cents"), words("2400 1500 1500"))
		refused(t, s.patch(extra, fields{"parent_subscription": parent}), 422, "is cancelled")

		a, b := s.subscribe(coffee), s.subscribe(coffee)
		statuses := make([]int, 2)
		together(2, func(i int) {
			statuses[i] = s.patch([]*resource{a, b}[i], fields{"parent_subscription": []*resource{b, a}[i]}).Status
		})
		equal(t, "two halves of a loop at once", slices.Sorted(slices.Values(statuses)), []int{200, 422})
		s.verified()
	})
}

func TestWhatARunTakesAfresh(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		price := s.Sell(s.Market, coffee)
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500, "free_over_amount_cents": 2000})
		s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 900})
		s.Update(s.Market.Market, fields{"default_shipping_method": post})
		sub, fixed := s.subscribe(coffee, item("MUG", 1, 900, "")), s.subscribe(coffee)
		s.Update(s.of(fixed, "order_subscription_items")[0], fields{"unit_amount_cents": 1500})
		s.Update(price, fields{"amount_cents": 1600})
		s.advanceTo("2027-02-01")
		s.Update(s.Model, fields{"price_policy": "current"})
		s.advanceTo("2027-03-01")
		s.Update(post, fields{"_disable": true})
		s.advanceTo("2027-04-01")
		equal(t, "totals", column(s.of(sub, "orders"), "total_amount_cents"), words("2000 2100 2500"))
		equal(t, "at the merchant's price", column(s.of(fixed, "orders"), "subtotal_amount_cents"), words("1500 1500 1500"))

		s.Update(s.Model, fields{"shipping_fallback": false})
		refused(t, s.patch(sub, fields{"_run_now": true}), 422, "is disabled")
		s.advanceTo("2027-05-01")
		has(t, s.fresh(sub), "status=inactive status_reason=unfulfillable")

		refused(t, s.delete(s.One(price.Path()+"/sku")), 204)
		own := s.of(sub, "order_subscription_items")[0]
		has(t, s.Update(own, fields{"quantity": 2, "sku_code": "COFFEE"}), "total_amount_cents=3200")
		has(t, s.Update(own, fields{"sku_code": "MUG"}), "total_amount_cents=1800")
	})
}

func TestAStopNeverBillsTwiceOrLosesACycle(t *testing.T) {
	onBothStores(t, "2026-12-01T09:00:00Z", func(t *testing.T, s *shop) {
		s.takeCards()
		s.Update(s.Model, fields{"resume_policy": "keep"})
		kept := s.Update(s.subscribe(coffee), fields{"_deactivate": true, "resume_at": "2027-02-01"})
		equal(t, "the owed order and the day's own", s.upcoming(kept, 2), words("2027-02-01T09:00 2027-03-01T09:00"))

		older, parent := s.subscribe(coffee), s.Update(s.subscribe(coffee), fields{"runs_remaining": 1})
		children := []*resource{older, s.subscribe(coffee)}
		for _, child := range children {
			equal(t, "the preview", s.upcoming(s.Update(child, fields{"parent_subscription": parent}), 1), nil)
			refused(t, s.patch(child, fields{"_run_now": true}), 422, "above")
		}
		moved := s.Update(s.Update(s.subscribe(coffee), fields{"next_run_at": "2026-12-02"}), fields{"next_run_at": "2027-01-01T09:00:00Z"})
		has(t, s.Update(moved, fields{"_cancel_at_period_end": true}), "cancel_at=2027-01-01T09:00:00.000Z")
		refused(t, s.patch(s.subscribe(coffee), fields{"next_run_at": "9999-12-31", "_skip": true}), 422, "9999")
		s.advanceTo("2027-01-02")
		for _, child := range children {
			has(t, s.fresh(child), "status_reason=parent_cancelled occurrencies=0 last_notified_at=")
		}

		s.Update(s.Model, fields{"automatic_runs": false, "resume_policy": "extend"})
		waiting := s.subscribe(coffee)
		s.advanceTo("2027-02-04")
		s.Update(waiting, fields{"_deactivate": true})
		equal(t, "a cycle that a pause overtakes", column(s.of(waiting, "recurring_order_copies"), "status"), words("aborted"))
		s.verified()
	})
}
