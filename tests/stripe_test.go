package tests

import (
	"strings"
	"testing"
)

var stripeFails = &stripeAnswer{500, fields{"error": fields{"type": "api_error", "message": "Something went wrong."}}}

func (s *shop) subscribeWith(f *stripeFake, l line) (order, subscription *resource) {
	cart := s.cart(l)
	f.confirm(s.One(cart.Path() + "/payment_source"))
	return cart, s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
}

func TestStripeFromFirstPaymentToRefund(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		f, guest := s.takeStripe(), s.guest()
		equal(t, "the key is shown", strings.Contains(string(s.get("/api/stripe_gateways").Body), stripeKey), false)
		refused(t, s.get("/api/stripe_gateways?filter[q][login_start]=sk"), 401)
		s.Sell(s.Market, coffee)
		cart := guest.Cart(s.Market, "ada@example.com", coffee)
		payment := guest.One(cart.Path() + "/payment_source")
		has(t, payment, "publishable_key=pk_test_123 client_secret="+payment.Text("stripe_id")+"_secret")
		refused(t, guest.patch(cart, placeAndSubscribe), 422, "has not been confirmed")

		f.confirm(payment)
		guest.Update(guest.of(cart, "line_items")[0], fields{"quantity": 2})
		refused(t, guest.patch(cart, placeAndSubscribe), 422, "total has changed")
		payment = guest.Create("stripe_payments", fields{"order": cart})
		guest.Update(guest.of(cart, "line_items")[0], fields{"quantity": 3})
		f.confirm(guest.Update(payment, fields{"_update": true}))
		sub := s.of(guest.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		card := s.One(sub.Path() + "/customer_payment_source")
		equal(t, "the card", card.Text("name")+" "+card.Text("expires_at"), "visa 4242 2031-01-01T00:00:00.000Z")
		has(t, s.Update(cart, fields{"_approve_and_capture": true, "_refund": true}), "payment_status=refunded")

		s.Update(sub, fields{"platform_fee_amount_cents": 120})
		s.advanceTo("2027-02-01")
		has(t, s.Update(s.of(sub, "orders")[0], fields{"_cancel": true}), "payment_status=voided")
		equal(t, "statuses", f.intents("status"), []any{"canceled", "succeeded", "canceled"})
		equal(t, "amounts", f.intents("amount"), []any{1500, 4500, 4500})
		equal(t, "saved for off-session use, then used so", f.intents("use"), []any{"off_session", "off_session", "true"})
		equal(t, "fees", f.intents("fee"), []any{"", "", "120"})
		s.verified()
	})
}

func TestAnUnknownStripeOutcomeIsLookedUp(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		f := s.takeStripe()
		first, sub := s.subscribeWith(f, coffee)

		// The charge is made, a 500 is stored for it, and a day later the key is forgotten.
		f.with(func() { f.next, f.act, f.requests = stripeFails, true, nil })
		s.advanceTo("2027-02-01")
		f.with(func() { clear(f.answers) })
		s.jumpTo("2027-02-03")
		has(t, s.fresh(sub), "occurrencies=1 errors_count=0")
		f.with(func() { equal(t, "requests", f.requests, words("POST:payment_intents GET:payment_intents")) })

		// No charge is made, and the 500 is replayed until the key is forgotten.
		f.with(func() { f.next, f.act = stripeFails, false })
		s.advanceTo("2027-03-01T00:10:00Z")
		has(t, s.fresh(sub), "occurrencies=1 errors_count=0")
		f.with(func() { clear(f.answers) })
		s.jumpTo("2027-03-03")
		has(t, s.fresh(sub), "occurrencies=2 errors_count=0")

		f.with(func() {
			f.next = &stripeAnswer{429, fields{"error": fields{"type": "invalid_request_error", "code": "rate_limit"}}}
		})
		s.advanceTo("2027-04-01T00:09:00Z")
		has(t, s.fresh(sub), "occurrencies=2 errors_count=0")
		s.advanceTo("2027-04-01T00:10:00Z")
		has(t, s.fresh(sub), "occurrencies=3")
		equal(t, "intents", len(f.intents("id")), 4)

		f.with(func() { f.requests = nil })
		for _, trigger := range words("_approve_and_capture _refund") {
			f.with(func() { f.next, f.act = stripeFails, true })
			refused(t, s.patch(first, fields{trigger: true}), 503)
			s.Update(first, fields{trigger: true})
		}
		has(t, s.fresh(first), "payment_status=refunded")
		f.with(func() {
			equal(t, "requests", f.requests, words("POST:payment_intents/id/capture GET:payment_intents/id POST:refunds GET:refunds"))
		})
		s.verified()
	})
}

func TestStripeDeclines(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		f := s.takeStripe()
		ada, _ := s.customer("ada@example.com")
		_, sub := s.subscribeWith(f, coffee)
		old := s.One(sub.Path() + "/customer_payment_source")
		f.declineCards("insufficient_funds", "")
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true next_retry_at=2027-02-02T00:00:00.000Z")
		f.declineCards("authentication_required", "")
		s.advanceTo("2027-02-11")
		has(t, s.fresh(sub), "past_due=true next_retry_at= errors_count=2")
		equal(t, "codes", column(s.attemptsOf(sub), "error_code"), words("insufficient_funds authentication_required"))

		order := ada.of(sub, "orders")[0]
		f.confirm(ada.Create("stripe_payments", fields{"order": order}))
		ada.Update(order, fields{"_place": true})
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		card := s.One(sub.Path() + "/customer_payment_source")
		equal(t, "the same card", card.ID == old.ID, false)
		has(t, card, "customer_token="+old.Text("customer_token"))
	})
}
