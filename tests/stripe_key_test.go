package tests

import (
	"net/http/httptest"
	"strings"
	"testing"
)

func TestARevokedStripeKeyOnBillingDay(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		s.stripe.revoke(stripeKey)
		s.advanceTo("2027-02-01T20:00:00Z")
		has(t, s.fresh(sub), "status=active past_due=false errors_count=0 occurrencies=0")
		has(t, s.One("/api/payment_attempts"), "merchant_fault=true")
		alert := s.wantEmails("shop: Payments through Stripe need your attention")[0]
		mentions(t, s.fresh(s.stripe.gateway).Text("fault"), "does not accept the gateway's login")
		equal(t, "the key is quoted", strings.Contains(alert.text+string(s.get("/api/payment_attempts").Body), stripeKey), false)

		s.Update(s.stripe.gateway, fields{"login": stripeSecondKey})
		s.advanceTo("2027-02-01T21:00:00Z")
		has(t, s.fresh(sub), "past_due=false errors_count=0 occurrencies=1 next_run_at=2027-03-01T00:00:00.000Z")
		has(t, s.fresh(s.stripe.gateway), "fault=")
		s.stripe.wantPayments("taken:1500 taken:1500")
		s.wantEmails()
	})
}

func TestTheKeyOfAnotherStripeAccountOnBillingDay(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		s.Update(s.stripe.gateway, fields{"login": stripeStrangersKey})
		s.advanceTo("2027-02-01T01:00:00Z")
		has(t, s.fresh(sub), "past_due=false errors_count=0 payment_action=")
		mentions(t, s.wantEmails("shop: Payments through Stripe need your attention")[0].text, "No such customer")

		s.Update(s.stripe.gateway, fields{"login": stripeKey})
		s.advanceTo("2027-02-01T02:00:00Z")
		has(t, s.fresh(sub), "occurrencies=1")
		s.stripe.wantPayments("taken:1500 taken:1500")
	})
}

func TestARefusalThatStripeHasStoredIsNotAskedForAgain(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.with(func() { f.blocked = true })
		s.advanceTo("2027-02-01")
		attempt := s.One("/api/payment_attempts")
		mentions(t, s.fresh(f.gateway).Text("fault"), "cannot currently make live charges")

		f.with(func() { f.blocked = false })
		s.advanceTo("2027-02-01T01:00:00Z")
		has(t, s.fresh(sub), "errors_count=0 occurrencies=1")
		f.with(func() { equal(t, "the keys", f.chargeKeys, []string{attempt.ID, attempt.ID + "-1"}) })
		f.wantPayments("taken:1500 taken:1500")
	})
}

func TestAStripeChargeWhoseAnswerWasLostIsFoundAfterAWrongKey(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.with(func() { f.next, f.act = stripeFails, true })
		s.advanceTo("2027-02-01")
		s.Update(f.gateway, fields{"login": stripeStrangersKey})
		s.advanceTo("2027-02-01T00:05:00Z")
		f.revoke(stripeStrangersKey)
		s.advanceTo("2027-02-01T00:30:00Z")

		s.Update(f.gateway, fields{"login": stripeKey})
		s.advanceTo("2027-02-01T01:30:00Z")
		has(t, s.fresh(sub), "errors_count=0 occurrencies=1")
		f.wantPayments("taken:1500 taken:1500")
	})
}

func TestAShopperIsSparedAWrongStripeKey(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		s.stripe.revoke(stripeKey)
		refused(t, s.ada.post("payment_sessions", fields{"order": cart, "return_url": "https://shop.example.com"}), 503, "nothing was charged")
		s.wantEmails("shop: Payments through Stripe need your attention")

		has(t, s.Update(s.stripe.gateway, fields{"login": stripeSecondKey}), "fault=")
		s.stripe.finish(stripeSession(s.ada, fields{"order": cart}), stripeVisa)
		s.advanceTo("2027-01-02")
		has(t, s.fresh(cart), "status=placed payment_status=paid")
		equal(t, "the sessions", column(s.Get("/api/payment_sessions").Data, "status"), words("expired completed"))
	})
}

