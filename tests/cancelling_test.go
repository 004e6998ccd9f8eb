package tests

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"rondo/fixtures"
)

var (
	twentyOff = fields{"text": "Too expensive", "offer": "discount", "percentage": 20, "orders_count": 3}
	accept    = fields{"_accept": true}
)

// listReasons gives the shop a reason for each type of offer, and one without.
func (s *shop) listReasons() {
	s.Sell(s.Market, line{Code: "DECAF", Name: "Decaf", Quantity: 1, Cents: 1700})
	s.Update(s.Model, fields{"frequencies": words("weekly monthly two-month"), "cancellation_reasons": []fields{
		twentyOff,
		{"text": "Too much", "offer": "skip"},
		{"text": "Away", "offer": "pause", "pause_for": "2 months"},
		{"text": "Too often", "offer": "frequency", "frequency": "2 months"},
		{"text": "Sleepless", "offer": "swap", "sku_code": "DECAF"},
		{"text": "Moving <abroad>"},
	}})
}

func (u *user) askFor(sub *resource, reason string) *fixtures.Reply {
	return u.post("cancellation_offers", fields{"order_subscription": sub, "reason": reason})
}

func (u *user) offered(sub *resource, reason string) *resource {
	return u.Create("cancellation_offers", fields{"order_subscription": sub, "reason": reason})
}

func (u *user) getsNoOffer(sub *resource, reasons ...string) {
	u.t.Helper()
	for _, reason := range reasons {
		refused(u.t, u.askFor(sub, reason), 422, "has no offer for this subscription")
	}
}

func TestEachOfferDoesWhatItShowed(t *testing.T) {
	s := cancellingShop(t)
	s.listReasons()
	ada, _ := s.customer("ada@example.com")
	for _, c := range []struct{ reason, shown, then string }{
		{"Too much", "offer=skip next_run_at=2027-03-01T00:00:00.000Z next_total_amount_cents=1500", "next_run_at=2027-03-01T00:00:00.000Z"},
		{"Away", "offer=pause next_run_at=2027-03-01T00:00:00.000Z", "status=inactive resume_at=2027-03-01T00:00:00.000Z"},
		{"Too often", "offer=frequency next_run_at=2027-02-01T00:00:00.000Z following_run_at=2027-04-01T00:00:00.000Z", "frequency=two-month"},
		{"Sleepless", "offer=swap replaces_sku_code=COFFEE next_total_amount_cents=1700", "subtotal_amount_cents=1700"},
		{"Too expensive", "offer=discount orders_count=3 max_discount_amount_cents=300 next_total_amount_cents=1200", "subtotal_amount_cents=1500"},
	} {
		sub := s.subscribe(coffee)
		offer := ada.offered(sub, c.reason)
		has(t, offer, c.shown)
		has(t, s.fresh(sub), "status=active frequency=monthly next_run_at=2027-02-01T00:00:00.000Z subtotal_amount_cents=1500 offer_discount=")
		together(3, func(int) { has(t, ada.Update(offer, accept), "accepted_at=2027-01-01T00:00:00.000Z") })
		has(t, s.fresh(sub), c.then)
		has(t, ada.of(sub, "upcoming_runs")[0], "run_at="+offer.Text("next_run_at")+" total_amount_with_taxes_cents="+offer.Text("next_total_amount_cents"))
		equal(t, "the history", s.history(sub)[:4], words("create activate offer accept_offer"))
	}
	s.verified()
}

func TestAnOfferIsShownOnce(t *testing.T) {
	s := cancellingShop(t)
	s.listReasons()
	ada, _ := s.customer("ada@example.com")
	sub := s.subscribe(coffee)
	ada.getsNoOffer(sub, "Moving <abroad>")
	refused(t, ada.askFor(sub, "Bored"), 422, "is not among the cancellation_reason_texts")
	refused(t, ada.post("cancellation_offers", fields{"order_subscription": sub, "reason": "Too much", "_accept": true}), 422, "create it first")
	offer := ada.offered(sub, "Too much")
	ada.getsNoOffer(sub, "Too expensive")

	ada.Update(s.itemOf(sub), fields{"quantity": 2})
	refused(t, ada.patch(offer, accept), 422, "has changed since the offer was shown")
	has(t, ada.offered(sub, "Too much"), "next_total_amount_cents=3000")
	equal(t, "offers", s.count("/api/cancellation_offers"), 1)
	refused(t, ada.patch(offer, fields{"reason": "Too expensive"}), 422, "cannot be changed")
	refused(t, ada.delete(offer), 405)

	s.advanceTo("2027-01-01T01:00:00Z")
	refused(t, ada.patch(offer, accept), 422, "no longer open")
	s.advanceTo("2027-01-30T23:59:00Z")
	ada.getsNoOffer(sub, "Too much", "Away")
	s.advanceTo("2027-01-31")
	offer = ada.offered(sub, "Away")
	ada.Update(sub, fields{"_cancel": true})
	refused(t, ada.patch(offer, accept), 422, "no longer applies")
}

