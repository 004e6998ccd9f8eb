package tests

import (
	"net/http"
	"testing"
)

func TestAPlanWhoseUsageURLIsNeededCannotBeDeleted(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		meter, plan := s.meter("CALLS")
		s.service("INTRO", fields{"length": 2, "next_plan": plan})
		coming := s.subscribe(planned("INTRO", 1))
		refused(t, s.delete(plan), 423, "_disable")
		s.Update(coming, fields{"_cancel": true})

		sub := s.subscribe(planned("CALLS", 1))
		refused(t, s.delete(plan), 423, "_disable")
		refused(t, s.delete(s.sku("CALLS")), 423, "_disable")
		s.advanceTo("2027-01-10")
		meter.answers(http.StatusBadGateway, "")
		s.Update(sub, fields{"_cancel": true})
		for _, needed := range []*resource{plan, s.sku("CALLS"), s.One(plan.Path() + "/market")} {
			refused(t, s.delete(needed), 423, "_disable")
		}
		meter.says(`{"data":{"quantity":7}}`)
		s.advanceTo("2027-01-11")
		cart, placed := s.cart(planned("CALLS", 1)), s.Update(s.cart(planned("CALLS", 1)), fields{"_place": true})
		refused(t, s.delete(plan), 204)
		refused(t, s.patch(cart, placeAndSubscribe), 422, "has been deleted")
		refused(t, s.patch(placed, fields{"_create_subscriptions": true}), 422, "has been deleted")
		s.wantBilled(sub, "0 700")
	})
}

// Each answer is 7 units at 100, of which 5 are free in a period.
func TestAnOutageOfAUsageURLCostsNoFreeUnitsAndNoMembership(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	meter, plan := s.meter("CALLS")
	s.Update(plan, fields{"free_quantity": 5})
	_, club := s.meter("CLUB")
	s.Update(club, fields{"usage_url": plan.Text("usage_url"), "membership_group": "club"})
	s.subscribe(planned("CLUB", 1))
	cheap := s.service("TEXTS", fields{"metered": true, "unit_amount_cents": 1, "free_quantity": 5})
	calls := planned("CALLS", 1)
	waits, skips, pauses, ends, changes := s.subscribe(calls, planned("TEXTS", 1)), s.subscribe(calls), s.subscribe(calls), s.subscribe(calls), s.subscribe(calls)
	use := func(item *resource, quantity int) {
		s.Create("usage_records", fields{"order_subscription_item": item, "quantity": quantity})
	}
	texts := s.of(waits, "order_subscription_items")[1]

	s.advanceTo("2027-01-21")
	meter.answers(http.StatusBadGateway, "")
	use(texts, 6)
	s.Update(s.itemOf(changes), fields{"subscription_plan": cheap})
	s.jumpTo("2027-02-03")
	use(texts, 8)
	s.Update(skips, fields{"_skip": true})
	s.Update(pauses, fields{"_deactivate": true})
	s.Update(ends, fields{"_cancel": true})
	s.jumpTo("2027-03-05")
	has(t, s.One("/api/memberships"), "status=active")
	use(texts, 5)
	s.verified()

	meter.says(`{"data":{"quantity":7}}`)
	s.advanceTo("2027-03-06")
	use(s.itemOf(changes), 5)
	s.advanceTo("2027-04-02")
	s.wantBilled(waits, "0 1 200 203 200")
	s.wantBilled(skips, "0 200 200 200")
	s.wantBilled(pauses, "0 200")
	s.wantBilled(ends, "0 200 200")
	s.wantBilled(changes, "0 0 0 200 0")
	s.verified()
}

// Each answer is 7 units at 100. A period has 5 of them free, and the second order has 100 off.
func TestMovingARunThatWaitsForUsageGivesNothingAgain(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	ada, _ := s.customer("ada@example.com")
	meter, plan := s.meter("CALLS")
	s.Update(plan, fields{"free_quantity": 5})
	s.Create("subscription_discounts", fields{"amount_cents": 100, "from_installment": 2, "to_installment": 2})
	early, late := s.subscribe(planned("CALLS", 1)), s.subscribe(planned("CALLS", 1))
	overtake := func(sub *resource, due, movedTo string) {
		meter.answers(http.StatusBadGateway, "")
		s.advanceTo(due)
		ada.Update(sub, fields{"next_run_at": movedTo})
		meter.says(`{"data":{"quantity":7}}`)
		s.advanceTo(due + "T02:00:00Z")
	}
	for _, day := range words("2027-01-05 2027-01-09") {
		ada.Update(early, fields{"next_run_at": day})
		overtake(early, day, "2027-02-01")
	}
	overtake(late, "2027-02-01", "2027-02-05")
	s.advanceTo("2027-02-06")
	s.wantBilled(early, "0 100 700 700")
	s.wantBilled(late, "0 100 700")
	s.verified()
}

func TestAnOutageAfterAShortFirstPeriodCostsNoFreeUnits(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	meter, plan := s.meter("CALLS")
	s.Update(plan, fields{"free_quantity": 5, "first_run_after": "14 days"})
	sub := s.subscribe(planned("CALLS", 1))
	meter.answers(http.StatusBadGateway, "")
	s.advanceTo("2027-01-15")
	s.jumpTo("2027-02-16")
	meter.says(`{"data":{"quantity":7}}`)
	s.advanceTo("2027-02-17")
	s.wantBilled(sub, "0 200 200")
}

func TestPausingJustAfterAnEarlyRunGivesNoFreeUnitsAgain(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	ada, _ := s.customer("ada@example.com")
	meter, plan := s.meter("CALLS")
	meter.says(`{"data":{"quantity":7}}`)
	s.Update(plan, fields{"free_quantity": 5})
	sub := s.subscribe(planned("CALLS", 1))
	for _, day := range words("2027-01-05 2027-01-09") {
		ada.Update(sub, fields{"next_run_at": day, "pause_at": day + "T00:00:01Z"})
		s.jumpTo(day + "T00:05:00Z")
		ada.Update(sub, fields{"_activate": true})
	}
	s.advanceTo("2027-01-10")
	s.wantBilled(sub, "0 200 700")
}
