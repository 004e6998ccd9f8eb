package tests

import (
	"fmt"
	"testing"
	"time"

	"rondo/resources"
	"rondo/service/unit"
)

// renewUnanswered comes to the renewal of 1 February, for which Stripe stores a 500. With act it makes the charge all the same.
func (s *stripeShop) renewUnanswered(sub *resource, act bool) (order *resource) {
	s.stripe.with(func() { s.stripe.next, s.stripe.act, s.stripe.requests = stripeFails, act, nil })
	s.advanceTo("2027-02-01")
	return s.lastOrder(sub)
}

// wantRequests checks those since it was last called.
func (f *stripeFake) wantRequests(want string) {
	f.t.Helper()
	f.with(func() {
		equal(f.t, "the requests to Stripe", f.requests, words(want))
		f.requests = nil
	})
}

func (s *stripeShop) eventsOn(day string) []string {
	return column(s.Get("/api/events?page[size]=200&filter[q][created_at_gteq]="+day+"T00:00:00Z").Data, "name")
}

func TestAStripeRenewalShowsTheSameWithOneCallAsWithTwo(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		s.Update(sub, fields{"platform_fee_amount_cents": 120})
		authorized := s.listen("authorizations.succeeded", "order")
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		s.renewUnanswered(sub, true)
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		s.advanceTo("2027-02-02")
		f.wantRequests("POST:payment_intents GET:payment_intents POST:payment_intents/id/capture")
		withTwo := s.eventsOn("2027-02-01")

		s.advanceTo("2027-03-02")
		f.wantRequests("POST:payment_intents")
		equal(t, "the events", s.eventsOn("2027-03-01"), withTwo)
		order := s.lastOrder(sub)
		has(t, order, "status=placed payment_status=paid payment_in_progress=false")
		for _, transactions := range words("authorizations captures") {
			has(t, s.One(order.Path()+"/"+transactions), fmt.Sprint("succeeded=true amount_cents=1500 token=", f.intents("id")[2]))
		}
		equal(t, "webhooks", len(authorized.All()), 2)
		for _, webhook := range authorized.All() {
			mentions(t, string(webhook.Body), `"status":"pending"`)
			mentions(t, string(webhook.Body), `"payment_status":"authorized"`)
		}
		equal(t, "how they are captured", f.intents("capture_method"), []any{"manual", "manual", "automatic"})
		equal(t, "the fees", f.intents("fee"), []any{"", "120", "120"})
	})
}

func TestAStripeRenewalKeepsItsParametersWhenAutoCaptureChanges(t *testing.T) {
	t.Parallel()
	for method, atFirst := range map[string]bool{"automatic": true, "manual": false} {
		t.Run(method, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				f, sub := s.stripe, s.adaSubscribes()
				s.Update(s.PaymentMethod, fields{"auto_capture": atFirst})
				order := s.renewUnanswered(sub, false)
				s.Update(s.PaymentMethod, fields{"auto_capture": !atFirst})
				s.advanceTo("2027-02-01T00:00:15Z")
				f.with(func() { clear(f.answers) })
				s.advanceTo("2027-02-02")
				has(t, s.fresh(order), "status=placed payment_status=paid")
				key := s.One(order.Path() + "/authorizations").ID
				f.with(func() { equal(t, "the keys", f.chargeKeys, []string{key, key, key}) })
				equal(t, "how they are captured", f.intents("capture_method"), []any{"manual", method})
				f.wantPayments("taken:1500 taken:1500")
			})
		})
	}
}

func TestAStripeRenewalOutlivesACrashAfterItsCall(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		s.kill()
		s.setStoredClock("2027-02-01T00:00:00Z")
		f.with(func() { f.mute, f.requests = true, nil })
		s.restart()
		eventually(t, "the charge is made", func() bool { return len(f.intents("id")) == 2 })
		s.kill()
		f.with(func() { f.mute = false })
		s.tamper(func(u *unit.Unit) { unit.Every[*resources.PaymentAttempt](u)[0].LeasedUntil = time.Time{} })
		s.restart()
		s.advanceTo("2027-02-02")
		has(t, s.lastOrder(sub), "status=placed payment_status=paid")
		f.wantRequests("POST:payment_intents GET:payment_intents")
		f.wantPayments("taken:1500 taken:1500")
	})
}

func TestAStripeRenewalIsProcessing(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.with(func() { f.newest("payment_method")["slow"] = true })
		s.advanceTo("2027-02-01T00:20:00Z")
		has(t, s.lastOrder(sub), "status=pending payment_status=unpaid payment_in_progress=true")
		f.with(func() {
			f.approve(f.newest("payment_intent"), f.newest("payment_method"))
			f.emit("payment_intent.succeeded", f.newest("payment_intent"))
		})
		f.deliverAll()
		s.advanceTo("2027-02-01T00:30:00Z")
		has(t, s.lastOrder(sub), "status=placed payment_status=paid")
		has(t, s.fresh(sub), "occurrencies=1 errors_count=0")
		f.wantPayments("taken:1500 taken:1500")
	})
}

func TestAStripeRenewalThatNeedsAuthenticationIsPaidByItsCustomer(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaIsDeclined("authentication_required", "")
		has(t, s.fresh(sub), "past_due=true payment_action=authenticate")
		equal(t, "captures", len(s.of(order, "captures")), 0)
		s.stripe.finish(stripeSession(s.ada, fields{"order": order}), stripeMastercard)
		has(t, s.fresh(order), "status=placed payment_status=paid")
		equal(t, "how they are captured", s.stripe.intents("capture_method"), []any{"manual", "automatic", "manual"})
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500")
	})
}
