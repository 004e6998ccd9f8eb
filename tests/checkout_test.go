package tests

import (
	"net/url"
	"strconv"
	"strings"
	"testing"
)

func TestASubscriberPaysWhatTheCheckoutHasSaid(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.Sell(s.Market, coffee)
		plan := s.Create("subscription_plans", fields{
			"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "30 days", "length": 5, "initial_adjustment_cents": 1000,
			"fields": []fields{{"name": "grind", "label": "Grind", "required": true, "pattern": "fine|coarse"}},
		})
		s.Update(s.PriceList, fields{"tax_included": false})
		s.Update(s.Market.Market, fields{"tax_rates": fields{"US-CA": "0.1"}})
		s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400, "country_codes": words("US")})
		courier := s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 900, "country_codes": words("US")})
		s.Create("subscription_discounts", fields{"code": "THREE", "percentage": 20, "to_installment": 3})

		b := shopAt(t, s.signupURL("COFFEE")).sees("Subscribe Every 30 days, $15.00, for 5 installments; $25.00 today", "One-time purchase $15.00")
		b.choose("offer", plan.ID, "quantity", "0").sees("The quantity must be a whole number")
		b.choose("offer", plan.ID, "quantity", "1").sees("Before shipping and tax $25.00")
		cart := s.One("/api/orders")
		grind := "answer." + s.of(cart, "line_items")[0].ID + ".grind"
		refused(t, s.patch(cart, fields{"customer_email": "noor@example.com", "payment_method": s.PaymentMethod, "_place": true}), 422, "grind (Grind) is required")
		b.tell("noor@", grind, "dust").sees("That is not an email address.", "Grind: that is not in the form")
		mentions(t, b.page.body, `value="9 Mill Lane"`)
		b.tell("noor@example.com", grind, "fine", "state_code", "").sees("Please give your state")
		b.tell("noor@example.com", grind, "fine", "country_code", "FR").sees("We do not deliver to France")
		b.tell("Noor@example.com", grind, "fine").sees("$31.50 today", "Then $20.50 every 30 days from 31 January 2027 (4 orders). Then it ends.")

		b.update("coupon_code", "NOPE").sees("We do not know the coupon “NOPE”.")
		b.pay("coupon_code", "three", "shipping_method", courier.ID).sees("The amounts have changed, so nothing was charged",
			"$31.00 today", "Then $22.20 every 30 days from 31 January 2027 (2 orders), then $25.50 every 30 days from 1 April 2027 (2 orders). Then it ends.")
		b.pay("agree", "").sees("Please tick the box")
		equal(t, "sessions before the consent", s.count("/api/payment_sessions"), 0)
		b.pay().giveCard("approve").sees("you are subscribed", "Total $31.00", "What you agreed to", "9 Mill Lane")

		order := s.fresh(cart)
		has(t, order, "status=placed payment_status=paid total_amount_with_taxes_cents=3100 terms_accepted_at=2027-01-01T00:00:00.000Z checkout_url=")
		mentions(t, order.Text("accepted_terms"), "$31.00 today.\nThen $22.20 every 30 days")
		has(t, s.One("/api/customers"), "email=noor@example.com first_name=Noor last_name=Quill")
		sub := s.of(order, "order_subscriptions")[0]
		has(t, s.itemOf(sub), "metadata=map[grind:fine]")
		s.advanceTo("2027-01-05")
		shopAt(t, b.page.url).sees("Thank you", "Order "+order.Text("number"))
		s.advanceTo("2027-12-01")
		equal(t, "the renewals", column(s.of(sub, "orders"), "total_amount_with_taxes_cents"), words("2220 2220 2550 2550"))
		s.wantOrdersOn(sub, "2027-01-31", "2027-03-02", "2027-04-01", "2027-05-01")
		equal(t, "an expired link", shopAt(t, b.page.url).misses("Mill Lane").page.status, 404)
		s.verified()
	})
}

