package tests

import (
	"testing"

	"rondo/fixtures"
)

func TestAGuestCannotRedirectACartHoweverItBecameACustomers(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.Update(s.Market.Market, fields{"separate_addresses": true})
		sub := s.subscribe(coffee)
		owner := s.One(sub.Path() + "/customer")
		card := s.One(sub.Path() + "/customer_payment_source")
		bob, bobsRecord := s.customer("bob@example.com")
		guest := s.guest()
		for way, edit := range map[string]func(cart, shared *resource) *resource{
			"the customer names it again": func(cart, shared *resource) *resource { return bob.Update(cart, fields{"shipping_address": shared}) },
			"the customer names it later": func(_, shared *resource) *resource {
				return bob.Update(bob.Create("orders", nil), fields{"shipping_address": shared})
			},
			"the customer starts with it": func(_, shared *resource) *resource { return bob.Create("orders", fields{"shipping_address": shared}) },
			"the customer bills to it": func(cart, shared *resource) *resource {
				cart = bob.Update(cart, fields{"billing_address": shared, "_shipping_address_same_as_billing": true})
				equal(t, "addresses in a market that asks for two", len(bob.Get(cart.Path()+"?include=billing_address,shipping_address").Included), 2)
				return cart
			},
			"the merchant names the customer": func(cart, _ *resource) *resource { return s.Update(cart, fields{"customer": bobsRecord}) },
			"the merchant pays with a saved card": func(cart, _ *resource) *resource {
				return s.Update(cart, fields{"customer_email": owner.Text("email"), "_customer_payment_source_id": card.ID, "_billing_address_same_as_shipping": true})
			},
		} {
			shared := guest.Create("addresses", fixtures.Address(nil))
			guest.Create("orders", fields{"shipping_address": shared})
			cart := edit(guest.Create("orders", fields{"shipping_address": shared}), shared)
			guest.Update(shared, fields{"line_1": "9 Elsewhere"})
			for _, address := range s.Get(cart.Path() + "?include=billing_address,shipping_address").Included {
				equal(t, "the street when "+way, address.Text("line_1"), "1 Harbour Street")
			}
			has(t, s.One(cart.Path()+"/shipping_address"), "city=Oakland")
		}
		s.verified()
	})
}

func TestAnAddressThatGuestsShareShowsAndGivesNothingOfAnothers(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		bob, _ := s.customer("bob@example.com")
		guest := s.guest()
		shared := guest.Create("addresses", fixtures.Address(nil))
		first := guest.Create("orders", fields{"shipping_address": shared})
		second := guest.Update(guest.Cart(s.Market, "carol@example.com", coffee), fields{"shipping_address": shared})

		bob.Update(shared, fields{"line_2": "Upstairs"})
		equal(t, "orders that an edit of their address gave him", bob.count("/api/orders"), 0)

		bob.Update(first, fields{"reference": "mine"})
		bob.Update(shared, fields{"line_1": "2 Home Road"})
		refused(t, guest.patch(second, fields{"_place": true}), 422, "another customer's")
		placed := guest.Update(second, fields{"shipping_address": guest.Create("addresses", fixtures.Address(nil)), "_place": true})

		// A guest's order can become a cart again, so its copy is no safer than the original.
		kept := guest.One(placed.Path() + "/shipping_address")
		cart := bob.Cart(s.Market, "bob@example.com", coffee)
		offered := guest.Create("orders", fields{"shipping_address": kept})
		if own := bob.One(bob.Update(offered, fields{"reference": "mine"}).Path() + "/shipping_address"); own.ID == kept.ID {
			t.Error("his cart has the address of a guest's order")
		}
		borrowed := guest.Create("addresses", fixtures.Address(nil))
		guest.Create("orders", fields{"shipping_address": borrowed})
		for range 2 {
			has(t, bob.Update(cart, fields{"shipping_address": borrowed, "_place": true}), "status=placed")
		}
	})
}

func TestTheMerchantMovesACartAndSavesAGuestsAddress(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		ada, _ := s.customer("ada@example.com")
		bob, bobsRecord := s.customer("bob@example.com")
		home := ada.Create("addresses", fixtures.Address(nil))
		moved := s.Update(ada.Create("orders", fields{"shipping_address": home}), fields{"customer": bobsRecord})
		ada.Update(home, fields{"city": "Berkeley"})
		has(t, bob.One(moved.Path()+"/shipping_address"), "city=Oakland")

		guest := s.guest()
		cart := guest.Cart(s.Market, "bob@example.com", coffee)
		typed := guest.One(cart.Path() + "/shipping_address")
		first := bob.One(bob.Update(moved, fields{"shipping_address": typed}).Path() + "/shipping_address")
		equal(t, "the copy after a repeat", bob.One(bob.Update(moved, fields{"shipping_address": typed}).Path()+"/shipping_address").ID, first.ID)

		s.Create("customer_addresses", fields{"customer": bobsRecord, "address": typed})
		has(t, guest.Update(cart, fields{"_place": true}), "status=placed")
	})
}
