package tests

import (
	"testing"
)

// pastDue returns a subscription whose card was declined on 1 February.
func pastDue(s *shop, code string) (*gateway, *resource) {
	g, sub := s.takeCards(), s.subscribe(coffee)
	g.decline("card-a", code)
	s.advanceTo("2027-02-01")
	return g, sub
}

func (s *shop) attemptsOf(sub *resource) []*resource {
	return s.Get("/api/authorizations?page[size]=200&filter[q][order_order_subscription_id_eq]=" + sub.ID).Data
}

func TestADeclineIsRetriedAndThenGivenUp(t *testing.T) {
	for ending, want := range map[string]string{"deactivate": "inactive", "cancel": "cancelled"} {
		t.Run(ending, func(t *testing.T) {
			onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
				has(t, s.Model, "after_last_retry=deactivate")
				s.Update(s.Model, fields{"after_last_retry": ending})
				s.Sell(s.Market, coffee)
				stock, failed := s.stock("COFFEE", 5), s.listen("order_subscriptions.last_run_failed")
				g, sub := pastDue(s, "insufficient_funds")
				has(t, s.fresh(sub), "status=active past_due=true next_retry_at=2027-02-02T00:00:00.000Z succeeded_on_last_run=false errors_count=1")
				order := s.of(sub, "orders")[0]
				has(t, order, "status=pending")
				has(t, s.fresh(stock), "quantity=3")
				refused(t, s.delete(s.of(order, "line_items")[0]), 422, "unpaid renewal")

				s.advanceTo("2027-03-15")
				equal(t, "attempts", days(s.attemptsOf(sub), "created_at"), words("2027-02-01 2027-02-02 2027-02-05 2027-02-12"))
				equal(t, "keys", g.keys(), 5)
				equal(t, "webhooks", failed.messages(), 4)
				has(t, s.fresh(sub), "status="+want+" status_reason=payment_failed past_due=false next_retry_at= errors_count=4")
				has(t, s.fresh(order), "status=cancelled")
				has(t, s.fresh(stock), "quantity=4")
				s.verified()
			})
		})
	}
}

func TestWithSkipANewCardPaysOneOrder(t *testing.T) {
	onBothStores(t, "2026-12-01", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"after_last_retry": "skip"})
		g, sub := s.takeCards(), s.subscribe(coffee)
		g.decline("card-a", "do_not_honor")
		s.advanceTo("2027-03-10")
		has(t, s.Update(sub, fields{"customer_payment_source": s.card(sub, "card-b")}), "status=active past_due=false occurrencies=1")
		s.advanceTo("2027-03-31")
		equal(t, "orders", column(s.of(sub, "orders"), "status"), words("cancelled cancelled placed"))
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 authorize:card-b:1500"))
		s.verified()
	})
}

func TestStoppingAPastDueSubscriptionEndsItsRetries(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		subs := []*resource{s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)}
		g.decline("card-a", "do_not_honor")
		s.advanceTo("2027-02-01")
		has(t, s.Update(subs[0], fields{"_cancel": true}), "past_due=false next_retry_at=")
		has(t, s.Update(subs[1], fields{"_deactivate": true}), "past_due=false next_retry_at=")
		refused(t, s.delete(subs[2]), 204)
		s.Update(s.of(subs[3], "orders")[0], fields{"_cancel": true})
		s.advanceTo("2027-02-28")
		equal(t, "calls", len(g.seen()), 8)
		equal(t, "cancelled orders", s.count("/api/orders?filter[q][status_eq]=cancelled"), 4)
		has(t, s.fresh(subs[3]), "status=active past_due=false")
		s.verified()
	})
}

func TestAnotherCardIsChargedAndTheOldOneCanGo(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		g, sub := pastDue(s, "do_not_honor")
		a := s.One(sub.Path() + "/customer_payment_source")
		refused(t, ada.delete(a), 423, sub.Text("number"))
		has(t, ada.Update(sub, fields{"_retry": true}), "past_due=true errors_count=2 next_retry_at=2027-02-02T00:00:00.000Z")
		b := s.card(sub, "card-b")
		has(t, ada.Update(sub, fields{"customer_payment_source": b}), "past_due=false succeeded_on_last_run=true occurrencies=1")
		refused(t, ada.delete(a), 204)
		refused(t, ada.delete(b), 423)
		refused(t, ada.patch(sub, fields{"_retry": true}), 422, "not past due")
		refused(t, ada.patch(sub, fields{"customer_payment_source": nil}), 422, "needs a way to be paid")
		s.advanceTo("2027-03-01")
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 authorize:card-b:1500 authorize:card-b:1500"))
		equal(t, "runs", column(s.of(sub, "recurring_order_copies"), "status"), words("completed completed"))
	})
}