func TestWhatASignupPageOffers(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		address, stock := s.signupURL("COFFEE"), s.stock("COFFEE", 2)
		b := shopAt(t, address).sees("Every week, $15.00", "Every month, $15.00")
		mentions(t, b.page.header.Get("Content-Security-Policy"), "frame-ancestors 'none'")
		b.choose("offer", "once", "quantity", "3").sees("not have enough of this in stock")
		b.choose("offer", "3 days").sees("not on offer")
		equal(t, "carts", s.count("/api/orders"), 0)
		framed := shopAt(t, address+"?embed=1").page
		equal(t, "a frame is refused", strings.Contains(framed.header.Get("Content-Security-Policy"), "frame-ancestors"), false)

		s.Update(s.One("/api/settings/shop"), fields{"subscribe_label": "Subscribe & <save>", "one_time_label": "Just once", "one_time_first": true})
		b = shopAt(t, address).sees("Just once $15.00 Subscribe & <save> Every hour")
		b.choose().tell("noor@example.com").sees("$15.00 today", "I agree to this payment").pay().sees("Your order is confirmed.")
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 0)

		s.Update(s.One("/api/skus"), fields{"subscription_only": true})
		shopAt(t, address).misses("Just once").choose("offer", "once").sees("not on offer")
		s.Update(stock, fields{"quantity": 0})
		shopAt(t, address).sees("sold out").misses("<form")
		s.delete(s.One("/api/prices"))
		equal(t, "a product with no price", shopAt(t, address).page.status, 404)
	})
}

func TestTwoSubmitsMakeOneOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.PaymentMethod, fields{"instructions": "Send it to IBAN <DE00>."})
		cards := s.testCards()
		s.Sell(s.Market, coffee)
		for i, method := range []*resource{s.PaymentMethod, cards} {
			b := shopAt(t, s.signupURL("COFFEE"))
			buy := b.page.filled(t, `value="buy"`, "offer", "monthly")
			together(3, func(int) { newVisitor(t).send(b.page.url, buy) })
			b.page = b.send(b.page.url, buy)
			b.tell("noor@example.com").update("payment_method", method.ID)
			address, ends := b.page.url, make([]webPage, 4)
			tabs := []url.Values{b.page.filled(t, `value="pay"`, "agree", "true"), b.get(address).filled(t, `value="pay"`, "agree", "true")}
			together(4, func(i int) { ends[i] = b.send(address, tabs[i%2]) })
			for _, end := range ends {
				equal(t, "where each submit ends", end.url, ends[0].url)
			}
			if b.page = ends[0]; method == cards {
				b.giveCard("approve")
			} else {
				b.sees("How to pay Send it to IBAN <DE00>.")
			}
			b.page = b.send(address, b.get(s.signupURL("COFFEE")).filled(t, `value="buy"`, "do", "pay", "agree", "true"))
			b.sees("you are subscribed")
			equal(t, "orders, authorizations and subscriptions", []int{s.count("/api/orders"), s.count("/api/authorizations"), s.count("/api/order_subscriptions")}, []int{i + 1, i + 1, i + 1})
		}
		equal(t, "sessions", s.count("/api/payment_sessions"), 1)
		s.verified()
	})
}

func TestADeclineKeepsWhatWasTypedAndTriesAreLimited(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.delete(s.PaymentMethod)
		bank := s.takeCards()
		bank.mu.Lock()
		bank.declines = func(gatewayCall) string { return "stolen_card" }
		bank.mu.Unlock()
		s.Sell(s.Market, coffee)
		start := func() *shopper {
			return shopAt(t, s.signupURL("COFFEE")).choose("offer", "monthly").tell("noor@example.com")
		}
		b := start()
		for range 5 {
			b.pay().giveCard("approve").sees("did not go through", "noor@example.com", "9 Mill Lane").misses("stolen")
		}
		equal(t, "a sixth try", b.pay().sees("too many tries to pay for this").page.status, 429)
		mentions(t, s.One("/api/payment_sessions").Text("return_url")+"$", "/checkout/"+s.One("/api/orders").ID+"$")
		shopAt(t, s.One("/api/payment_sessions").Text("resume_url")).sees("You can close this page").misses("noor@")

		bank.decline("", "")
		start().pay().giveCard("approve").sees("you are subscribed")
		for range 13 {
			mentions(t, start().pay().page.url, "/test/")
		}
		equal(t, "the twenty-first try from one address", start().pay().sees("too many tries from your network").page.status, 429)
		b = start()
		for i := range 21 {
			b.update("coupon_code", "GUESS"+strconv.Itoa(i))
		}
		b.sees("too many tries from your network")
		s.verified()
	})
}