func TestAnOfferThatCannotApplyIsNotMade(t *testing.T) {
	s := cancellingShop(t)
	s.listReasons()
	every := []string{"Too expensive", "Too much", "Away", "Too often", "Sleepless"}
	ada, _ := s.customer("ada@example.com")
	bank, late := pastDue(s, "insufficient_funds")
	ada.getsNoOffer(late, every...)
	bank.decline("card-a", "")
	ada.getsNoOffer(ada.Update(s.subscribe(coffee), fields{"_deactivate": true}), every...)
	ada.getsNoOffer(ada.Update(s.subscribe(coffee), fields{"cancel_at": "2028-01-01"}), every...)
	ada.getsNoOffer(s.Update(s.subscribe(coffee), fields{"frequency": "yearly", "next_run_at": "2027-12-01"}), "Too often", "Away")
	ada.getsNoOffer(s.Update(s.subscribe(coffee), fields{"expires_at": "2027-03-20"}), "Too much", "Away")
	s.service("TRIAL", fields{"first_run_after": "14 days", "free_trial": true})
	ada.getsNoOffer(s.subscribe(planned("TRIAL", 9)), "Too expensive", "Sleepless")

	sub, stock := s.subscribe(coffee), s.stock("DECAF", 0)
	ada.getsNoOffer(sub, "Sleepless")
	s.Update(stock, fields{"quantity": 9})
	decaf := s.subscribe(item("DECAF", 1, 1700, "monthly"))
	ada.getsNoOffer(sub, "Sleepless")
	ada.getsNoOffer(decaf, "Sleepless")
	s.Update(decaf, fields{"_cancel": true})

	s.Update(s.Model, fields{"customer_actions": words("cancel")})
	s.getsNoOffer(sub, every[1:]...)
	s.Update(s.Model, fields{"customer_actions": words("skip")})
	ada.getsNoOffer(sub, every...)
	equal(t, "offers", s.count("/api/cancellation_offers"), 0)
	s.Update(s.Model, fields{"customer_actions": nil})
	s.Update(s.One("/api/skus?filter[q][code_eq]=DECAF"), fields{"code": "CALM"})
	has(t, s.offered(sub, "Sleepless"), "sku_code=CALM")
}

func TestACustomerCannotTellWhichReasonHasTheDiscount(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.listReasons()
		ada, record := s.customer("ada@example.com")
		bob, _ := s.customer("bob@example.com")
		sub := s.subscribe(coffee)
		s.Update(s.Market.Market, fields{"subscription_model": s.Create("subscription_models", fields{"name": "Newer", "frequencies": words("monthly")})})
		model := ada.get(sub.Path() + "/subscription_model")
		mentions(t, model.Data[0].Text("cancellation_reason_texts"), "Too expensive Too much")
		equal(t, "the model tells of a discount", strings.Contains(string(model.Body), "discount"), false)
		refused(t, bob.get(s.Model.Path()), 404)
		for _, query := range []string{
			"subscription_models?filter[q][cancellation_reasons_null]=true", "subscription_models?sort=cancellation_reasons",
			`order_subscriptions?filter[q][subscription_model_cancellation_reasons_jcont]=[{"offer":"discount"}]`,
		} {
			equal(t, query+" is answered", ada.get("/api/"+query).Status == http.StatusOK, false)
		}

		refused(t, bob.askFor(sub, "Too expensive"), 404)
		offer := ada.offered(sub, "Too expensive")
		refused(t, bob.patch(offer, accept), 404)
		refused(t, ada.patch(offer, fields{"percentage": 100}), 400)
		refused(t, ada.patch(sub, fields{"offer_discount": fields{"orders_remaining": 9}}), 400)
		equal(t, "Bob's offers", bob.count("/api/cancellation_offers"), 0)

		mentions(t, string(s.get(record.Path()+"/export").Body), `"reason":"Too expensive"`)
		s.awaitErasure(s.Update(record, erase))
		equal(t, "the merchant's own words", s.fresh(offer).Text("reason"), "Too expensive")
		s.verified()
	})
}

func TestACustomerIsOfferedOneDiscountInAPeriod(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.listReasons()
		s.Update(s.Model, fields{"discount_offer_interval_days": 100})
		ada, record := s.customer("ada@example.com")
		subs, statuses := []*resource{s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee), s.subscribe(coffee)}, make([]int, 4)
		together(4, func(i int) { statuses[i] = ada.askFor(subs[i], "Too expensive").Status })
		equal(t, "the answers", slices.Sorted(slices.Values(statuses)), []int{201, 422, 422, 422})

		for _, sub := range subs {
			s.Call(http.MethodDelete, sub.Path(), nil)
		}
		s.Update(s.Model, fields{"cancellation_reasons": []fields{{"text": "Dear", "offer": "discount", "amount_cents": 500, "currency_code": "USD", "orders_count": 24}}})
		again := s.subscribe(coffee)
		ada.getsNoOffer(again, "Dear")
		s.Update(again, fields{"_cancel": true})
		s.Call(http.MethodDelete, record.Path(), nil)
		sub := s.subscribe(coffee)
		s.advanceTo("2027-04-10T23:00:00Z")
		s.getsNoOffer(sub, "Dear")
		s.advanceTo("2027-04-11")
		s.Update(s.offered(sub, "Dear"), accept)
		s.advanceTo("2027-08-02")
		s.getsNoOffer(sub, "Dear")
		s.wantBilled(sub, "1500 1500 1500 1500 1000 1000 1000 1000")
		s.verified()
	})
}

func TestAListOfReasonsIsChecked(t *testing.T) {
	s := cancellingShop(t)
	for why, reason := range map[string]fields{
		"reason 1 needs a percentage from 1 to 100": {"text": "A", "offer": "discount", "percentage": 101, "orders_count": 1},
		`"TEA", which is not in the catalogue`:      {"text": "A", "offer": "swap", "sku_code": "TEA"},
		"which customers cannot choose":             {"text": "A", "offer": "frequency", "frequency": "5 years"},
		"must be":                                   {"text": "A", "gift": true},
	} {
		refused(t, s.patch(s.Model, fields{"cancellation_reasons": []fields{reason}}), 422, why)
	}
}
