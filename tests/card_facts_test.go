package tests

import "testing"

const visaInstrument = `{"card_expiry_month":"12","card_expiry_year":"2030","card_last_digits":"4242","card_type":"visa","issuer_type":"card"}`

func TestAnOrderAndAWalletShowTheirCard(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.ada.Update(s.cartOf(s.ada, coffee), fields{"payment_method": s.PaymentMethod})
		payment := s.ada.Create("stripe_payments", fields{"order": cart})
		has(t, payment, "mismatched_amounts=false payment_instrument=")
		s.ada.Update(s.ada.of(cart, "line_items")[0], fields{"quantity": 2})
		has(t, s.ada.fresh(payment), "mismatched_amounts=true")
		s.stripe.confirm(s.ada.Update(payment, fields{"_update": true}))
		has(t, s.ada.fresh(payment), "mismatched_amounts=false")
		sub := s.of(s.ada.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		_, onThePage := s.checkOut(s.ada, coffee, stripeVisa)
		s.advanceTo("2027-02-01")

		for _, order := range []*resource{cart, onThePage, s.lastOrder(sub)} {
			equal(t, "details", jsonOf(s.ada.fresh(order), "payment_source_details"),
				`{"payment_method_details":{"brand":"visa","exp_month":12,"exp_year":2030,"last4":"4242"},"payment_method_type":"card","type":"stripe_payments"}`)
			equal(t, "instrument", jsonOf(s.ada.One(order.Path()+"/payment_source"), "payment_instrument"), visaInstrument)
		}
		equal(t, "the entry's instrument", jsonOf(s.ada.One(s.cardOf(sub).Path()+"/payment_source"), "payment_instrument"), visaInstrument)
	})
}

func TestACardThatCameWithNoOrderStillHasASource(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		s.Sell(s.Market, coffee)
		ada, record := s.customer("ada@example.com")
		bob, _ := s.customer("bob@example.com")
		save := func(token string, year int) *resource {
			return s.Create("customer_payment_sources", fields{
				"customer": record, "payment_method": s.PaymentMethod, "payment_source_token": token, "brand": "visa", "last4": "4242", "exp_month": 12, "exp_year": year,
			})
		}
		entry := save("card-a", 2030)
		save("card-old", 2026)

		cart := ada.Cart(s.Market, "ada@example.com", coffee)
		shown := ada.Get(cart.Path() + "?include=available_customer_payment_sources.payment_source")
		offered := shown.Related(shown.Data[0], "available_customer_payment_sources")
		equal(t, "cards on offer", column(offered, "payment_source_token"), words("card-a"))
		source := shown.Related(offered[0], "payment_source")[0]
		equal(t, "its instrument", source.Type+jsonOf(ada.fresh(source), "payment_instrument"), "external_payments"+visaInstrument)
		refused(t, bob.get(source.Path()), 404)
		refused(t, s.guest().get(source.Path()), 404)

		ada.Update(cart, fields{"_customer_payment_source_id": entry.ID})
		mentions(t, jsonOf(ada.fresh(cart), "payment_source_details"), "4242")
		ada.Update(ada.One(cart.Path()+"/payment_source"), fields{"payment_source_token": "card-b"})
		equal(t, "details with another token", jsonOf(ada.fresh(cart), "payment_source_details"), `{"type":"external_payments"}`)
	})
}