func TestAnothersEmailShowsAndTakesNothingOfTheirs(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		s.Update(customer, fields{"first_name": "Ada"})
		s.Update(s.Model, fields{"group_same_day": true})
		s.takeCards()
		hers := s.subscribe(coffee)
		card := s.One(hers.Path() + "/customer_payment_source")
		s.Update(card, fields{"name": "Visa 4411"})

		b := shopAt(t, s.signupURL("COFFEE")).choose("offer", "monthly").tell("ada@example.com").misses("Harbour", "Visa", "$30.00", "Ada")
		b.update("payment_method", s.PaymentMethod.ID).pay().giveCard("decline").sees("you are subscribed").misses("Harbour", "Visa", hers.Text("number"))
		equal(t, "her card", s.One(hers.Path()+"/customer_payment_source").ID, card.ID)
		has(t, s.fresh(customer), "first_name=Ada last_name=")
		mentions(t, b.get(s.url+"/portal").url, "/sign-in")
		s.advanceTo("2027-02-01T01:00:00Z")
		equal(t, "who is past due", column(s.Get("/api/order_subscriptions").Data, "past_due"), words("false true"))

		cart := s.guest().Create("orders", nil)
		guests := cart.Text("checkout_url")
		shopAt(t, guests).sees("There is nothing in this order yet")
		own := ada.Update(cart, fields{"shipping_address": ada.Create("addresses", fields{"line_1": "7 Secret Row", "city": "Cork", "country_code": "IE"})})
		equal(t, "a guest's link to a cart that she has taken", shopAt(t, guests).misses("Secret Row").page.status, 404)
		ada.Create("line_items", fields{"order": cart, "sku_code": "COFFEE", "quantity": 1})
		shopAt(t, own.Text("checkout_url")).sees("7 Secret Row").misses("Visa", `name="email"`)
		equal(t, "a wrong secret", shopAt(t, own.Text("checkout_url")+"x").page.status, 404)

		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		has(t, s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")}).fresh(cart), "checkout_url=")
		s.verified()
	})
}

func TestAnOrderThatChangesWhileItIsPaidIsNotCharged(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.Sell(s.Market, coffee)
		b := shopAt(t, s.signupURL("COFFEE")).choose("offer", "monthly").tell("noor@example.com").pay()
		cart := s.One("/api/orders")
		s.Update(s.of(cart, "line_items")[0], fields{"quantity": 2})
		b.giveCard("approve").sees("Something changed while you were paying", "$30.00 today")
		equal(t, "authorizations", s.count("/api/authorizations"), 0)

		s.Update(cart, fields{"payment_method": s.PaymentMethod})
		s.Create("wire_transfers", fields{"order": cart})
		has(t, s.Update(cart, fields{"_place": true}), "status=placed terms_accepted_at= accepted_terms=")
		s.verified()
	})
}

func TestAnUnpaidRenewalCanOnlyBePaidAtItsCheckout(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, late := pastDue(s, "insufficient_funds")
		unpaid := s.of(late, "orders")[0]
		b := shopAt(t, unpaid.Text("checkout_url")+"?edit=details").sees("$15.00 today").misses(`name="line_1"`, "Coupon", `name="agree"`)
		b.pay("agree", "", "coupon_code", "FREE").giveCard("approve").sees("Your order is confirmed")
		has(t, s.fresh(late), "past_due=false status=active")
		has(t, s.fresh(unpaid), "status=placed total_amount_with_taxes_cents=1500 coupon_code=")
		s.verified()
	})
}

func TestTheCheckoutOnStripeOffersNobodyElsesCard(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		hers := s.adaSubscribes()
		card := s.One(hers.Path() + "/customer_payment_source")
		b := shopIn(t, "de", s.signupURL("COFFEE")).choose("offer", "monthly").tell("ada@example.com").update("payment_method", s.PaymentMethod.ID).pay().misses("4242")
		mentions(t, b.page.body, `<html lang="de">`)
		b.page = b.send(b.page.url, url.Values{"number": {stripeMastercard}})
		b.sees("Ihr Abo läuft")
		s.advanceTo("2027-02-02")
		other := s.One(s.One("/api/order_subscriptions?sort=-id").Path() + "/customer_payment_source")
		equal(t, "her card", s.One(hers.Path()+"/customer_payment_source").ID, card.ID)
		equal(t, "the same customer at Stripe", other.Text("customer_token") == card.Text("customer_token"), false)
		equal(t, "payments", column(s.Get("/api/orders").Data, "payment_status"), words("paid paid paid paid"))
	})
}
