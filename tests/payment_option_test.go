package tests

import "testing"

func TestPaymentOptions(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		bank := s.One(s.PaymentMethod.Path() + "/payment_gateway")
		s.Create("payment_methods", fields{"name": "Cash", "payment_source_type": "wire_transfers", "payment_gateway": bank, "staff_only": true, "price_amount_cents": 200})
		s.OpenMarket("eu", "EUR")
		g, sub := s.takeCards(), s.subscribe(coffee)
		s.Update(s.One(sub.Path()+"/customer_payment_source"), fields{"name": "Usual"})
		s.Update(s.card(sub, "card-b"), fields{"name": "Spare", "last4": "4242"})
		s.Update(s.card(sub, "card-c"), fields{"name": "Old", "expires_at": "2027-01-20"})

		options := ada.Get(sub.Path() + "/payment_options").Data
		equal(t, "hers", column(options, "name"), []string{"Usual", "Spare", "Bank transfer"})
		equal(t, "the present one", column(options, "current"), words("true false false"))
		has(t, options[1], "kind=card last4=4242 payment_method_id="+s.PaymentMethod.ID+" customer_payment_source_id="+options[1].ID)
		has(t, s.Get(sub.Path() + "/payment_options").Data[3], "kind=offline name=Cash price_amount_cents=200 formatted_price_amount=$2.00")
		bob, _ := s.customer("bob@example.com")
		refused(t, bob.get(sub.Path()+"/payment_options"), 404)

		s.Update(s.One("/api/payment_methods"), fields{"fields": []fields{{"name": "po", "type": "number", "required": true}}})
		ada.isRefused("VALIDATION_ERROR po is required", `mutation { changePayment(id: %q, optionId: %q) { id } }`, sub, options[2])
		ada.reads("number 4711", `mutation { changePayment(id: %q, optionId: %q, fields: {name: "po", value: "4711"}) { payment { fields { type value } } } }`, sub, options[2])
		s.Update(s.One("/api/customer_payment_sources/"+options[0].ID), fields{"payment_method": (*resource)(nil)})
		ada.reads("Usual", `mutation { changePayment(id: %q, optionId: %q) { payment { name } } }`, sub, options[0])

		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01")
		equal(t, "hers while she owes", column(ada.Get(sub.Path()+"/payment_options").Data, "name"), words("Usual Spare"))
	})
}