func TestAStolenCardWaitsForTheCustomer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.Update(s.Model, fields{"after_last_retry": "hold"})
		g, sub := pastDue(s, "stolen_card")
		s.advanceTo("2027-04-15")
		has(t, s.fresh(sub), "status=active past_due=true next_retry_at= errors_count=1")
		equal(t, "calls", len(g.seen()), 2)
		equal(t, "runs", column(s.of(sub, "recurring_order_copies"), "status"), words("failed aborted aborted"))

		order := ada.of(sub, "orders")[0]
		refused(t, ada.patch(order, fields{"_place": true}), 422, "The card was declined (generic_decline)")
		ada.Create("external_payments", fields{"order": order, "payment_source_token": "card-b"})
		has(t, ada.Update(order, fields{"_place": true}), "status=placed")
		has(t, s.fresh(sub), "past_due=false occurrencies=1 errors_count=1")
		s.advanceTo("2027-05-01")
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 authorize:card-b:1500 authorize:card-b:1500"))
		s.verified()
	})
}

func TestACardGivenDuringADeclineIsTriedAtOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"retry_delays_hours": []int{}})
		refused(t, s.patch(s.Model, fields{"retry_delays_hours": []int{0}}), 422, "1 to 8760")
		g, sub := s.takeCards(), s.subscribe(coffee)
		g.decline("card-a", "do_not_honor")
		release := g.hold()
		together(2, func(i int) {
			if i == 0 {
				s.advanceTo("2027-02-01")
				return
			}
			defer release()
			eventually(t, "the charge is in flight", func() bool { return len(g.seen()) == 2 })
			s.Update(sub, fields{"customer_payment_source": s.card(sub, "card-b")})
		})
		has(t, s.fresh(sub), "status=active occurrencies=1 errors_count=1")
	})
}

func TestACardInUseIsAnnouncedBeforeItExpires(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, sub := s.takeCards(), s.subscribe(coffee)
		used, spare := s.One(sub.Path()+"/customer_payment_source"), s.card(sub, "card-b")
		for _, card := range []*resource{used, spare} {
			s.Update(card, fields{"expires_at": "2027-04-01"})
		}
		s.advanceTo("2027-03-10")
		s.Update(sub, fields{"customer_payment_source": spare})
		s.advanceTo("2027-05-01")
		warnings := s.Get("/api/events?filter[q][name_eq]=customer_payment_sources.expiring").Data
		equal(t, "days", days(warnings, "created_at"), words("2027-03-02 2027-03-10"))
		equal(t, "cards", column(warnings, "resource_id"), []string{used.ID, spare.ID})
	})
}

func TestARetryThatWasNeverSentGivesWayToANewCard(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := pastDue(s, "do_not_honor")
		s.Update(g.record, fields{"authorize_url": nil})
		s.advanceTo("2027-02-02T01:00:00Z")
		has(t, s.Update(sub, fields{"customer_payment_source": s.card(sub, "card-b")}), "past_due=true errors_count=1")
		s.Update(g.record, fields{"authorize_url": g.url + "/authorize"})
		s.advanceTo("2027-02-03")
		has(t, s.fresh(sub), "past_due=false errors_count=1")
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 authorize:card-b:1500"))
	})
}

func TestARetryStandsBackForACustomerWhoIsPaying(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := pastDue(s, "do_not_honor")
		s.advanceTo("2027-02-01T23:59:00Z")
		order := s.of(sub, "orders")[0]
		s.Create("external_payments", fields{"order": order, "payment_source_token": "card-b"})
		s.advanceTo("2027-02-02T00:01:00Z")
		s.Update(order, fields{"_place": true})
		equal(t, "the ledger", g.moved(), words("authorize:card-a:1500 authorize:card-b:1500"))
	})
}
