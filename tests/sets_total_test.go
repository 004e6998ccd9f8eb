package tests

import (
	"crypto/rand"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"testing"
)

// prices has the gateway answer each authorization that succeeds with some totals of its own.
func (g *gateway) prices(totals fields) {
	g.answer(func(w http.ResponseWriter, call gatewayCall, settle func() fields) {
		result := settle()
		if data, _ := result["data"].(fields); call.op == "authorize" && result["success"] == true {
			data = maps.Clone(data)
			maps.Copy(data, totals)
			result = fields{"success": true, "data": data}
		}
		writeJSON(w, http.StatusOK, result)
	})
}

// besideAPlatform subscribes to some lines, and then has the gateway set every total.
func (s *shop) besideAPlatform(lines ...line) (*gateway, *resource) {
	g := s.takeCards()
	s.Update(s.PaymentMethod, fields{"auto_capture": true})
	s.Update(s.PriceList, fields{"tax_included": false})
	sub := s.subscribe(lines...)
	g.record = s.Update(g.record, fields{"sets_total": true, "partial_refunds": true, "min_amount_cents": 5000})
	return g, sub
}

var platformsTotals = fields{"amount_cents": 1454, "tax_amount_cents": 104, "shipping_amount_cents": 450, "reference": "order_01H"}

func TestAGatewaySetsTheTotalOfARenewal(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("renewal_coming subscription_started")})
		g, sub := s.besideAPlatform(item("BEANS", 2, 270, "monthly"), item("TEA", 1, 270, "monthly"))
		s.Update(sub, fields{"credit_amount_cents": 200})
		has(t, s.One(sub.Path()+"/upcoming_runs"), "total_amount_with_taxes_cents=810 amount_may_change=true")

		g.prices(platformsTotals)
		s.advanceTo("2027-02-01")
		order := s.lastOrderOf(sub)
		has(t, order, "payment_status=paid reference=order_01H total_amount_with_taxes_cents=1454 total_tax_amount_cents=104 shipping_amount_cents=450 subtotal_amount_cents=900 total_amount_cents=1350")
		equal(t, "lines", s.linesOf(order), words("BEANS:2:300 TEA:1:300"))
		equal(t, "transactions", column(s.of(order, "transactions"), "amount_cents"), words("1454 1454"))
		has(t, s.fresh(sub), "credit_amount_cents=200 subtotal_amount_cents=810 paid_through_at=2027-03-01T00:00:00.000Z")
		equal(t, "revenue", fmt.Sprint(s.One("/api/statistics").Attributes["monthly_recurring_revenue"]), "map[USD:900]")
		mentions(t, office.take(s)[0].text, "$14.54")
		s.verified()

		s.Update(order, fields{"_refund_amount_cents": 727})
		has(t, s.fresh(sub), "paid_through_at=2027-02-15T00:00:00.000Z")
		g.prices(fields{"amount_cents": 0})
		s.advanceTo("2027-03-01")
		has(t, s.lastOrderOf(sub), "status=placed payment_status=free total_amount_with_taxes_cents=0")
		s.verified()
	})
}

func TestTotalsThatCannotBeRightAreNeverBooked(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("renewal_coming subscription_started renewed")})
		g, sub := s.besideAPlatform(beans)
		g.prices(fields{"amount_cents": -5})
		s.advanceTo("2027-02-01")
		mentions(t, office.want(s, "shop: Payments through Cards need your attention")[0].text, "an amount is negative")
		g.prices(fields{"amount_cents": 500, "tax_amount_cents": 100, "shipping_amount_cents": 450})
		s.advanceTo("2027-02-01T00:01:00Z")
		attempt := s.One("/api/payment_attempts")
		mentions(t, attempt.Text("message"), "tax of $1.00 and shipping of $4.50 are more than the total of $5.00")
		has(t, s.lastOrderOf(sub), "status=pending payment_in_progress=true total_amount_with_taxes_cents=1000")
		has(t, s.fresh(sub), "past_due=false errors_count=0")

		refused(t, s.patch(attempt, fields{"_settle_as": "succeeded", "_token": "tx"}), 422, "_amount_cents")
		s.Update(attempt, fields{"_settle_as": "succeeded", "_token": "tx", "_amount_cents": 1050, "_shipping_amount_cents": 450})
		s.advanceTo("2027-02-02")
		has(t, s.lastOrderOf(sub), "payment_status=paid total_amount_with_taxes_cents=1050 subtotal_amount_cents=600")

		// Without the setting, another amount is no answer.
		s.Update(g.record, fields{"sets_total": false, "min_amount_cents": nil})
		g.prices(platformsTotals)
		s.advanceTo("2027-03-01")
		mentions(t, s.One("/api/payment_attempts").Text("message"), "the gateway reports $14.54, but the order is for $10.00")
		s.verified()
	})
}

