package tests

import (
	"testing"

	"rondo/fixtures"
)

func TestACustomerKeepsAnAddressBook(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		ada, record := s.customer("ada@example.com")
		home := ada.Create("addresses", fixtures.Address(fields{"first_name": "Ada", "last_name": "Lund", "phone": "555", "billing_info": "VAT 1"}))
		equal(t, "its name", home.Text("name"), "Ada Lund, 1 Harbour Street, 94607 Oakland CA (US) 555")
		equal(t, "entries before one is saved", ada.count("/api/customer_addresses"), 0)
		entry := ada.Create("customer_addresses", fields{"customer": record, "address": home})
		equal(t, "the entry", entry.Text("name")+" "+entry.Text("customer_email"), home.Text("name")+" ada@example.com")
		refused(t, ada.post("customer_addresses", fields{"address": home}), 422, "already been taken")
		ada.Update(home, fields{"reference": entry.ID})

		cart := ada.Update(ada.Cart(s.Market, "ada@example.com", coffee), fields{"_billing_address_clone_id": home.ID, "_shipping_address_clone_id": home.ID})
		clone := ada.One(cart.Path() + "/shipping_address")
		has(t, clone, "first_name=Ada reference="+entry.ID)
		ada.Update(clone, fields{"city": "Berkeley"})
		has(t, ada.fresh(home), "city=Oakland")
		has(t, ada.One(cart.Path()+"/billing_address"), "city=Oakland")

		saveBoth := fields{"_save_billing_address_to_customer_address_book": true, "_save_shipping_address_to_customer_address_book": true}
		ada.Update(cart, saveBoth)
		sub := s.of(ada.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		ada.Update(cart, saveBoth)
		equal(t, "towns in the book", column(ada.Get(record.Path()+"/customer_addresses?include=address").Included, "city"), words("Oakland Berkeley"))
		refused(t, ada.patch(cart, fields{"_shipping_address_clone_id": home.ID}), 422, "can no longer be edited")
		refused(t, ada.post("customer_addresses", fields{"address": ada.One(sub.Path() + "/shipping_address")}), 422, "own copy")

		_, bob := s.customer("bob@example.com")
		refused(t, s.patch(home, fields{"customer": bob}), 422, "address book")
		refused(t, s.post("customer_addresses", fields{"customer_email": "bob@example.com", "address": home}), 422, "another customer's")
		refused(t, ada.delete(home), 204)
		equal(t, "entries that are left", ada.count("/api/customer_addresses"), 1)
		has(t, ada.One(sub.Path()+"/billing_address"), "city=Oakland")
		s.verified()
	})
}

func TestACheckoutSendsElsewhereWhatWentToTheBillingAddress(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		ada, _ := s.customer("ada@example.com")
		shared := ada.Get(ada.Cart(s.Market, "ada@example.com").Path() + "?include=billing_address,shipping_address")
		equal(t, "addresses, until the market asks for two", len(shared.Included), 1)
		s.Update(s.Market.Market, fields{"tax_rates": fields{"US": "0.1", "IE": "0.25"}, "separate_addresses": true})
		for _, shopper := range []*user{s.guest(), ada} {
			billing := shopper.Create("addresses", fixtures.Address(nil))
			cart := shopper.Update(shopper.Cart(s.Market, "ada@example.com", coffee), fields{"billing_address": billing, "_shipping_address_same_as_billing": true})
			shopper.Update(billing, fields{"country_code": "IE", "state_code": nil})
			has(t, shopper.fresh(cart), "country_code=IE total_tax_amount_cents=300")

			shipping := shopper.One(cart.Path() + "/shipping_address")
			shopper.Update(shipping, fields{"country_code": "US"})
			has(t, shopper.fresh(billing), "country_code=IE")
			shopper.Update(billing, fields{"city": "Cork"})
			has(t, shopper.fresh(shipping), "city=Oakland")
			has(t, shopper.Update(cart, fields{"_place": true}), "country_code=US total_tax_amount_cents=136")
		}
	})
}

