package tests

import (
	"fmt"
	"testing"
)

func TestUsageIsBilledOnceInArrears(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(s.Model, fields{"retry_delays_hours": []int{}, "after_last_retry": "skip"})
		s.plan("CALLS", fields{"metered": true, "pricing_model": "graduated", "tiers": twoTiers})
		sub := s.subscribe(planned("CALLS", 1))
		meter := s.itemOf(sub)
		use := func(reference string, quantity int, at any) *resource {
			return s.Create("usage_records", fields{"order_subscription_item": meter, "reference": reference, "quantity": quantity, "occurred_at": at})
		}
		together(10, func(i int) { use(fmt.Sprint("call-", i%5), 3, nil) })
		refused(t, s.post("usage_records", fields{"order_subscription_item": meter, "reference": "call-1", "quantity": 4}), 422, "already used")
		refused(t, s.post("usage_records", fields{"order_subscription_item": meter, "quantity": 4, "occurred_at": "2027-03-01"}), 422, "future")
		refused(t, s.post("usage_records", fields{"order_subscription_item": s.itemOf(s.subscribe(coffee)), "quantity": 4}), 422, "metered")
		equal(t, "the preview", column(s.of(sub, "upcoming_runs")[:2], "total_amount_cents"), words("1400 0"))

		s.advanceTo("2027-02-02")
		use("late", 2, "2027-01-20")
		use("call-1", 3, nil)
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-02")
		g.decline("", "")
		use("march", 1, nil)
		s.advanceTo("2027-04-02")
		use("april", 5, nil)
		s.Update(sub, fields{"_cancel": true})
		s.wantBilled(sub, "0 1400 200 300 500")
		equal(t, "statuses", column(s.of(sub, "orders"), "status"), words("placed cancelled placed placed"))
		refused(t, s.post("usage_records", fields{"order_subscription_item": meter, "quantity": 1}), 422, "cancelled")
		equal(t, "totals", fmt.Sprint(s.Get("/api/usage_records?page[size]=1").Meta["total_quantity"], " ",
			s.Get(meter.Path() + "/usage_records?filter[q][occurred_at_lt]=2027-02-01").Meta["total_quantity"]), "23 17")
		s.verified()
	})
}

func TestARenewalWithoutUsageCanBePlacedByHand(t *testing.T) {
	tell(t, tale{"its only line has no units", func(t *testing.T, c *subscriber) {
		c.download("CALLS", 7)
		c.plan("CALLS", fields{"metered": true})
		sub, _ := c.buy("CALLS", 1)
		c.Update(sub, fields{"place_target_order": false})
		c.until("2027-07-02")
		has(t, c.lastOrder(sub), "skus_count=0 status=pending")
		has(t, c.me.Update(c.lastOrder(sub), fields{"_place": true}), "payment_status=free")
	}})
}

func TestMemberships(t *testing.T) {
	onBothStores(t, "2027-03-10", func(t *testing.T, s *shop) {
		g := s.takeCards()
		ada, _ := s.customer("ada@example.com")
		s.plan("CLUB", fields{"membership_group": "club"})
		s.plan("LIFE", fields{"membership_group": "life", "perpetual": true})
		s.plan("YEAR", fields{"membership_group": "year", "frequency": "0 0 1 1 *"})
		sub := s.subscribe(planned("CLUB", 1), planned("LIFE", 1), item("YEAR", 1, 0, "0 0 1 1 *"))
		held := ada.Get("/api/memberships").Data
		equal(t, "expiries", days(held, "expires_at"), []string{"2027-04-10", "", "2028-01-01"})
		club, life := held[0], held[1]

		s.advanceTo("2027-04-11")
		has(t, s.fresh(club), "group=club status=active expires_at=2027-05-10T00:00:00.000Z")
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-05-10")
		has(t, s.fresh(club), "status=lapsed")
		g.decline("", "")
		s.advanceTo("2027-05-20")
		has(t, ada.Update(club, fields{"_cancel": true}), "status=active expires_at=2027-06-11T00:00:00.000Z")
		has(t, s.fresh(sub), "status=cancelled status_reason=requested")
		refused(t, ada.patch(club, fields{"expires_at": "2030-01-01"}), 401)
		s.advanceTo("2027-07-01")
		equal(t, "history", s.history(club), words("create extend lapse extend cancel lapse"))
		has(t, s.fresh(life), "status=active expires_at=")
		has(t, s.One(life.Path()+"/order_subscription"), "status_reason=completed occurrencies=0")
	})
}