func TestACallbackSetsTheTotalToo(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, sub := s.besideAPlatform(beans)
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		g.answer(failWith(202, `{"success":true,"data":{"action_id":"act_1"}}`))
		s.advanceTo("2027-02-01")
		tell := func(amount int) int {
			return g.callBack(s, g.record.Text("shared_secret"), fields{"success": true, "data": fields{"action_id": "act_1", "transaction_token": "tx", "amount_cents": amount}}).Status
		}
		equal(t, "status of a negative amount", tell(-1), 422)
		has(t, s.One("/api/payment_attempts"), "merchant_fault=true")
		equal(t, "status", tell(1200)/100, 2)
		has(t, s.lastOrderOf(sub), "status=placed total_amount_with_taxes_cents=1200 subtotal_amount_cents=1200")
		has(t, s.fresh(g.record), "fault=")
		s.verified()
	})
}

func TestCreditFollowsWhatAGatewayHasCharged(t *testing.T) {
	onBothStores(t, "2027-03-01", func(t *testing.T, s *shop) {
		s.service("DESK", fields{"unit_amount_cents": 3000})
		g, sub := s.besideAPlatform(planned("DESK", 2))
		g.prices(fields{"amount_cents": 2200, "tax_amount_cents": 200})
		s.advanceTo("2027-04-16")
		s.Update(s.itemOf(sub), fields{"quantity": 1, "_prorate": true})
		has(t, s.fresh(sub), "credit_amount_cents=500")

		// Half a month of one more would be 1500 here.
		g.prices(fields{"amount_cents": 300})
		s.Update(s.itemOf(sub), fields{"quantity": 2, "_prorate": true})
		s.Update(s.itemOf(sub), fields{"quantity": 1, "_prorate": true})
		has(t, s.fresh(sub), "credit_amount_cents=800")
		s.verified()
	})
}

func TestAnOrderThatIsFreeHereStillGoesToAGatewayThatSetsTheTotal(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		g, sub := s.besideAPlatform(beans)
		s.Update(s.itemOf(sub), fields{"unit_amount_cents": 0})
		g.decline("card-a", "amount_too_small")
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true carried_amount_cents=0")
		unpaid := s.lastOrderOf(sub)
		refused(t, ada.patch(unpaid, fields{"payment_method": (*resource)(nil), "_place": true}), 422, "priced when it is paid")

		page := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			writeJSON(w, http.StatusOK, fields{"success": true, "data": fields{"url": "http://" + r.Host, "status": "expired"}})
		}))
		t.Cleanup(page.Close)
		s.Update(g.record, fields{"session_url": page.URL})
		has(t, ada.Create("payment_sessions", fields{"order": unpaid, "return_url": page.URL}), "mode=setup")

		ada.Create("wire_transfers", fields{"order": unpaid})
		refused(t, ada.patch(unpaid, fields{"_place": true}), 422, "priced when it is paid")

		g.decline("", "")
		g.prices(platformsTotals)
		s.advanceTo("2027-02-02")
		has(t, s.fresh(unpaid), "payment_status=paid total_amount_with_taxes_cents=1454")
		s.verified()
	})
}

func TestADeclinedCaptureTakesTheGatewaysTotalOffTheOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Create("subscription_discounts", fields{"percentage": 10})
		g, sub := s.besideAPlatform(item("BEANS", 3, 1000, "monthly"))
		g.answer(func(w http.ResponseWriter, call gatewayCall, settle func() fields) {
			if call.op == "authorize" {
				writeJSON(w, http.StatusOK, fields{"success": true, "data": fields{"transaction_token": call.key, "amount_cents": 2}})
				return
			}
			refuse("capture", fields{"code": "card_declined"})(w, call, settle)
		})
		s.advanceTo("2027-02-01")
		has(t, s.lastOrderOf(sub), "status=pending total_amount_with_taxes_cents=2700 discount_amount_cents=-300")
		equal(t, "lines", s.linesOf(s.lastOrderOf(sub)), words("BEANS:3:1000"))

		coupon, cart := s.Create("subscription_discounts", fields{"code": "ONE", "amount_cents": 100, "usage_limit": 1}), s.cart(beans)
		refused(t, s.patch(cart, fields{"coupon_code": "ONE", "_place": true}), 422, "card_declined")
		has(t, s.fresh(cart), "total_amount_with_taxes_cents=800")
		has(t, s.fresh(coupon), "usage_count=0")
		s.verified()
	})
}

func TestAPlatformsDeclineSaysWhatIsWrong(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("renewal_coming subscription_started run_failed")})
		g, sub := s.besideAPlatform(beans)
		g.decline("card-a", "out_of_stock")
		s.advanceTo("2027-02-01")
		mentions(t, office.want(s, "ada: We could not fill your order of Some BEANS")[0].text, "Some of it is out of stock.")
		has(t, s.fresh(sub), "past_due=true next_retry_at=2027-02-02T00:00:00.000Z")

		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-02")
		mentions(t, office.want(s, "ada: We could not take your payment for Some BEANS")[0].text, "The payment for your subscription")

		g.decline("", "")
		for range 30 {
			s.subscribeAs(rand.Text()+"@example.com", "A", "Shopper", beans)
		}
		g.decline("card-a", "out_of_stock")
		s.advanceTo("2027-03-02")
		has(t, s.fresh(g.record), "braked_at=")
		s.advanceTo("2027-03-20")
		equal(t, "stopped as unfulfillable", s.count("/api/order_subscriptions?filter[q][status_reason_eq]=unfulfillable"), 31)
	})
}
