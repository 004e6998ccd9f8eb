package tests

import (
	"testing"

	"rondo/resources"
	"rondo/service/unit"
)

// stays has Ada take a discount in place of cancelling.
func (s *shop) stays(sub *resource, terms fields) *user {
	s.Update(s.Model, fields{"cancellation_reasons": []fields{terms}})
	ada := s.signIn(fields{"grant_type": "password", "client_id": s.channel().Text("client_id"), "scope": "market:code:us", "username": "ada@example.com", "password": "correct horse"})
	ada.Update(ada.offered(sub, "Too expensive"), accept)
	return ada
}

func TestAnOffersDiscountLastsExactlyItsOrders(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.customer("ada@example.com")
		bank, sub := s.takeCards(), s.subscribe(coffee)
		ada := s.stays(sub, twentyOff)
		equal(t, "the preview", column(ada.of(sub, "upcoming_runs")[:4], "total_amount_cents"), words("1200 1200 1200 1500"))

		ada.Update(sub, fields{"_skip": true})
		bank.decline("card-a", "insufficient_funds")
		ada.Update(sub, fields{"_run_now": true})
		s.advanceTo("2027-03-02")
		ada.Update(sub, fields{"_deactivate": true})
		bank.decline("card-a", "")
		ada.Update(sub, fields{"_activate": true})
		ada.Update(sub, fields{"_run_now": true})
		s.refund(s.lastOrder(sub))
		mentions(t, s.fresh(sub).Text("offer_discount"), "orders_remaining:3")

		ada.Update(sub, fields{"_run_now": true})
		dispute := s.lastOrderDisputed(sub)
		s.Update(sub, fields{"_activate": true})
		s.advanceTo("2027-08-02")
		s.Update(dispute, fields{"status": "won"})
		s.advanceTo("2027-09-02")
		s.wantBilled(sub, "1500  1200 1200 1200  1200 1200 1200  1500 1500")
		s.verified()

		s.tamper(func(u *unit.Unit) { unit.Get[*resources.Subscription](u, sub.ID).OfferDiscount.Remaining++ })
		output, _ := s.run("verify")
		mentions(t, output, "was promised a discount on 3 orders, has had it on 3, and has 1 left")
	})
}

func TestAnOffersDiscountCannotBeStretched(t *testing.T) {
	s := cancellingShop(t)
	ada, _ := s.customer("ada@example.com")
	s.takeCards()
	s.service("DESK", fields{"unit_amount_cents": 3000})
	yearly := s.plan("DESK", fields{"unit_amount_cents": 30000, "frequency": "yearly"})
	sub := s.subscribe(planned("DESK", 1))
	seats := s.itemOf(sub)
	s.advanceTo("2027-01-31T23:59:00Z")
	ada.Update(seats, fields{"quantity": 100, "_prorate": true})
	s.stays(sub, fields{"text": "Too expensive", "offer": "discount", "percentage": 50, "orders_count": 2})
	s.advanceTo("2027-02-01")
	ada.Update(seats, fields{"quantity": 1, "subscription_plan": yearly})
	s.advanceTo("2028-03-01")
	s.wantBilled(sub, "3000 7 298500 28500 30000")
	s.verified()
}

func TestALargeOrderThatIsTakenBackGivesNoLargeDiscount(t *testing.T) {
	s := cancellingShop(t)
	ada, _ := s.customer("ada@example.com")
	s.takeCards()
	s.service("DESK", fields{"unit_amount_cents": 3000})
	half := fields{"text": "Too expensive", "offer": "discount", "percentage": 50, "orders_count": 2}
	s.Update(s.Model, fields{"cancellation_reasons": []fields{half}})
	takeBack := func(sub *resource) {
		ada.Update(s.itemOf(sub), fields{"quantity": 1, "_prorate": true})
		ada.Update(s.itemOf(sub), fields{"quantity": 100})
	}
	before := s.subscribe(planned("DESK", 100))
	takeBack(before)
	has(t, ada.offered(before, "Too expensive"), "max_discount_amount_cents=1500")
	s.Update(s.Model, fields{"discount_offer_interval_days": 1})
	s.advanceTo("2027-01-02")
	after := s.subscribe(planned("DESK", 100))
	s.stays(after, half)
	takeBack(after)
	has(t, ada.of(after, "upcoming_runs")[0], "subtotal_amount_cents=300000 discount_amount_cents=-1500")

	s.advanceTo("2027-01-03")
	ahead := s.subscribe(planned("DESK", 100))
	s.stays(ahead, half)
	ada.Update(s.itemOf(ahead), fields{"quantity": 200, "_prorate": true})
	ada.Update(s.itemOf(ahead), fields{"quantity": 100, "_prorate": true})
	has(t, ada.of(ahead, "upcoming_runs")[0], "discount_amount_cents=-150000")
	ada.Update(s.itemOf(ahead), fields{"quantity": 2})
	ada.Update(ahead, fields{"_run_now": true})
	takeBack(ahead)
	has(t, ada.of(ahead, "upcoming_runs")[0], "discount_amount_cents=-1500")
	s.verified()
}

func TestAnOffersDiscountNeverBecomesCredit(t *testing.T) {
	s := cancellingShop(t)
	s.customer("ada@example.com")
	s.takeCards()
	s.service("DESK", fields{"unit_amount_cents": 3000})
	s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
	sub := s.subscribe(planned("DESK", 4), planned("CALLS", 1))
	seats, meter := s.itemOf(sub), s.of(sub, "order_subscription_items")[1]
	ada := s.stays(sub, fields{"text": "Too expensive", "offer": "discount", "amount_cents": 6000, "currency_code": "USD", "orders_count": 2})
	s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 50})
	ada.delete(meter)
	s.advanceTo("2027-02-01")
	ada.Update(seats, fields{"quantity": 1, "_prorate": true})
	has(t, s.fresh(sub), "credit_amount_cents=4500")
	ada.Update(seats, fields{"quantity": 3, "_prorate": true})
	ada.Update(seats, fields{"quantity": 2})
	s.advanceTo("2027-04-01")
	s.wantBilled(sub, "12000 500 6000 1500 3000 6000")
	s.verified()
}

func TestAnOffersDiscountInASharedOrder(t *testing.T) {
	s := cancellingShop(t)
	s.customer("ada@example.com")
	s.Update(s.Model, fields{"group_same_day": true, "strategy": "by_line_items"})
	s.Create("subscription_discounts", fields{"percentage": 10})
	bank := s.takeCards()
	subs := s.of(s.Update(s.cart(coffee, item("TEA", 1, 1000, "monthly")), placeAndSubscribe), "order_subscriptions")
	ada := s.stays(subs[0], twentyOff)
	s.advanceTo("2027-02-01")
	bank.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-03-01")
	ada.Update(subs[0], fields{"_deactivate": true})
	s.wantBilled(subs[1], "2250 1980 900")
	mentions(t, s.fresh(subs[0]).Text("offer_discount"), "orders_remaining:2")
	s.verified()
}
