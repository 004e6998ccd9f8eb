package tests

import "testing"

func TestRenewalsUseTheModelsShippingMethod(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		express := s.Create("shipping_methods", fields{"name": "Express", "price_amount_cents": 900})
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400, "country_codes": words("US")})
		abroad := s.Create("shipping_methods", fields{"name": "Paket", "price_amount_cents": 100, "currency_code": "EUR"})
		refused(t, s.patch(s.Model, fields{"renewal_shipping_method": abroad}), 422, "another market or currency")
		s.desk().submit("/settings/models/"+s.Model.ID, "Ship renewals by", "renewal_shipping_method_id", post.ID).wantText(t, 200, "Saved")
		refused(t, s.delete(post), 423)

		b := shopAt(t, s.signupURL("COFFEE")).choose("offer", "monthly", "quantity", "1").tell("noor@example.com")
		b.update("shipping_method", express.ID).sees("$24.00 today", "Then $19.00 every month").pay().sees("you are subscribed")
		sub := s.One("/api/order_subscriptions")
		s.advanceTo("2027-02-02")
		equal(t, "the renewal's method", s.One(s.lastOrderOf(sub).Path()+"/shipping_method").ID, post.ID)

		s.Update(post, fields{"country_codes": words("CA")})
		s.advanceTo("2027-03-02")
		s.Update(post, fields{"country_codes": nil, "_disable": true})
		s.advanceTo("2027-04-02")
		s.Update(post, enable)
		s.hookUp("before_run_url").says(`{"data":{"shipping_method_id":"` + express.ID + `"}}`)
		s.advanceTo("2027-05-02")
		s.wantBilled(sub, "2400 1900 2400 2400 2400")
		s.verified()
	})
}
