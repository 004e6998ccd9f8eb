package tests

import (
	"fmt"
	"strings"
	"testing"
)

var ourKeyIsWrong = fields{"code": "bad_api_key", "message": "The provider refuses our key", "fault": "merchant"}

func TestTheMerchantsFaultMakesARenewalWait(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		g, sub, other := s.takeCards(), s.subscribe(coffee), s.subscribe(tea)
		s.Update(s.Model, fields{"group_same_day": false})
		s.advanceTo("2027-01-31T23:30:00Z")
		office.take(s)

		g.answer(refuse("authorize", ourKeyIsWrong))
		s.advanceTo("2027-02-01T12:00:00Z")
		alert := office.want(s, "shop: Payments through Cards need your attention")[0]
		mentions(t, alert.text, "The provider refuses our key")
		mentions(t, s.fresh(g.record).Text("fault"), "bad_api_key")
		mentions(t, s.staff(adminID, adminSecret).get(s.url+"/admin/settings/payments").body, "Needs mending")
		refused(t, s.patch(s.cart(coffee), fields{"_place": true}), 422, "nothing was charged")

		s.advanceTo("2027-02-14") // The retries would have ended by now.
		for _, l := range office.take(s) {
			equal(t, "who is told", l.to, "shop@example.com")
		}
		has(t, s.fresh(sub), "status=active past_due=false errors_count=0")
		s.verified()

		g.answer(nil)
		s.advanceTo("2027-02-14T01:00:00Z")
		has(t, s.lastOrder(sub), "status=placed payment_status=authorized")
		has(t, s.lastOrder(other), "status=placed payment_status=authorized")
		has(t, s.fresh(sub), "next_run_at=2027-03-01T00:00:00.000Z")
		has(t, s.fresh(g.record), "fault=")
		equal(t, "charges", len(g.moved()), 4)
		s.verified()
	})
}

// manyCustomers subscribes 22, which is enough for the brake.
func (s *shop) manyCustomers() (subs []*resource) {
	s.Sell(s.Market, coffee)
	for i := range 22 {
		subs = append(subs, s.subscribeAs(fmt.Sprintf("c%d@example.com", i), "Ada", "Lovelace", coffee))
	}
	return subs
}

func TestHardDeclinesUnderTheBrakeAreTriedOnceItIsOff(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.manyCustomers()
		g.decline("card-a", "transaction_not_allowed")
		s.advanceTo("2027-02-14")
		g.decline("", "")
		s.Update(g.record, fields{"_lift_brake": true})
		s.advanceTo("2027-02-15")
		equal(t, "charges", len(g.moved()), 44)
		s.verified()
	})
}

func TestUnderTheBrakeTheMerchantCanRetryAgainstAdvice(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.manyCustomers()
		g.decline("card-a", "do_not_try_again")
		s.advanceTo("2027-02-02")
		g.decline("", "")
		has(t, s.finished(s.Create("bulk_operations", fields{"action": "retry", "filters": fields{"past_due_true": true}})), "changed_count=22")
		s.advanceTo("2027-02-03")
		equal(t, "charges", len(g.moved()), 44)
	})
}

func TestTheBrake(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		g, subs := s.takeCards(), s.manyCustomers()
		active := func() int { return s.count("/api/order_subscriptions?filter[q][status_eq]=active") }
		s.advanceTo("2027-01-31T23:30:00Z")
		office.take(s)

		g.decline("card-a", "do_not_honor")
		s.advanceTo("2027-02-01")
		has(t, s.fresh(g.record), "braked_at=2027-02-01T00:00:00.000Z")
		var subjects []string
		for _, l := range office.take(s) {
			subjects = append(subjects, l.subject)
		}
		equal(t, "alerts", strings.Count(strings.Join(subjects, "\n"), "Nearly all renewals through Cards are declined"), 1)

		s.advanceTo("2027-02-13")
		office.want(s)
		equal(t, "subscriptions that are left after the retries would have ended", active(), 22)
		s.verified()

		admin := s.staff(adminID, adminSecret)
		mentions(t, admin.send(s.url+"/admin/settings/payments", admin.get(s.url+"/admin/settings/payments").form(t, "_lift_brake")).body, "The brake is lifted")
		equal(t, "the gateway's events", s.history(g.record), words("brake lift_brake"))
		s.advanceTo("2027-02-14")
		equal(t, "a customer is told", len(office.take(s)) >= 22, true)

		g.decline("", "")
		retried := s.finished(s.Create("bulk_operations", fields{"action": "retry", "filters": fields{"past_due_true": true}}))
		has(t, retried, "total_count=22 changed_count=22 errors_count=0")
		s.advanceTo("2027-02-14T00:01:00Z")
		equal(t, "charges", len(g.moved()), 44)

		g.decline("card-a", "do_not_honor")
		s.advanceTo("2027-03-01")
		has(t, s.fresh(g.record), "braked_at=2027-03-01T00:00:00.000Z")
		s.Update(subs[0], fields{"customer_payment_source": s.card(subs[0], "card-b")})
		has(t, s.fresh(g.record), "braked_at=")
		s.advanceTo("2027-03-14")
		equal(t, "subscriptions that are left once a payment has shown that the gateway works", active(), 1)
		s.verified()
	})
}

func TestADeclinedCaptureIsADeclinedPayment(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		sub := s.subscribe(coffee)
		g.answer(refuse("capture", fields{"code": "insufficient_funds", "message": "No"}))
		refused(t, s.patch(s.cart(coffee), placeAndSubscribe), 422, "insufficient_funds")
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true next_retry_at=2027-02-02T00:00:00.000Z")
		has(t, s.lastOrder(sub), "status=pending payment_status=unpaid")
		s.verified()

		g.answer(nil)
		s.advanceTo("2027-02-02")
		has(t, s.lastOrder(sub), "payment_status=paid")
		equal(t, "what the gateway did", strings.ReplaceAll(strings.Join(g.moved(), " "), ":card-a:1500", ""),
			"authorize capture authorize void authorize void authorize capture")
		s.verified()
	})
}

func TestAGatewayThatCannotCapturePlacesOnItsAuthorization(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.takeCards().record, fields{"capture_url": nil})
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		sub := s.subscribe(coffee)
		s.advanceTo("2027-02-02")
		has(t, s.lastOrder(sub), "status=placed payment_status=authorized")
		s.verified()
	})
}