func TestAnAddressGivesNoHoldOnAnothersCart(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		s.Update(s.Market.Market, fields{"separate_addresses": true})
		eve, evesRecord := s.customer("eve@example.com")
		bob, _ := s.customer("bob@example.com")
		guest := s.guest()
		shared := guest.Create("addresses", fixtures.Address(nil))
		guest.Create("orders", fields{"billing_address": shared})
		taken := guest.Create("orders", fields{"billing_address": shared, "_shipping_address_same_as_billing": true})
		bob.Create("line_items", fields{"order": taken, "sku_code": coffee.Code, "quantity": 1})
		eve.Update(shared, fields{"line_1": "9 Elsewhere"})
		refused(t, eve.get(taken.Path()), 404)
		equal(t, "where Bob's cart goes", column(bob.Get(taken.Path()+"?include=billing_address,shipping_address").Included, "line_1"), []string{"1 Harbour Street"})

		eves := guest.Create("addresses", fixtures.Address(nil))
		offered := guest.Create("orders", fields{"shipping_address": eves})
		eve.Create("customer_addresses", fields{"address": eves, "customer": evesRecord})
		refused(t, bob.patch(offered, fields{"reference": "mine"}), 422, "another customer's")
		refused(t, bob.post("wire_transfers", fields{"order": offered}), 422, "another customer's")
		bob.Update(offered, fields{"shipping_address": bob.Create("addresses", fixtures.Address(nil))})
		eve.Update(eves, fields{"line_1": "9 Elsewhere"})
		has(t, s.fresh(offered), "customer_email=bob@example.com")

		booked := guest.Create("addresses", fixtures.Address(nil))
		carols := guest.Create("orders", fields{"billing_address": booked})
		eve.Create("customer_addresses", fields{"address": booked})
		guest.Update(carols, fields{"customer_email": "carol@example.com"})
		eve.Update(booked, fields{"line_2": "Upstairs"})
		has(t, s.fresh(carols), "customer_email=carol@example.com")

		home, office := bob.Create("addresses", fixtures.Address(nil)), bob.Create("addresses", fixtures.Address(nil))
		cart := bob.Create("orders", fields{"billing_address": home, "_shipping_address_same_as_billing": true})
		bob.Update(cart, fields{"billing_address": office})
		bob.Update(home, fields{"city": "Berkeley"})
		has(t, bob.One(cart.Path()+"/shipping_address"), "city=Oakland")

		made := s.Create("orders", fields{"market": s.Market.Market, "shipping_address": home})
		hers := s.Create("orders", fields{"market": s.Market.Market, "shipping_address": home, "customer": evesRecord})
		refused(t, eve.patch(hers, fields{"_save_shipping_address_to_customer_address_book": true}), 404)
		guest.Update(made, fields{"_billing_address_same_as_shipping": true})
		equal(t, "addresses that a guest can read", len(guest.Get(made.Path()+"?include=billing_address,shipping_address").Included), 0)
	})
}

func TestACartCanGoWhereASubscriptionGoes(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Update(s.Market.Market, fields{"separate_addresses": true})
		sub := s.subscribe(coffee)
		address, cart := s.One(sub.Path()+"/shipping_address"), s.cart(coffee)
		place := fields{"shipping_address": address, "billing_address": address, "_place": true}
		bank.answer(refuse("authorize", fields{"code": "insufficient_funds"}))
		refused(t, s.patch(cart, place), 422)
		s.advanceTo("2027-02-01")
		equal(t, "the address after a decline", s.One(cart.Path()+"/shipping_address").ID, address.ID)

		unpaid := s.Update(s.lastOrder(sub), fields{"_shipping_address_same_as_billing": true})
		equal(t, "addresses of a renewal that the merchant has made the same", len(s.Get(unpaid.Path()+"?include=billing_address,shipping_address").Included), 1)

		bank.answer(nil)
		for range 2 {
			has(t, s.Update(cart, place), "status=placed")
		}
	})
}
