package tests

import "testing"

func TestThoseThatHaveNeverPaidAreCountedApart(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.service("FILMS", fields{"unit_amount_cents": 900, "free_trial": true, "first_run_after": "7 days"})
		paid, trial, later := s.subscribe(coffee), s.subscribe(planned("FILMS", 1)), s.startAt("2027-01-20", "monthly")
		awaiting := func() int { return s.count("/api/order_subscriptions?filter[q][awaiting_first_payment_true]=true") }
		has(t, paid, "awaiting_first_payment=false")
		equal(t, "awaiting", awaiting(), 2)
		equal(t, "paid", s.count("/api/order_subscriptions?filter[q][awaiting_first_payment_false]=true"), 1)
		has(t, s.One("/api/statistics"), `awaiting_first_payment_count=2 awaiting_first_payment_by_status=map[active:2] awaiting_first_payment_monthly_revenue=map[USD:2400]`)

		other := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
		other.takeCards()
		other.succeed("import", other.file(s.succeed("export", "order_subscriptions")))
		has(t, other.One("/api/statistics"), "awaiting_first_payment_count=2")

		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-01-08T01:00:00Z")
		has(t, s.fresh(trial), "past_due=true awaiting_first_payment=true")
		s.verified()
		g.decline("", "")
		s.advanceTo("2027-01-21")
		s.Update(s.lastOrder(later), fields{"_cancel": true})
		equal(t, "awaiting once each has paid", awaiting(), 0)
	})
}