func TestACaptureWaitsForAStripeKeyToBeMended(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		_, order := s.adaRenews()
		s.stripe.revoke(stripeKey)
		refused(t, s.patch(order, fields{"_approve_and_capture": true}), 503)

		s.Update(s.stripe.gateway, fields{"login": stripeSecondKey})
		s.advanceTo("2027-02-01T01:00:00Z")
		has(t, s.fresh(order), "status=approved payment_status=paid")
		has(t, s.fresh(s.stripe.gateway), "fault=")
		s.stripe.wantPayments("held:1500 taken:1500")
	})
}

func TestADeclineShowsThatAStripeAccountWorksAgain(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.with(func() { f.blocked = true })
		f.declineCards("insufficient_funds", "")
		s.advanceTo("2027-02-01")
		f.with(func() { f.blocked = false })
		s.advanceTo("2027-02-01T01:00:00Z")
		has(t, s.fresh(sub), "past_due=true errors_count=1")
		has(t, s.fresh(f.gateway), "fault=")
	})
}

func TestATestShopChecksAStripeKeyWhenItIsSaved(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		gateway := s.stripe.gateway
		has(t, gateway, "warning=")
		for why, change := range map[string]fields{
			"is not a key that Stripe accepts": {"login": "sk_test_unknown"},
			"this is a test shop":              {"login": stripeLiveKey},
			"must be Stripe's secret key":      {"login": "pk_test_123"},
			"holds a space":                    {"login": "sk_test_1 23"},
			"must start with pk_":              {"publishable_key": stripeKey},
			"is a live key":                    {"publishable_key": "pk_live_123"},
			"starts with whsec_":               {"webhook_endpoint_secret": "we_123"},
		} {
			reply := s.patch(gateway, change)
			refused(t, reply, 422, why)
			equal(t, "a key is quoted", strings.Contains(string(reply.Body), "_123"), false)
		}
		s.adaSubscribes()

		mentions(t, s.Update(gateway, fields{"login": stripeRestrictedKey}).Text("warning"), "may not read its account")
		mentions(t, s.Update(gateway, fields{"name": "Cards"}).Text("warning"), "may not read its account")
		has(t, s.Update(gateway, fields{"login": stripeKey}), "warning=")
	})
}

func TestAStripeAccountThatTheKeyCannotReachIsRefused(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		reply := s.post("stripe_gateways", fields{"name": "Second", "login": stripeKey, "connected_account": "acct_typo", "api_url": s.stripe.url})
		refused(t, reply, 422, "connected_account")
		equal(t, "the key is quoted", strings.Contains(string(reply.Body), stripeKey), false)
	})
}

func TestAStripeKeyIsSavedWhileStripeIsDown(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		down := httptest.NewServer(nil)
		t.Cleanup(down.Close)
		gateway := s.Create("stripe_gateways", fields{"name": "Stripe", "login": stripeKey, "api_url": down.URL})
		mentions(t, gateway.Text("warning"), "the key could not be checked")
	})
}

func TestALiveShopWarnsOfAStripeKeyThatTakesNoMoney(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.flags = append(s.flags, "--allow-private-urls")
		s.start()
		f, admin := newStripeFake(t), s.admin()
		gateway := admin.Create("stripe_gateways", fields{"name": "Stripe", "login": stripeKey, "publishable_key": "pk_test_123", "api_url": f.url})
		equal(t, "the warning", gateway.Text("warning"), "this is a test key in a live shop, so orders are placed and no real money is taken")
		refused(t, admin.patch(gateway, fields{"login": stripeLiveKey}), 422, "a live key if login is one")

		f.with(func() { f.blocked = true })
		mentions(t, admin.Update(gateway, fields{"login": stripeLiveKey, "publishable_key": "pk_live_123"}).Text("warning"), "cannot take payments yet")
		f.with(func() { f.blocked = false })
		has(t, admin.Update(gateway, fields{"login": stripeLiveKey}), "warning=")
	})
}
