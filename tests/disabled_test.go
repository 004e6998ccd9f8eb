package tests

import "testing"

var disable, enable = fields{"_disable": true}, fields{"_enable": true}

func (s *shop) sku(code string) *resource { return s.One("/api/skus?filter[q][code_eq]=" + code) }

func TestADisabledSKUCountsAsOutOfStock(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		ada, _ := s.customer("ada@example.com")
		sub, other, cart := s.subscribe(coffee), s.subscribe(planned("SOAP", 1)), s.cart(coffee)
		sku := s.sku("COFFEE")
		refused(t, ada.patch(sku, disable), 401)
		has(t, s.Update(sku, disable), "disabled_at=2027-01-01T00:00:00.000Z")
		mentions(t, ada.fresh(sku).Text("inventory"), "available:false")
		refused(t, s.patch(cart, fields{"_place": true}), 422, "COFFEE is disabled")
		refused(t, s.post("line_items", fields{"order": cart, "sku_code": "COFFEE", "quantity": 1}), 422, "COFFEE is disabled")
		refused(t, ada.patch(s.itemOf(other), fields{"sku_code": "COFFEE"}), 422, "COFFEE is disabled")
		refused(t, ada.post("order_subscription_items", fields{"order_subscription": other, "sku_code": "COFFEE", "quantity": 1, "one_off": true}), 422, "COFFEE is disabled")
		shopAt(t, s.signupURL("COFFEE")).sees("sold out")

		s.Update(s.Model, fields{"out_of_stock": "skip"})
		s.advanceTo("2027-02-02")
		has(t, s.fresh(sub), "status=active errors_count=1")
		s.Update(s.Model, fields{"out_of_stock": "retry"})
		s.advanceTo("2027-03-01")
		has(t, s.Update(sku, enable), "disabled_at=")
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-01T02:00:00Z")
		s.wantOrdersOn(sub, "2027-03-01")

		s.Update(sku, disable)
		g.decline("", "")
		has(t, ada.Update(s.lastOrderOf(sub), fields{"_place": true}), "status=placed")
		s.Update(s.Model, fields{"out_of_stock": "deactivate"})
		s.advanceTo("2027-04-02")
		has(t, s.fresh(sub), "status=inactive status_reason=unfulfillable")
		s.verified()
	})
}

func TestADisabledPlanIsNotOfferedAndItsSubscribersGoOn(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		regular := s.plan("PRO", fields{"unit_amount_cents": 6000})
		intro := s.plan("PRO", fields{"unit_amount_cents": 1000, "length": 2, "next_plan": regular})
		s.plan("PRO", fields{"frequency": "yearly"})
		sub, cart, other := s.subscribe(planned("PRO", 1)), s.cart(planned("PRO", 1)), s.subscribe(coffee)

		s.Update(regular, disable)
		refused(t, ada.patch(s.itemOf(other), fields{"sku_code": "PRO"}), 422, "plan of PRO is disabled")
		refused(t, ada.patch(s.itemOf(other), fields{"subscription_plan": regular}), 422, "plan of PRO is disabled")
		s.Update(intro, disable)
		refused(t, s.patch(cart, placeAndSubscribe), 422, "plan of PRO is disabled")
		refused(t, s.post("line_items", fields{"order": cart, "sku_code": "PRO", "quantity": 1, "frequency": "monthly"}), 422, "plan of PRO is disabled")
		shopAt(t, s.signupURL("PRO")).sees("Every year").misses("Every month")

		s.advanceTo("2027-03-02")
		s.wantBilled(sub, "1000 1000 6000")
		ada.Update(s.itemOf(sub), fields{"quantity": 2})
		ada.Update(sub, fields{"_cancel": true})
		refused(t, ada.patch(sub, fields{"_start_again": true}), 422, "plan of PRO is disabled")

		d := s.desk()
		product := "/products/" + s.sku("PRO").ID
		d.submit(product, "_enable"+regular.ID).wantText(t, 200, "is on offer again")
		ada.Update(sub, fields{"_start_again": true})
		d.submit(product, "_disable"+s.sku("PRO").ID).wantText(t, 200, "is disabled")
		s.verified()
	})
}

func TestThePortalOffersNothingThatIsDisabled(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	plans := map[string]*resource{}
	for _, code := range words("BASIC GOLD SILVER BRONZE") {
		plans[code] = s.service(code, fields{})
		s.Update(s.sku(code), fields{"swap_group": "Tiers", "offer_to_add": true})
	}
	sub := s.subscribe(planned("BASIC", 1))
	s.Update(plans["GOLD"], disable)
	s.Update(s.sku("SILVER"), disable)
	ada := s.inPortal()
	for _, path := range []string{"/items/" + s.itemOf(sub).ID, "/add"} {
		page := ada.get(s.portalPath(sub, path))
		page.wantText(t, 200, "BRONZE")
		page.wantNoText(t, "GOLD", "SILVER")
	}
}

func TestADisabledSKUCannotBeBoughtByAProration(t *testing.T) {
	s := embeddedShop(t, "2027-01-01")
	ada, _ := s.customer("ada@example.com")
	s.service("PRO", fields{})
	yearly := s.service("PRO", fields{"frequency": "yearly"})
	sub := s.subscribe(planned("PRO", 2))
	s.Update(s.sku("PRO"), disable)
	refused(t, ada.patch(s.itemOf(sub), fields{"quantity": 3, "_prorate": true}), 422, "PRO is disabled")
	refused(t, ada.patch(s.itemOf(sub), fields{"subscription_plan": yearly, "_prorate": true}), 422, "PRO is disabled")
	ada.Update(s.itemOf(sub), fields{"quantity": 1, "_prorate": true})
	has(t, s.fresh(sub), "credit_amount_cents=5000")
}
