package tests

import (
	"strings"
	"testing"
)

// fallBehind subscribes to coffee, and has its first renewal declined with a code.
func (c *subscriber) fallBehind(code string) *resource {
	c.goods("COFFEE", 1500)
	sub, _ := c.buy("COFFEE", 1)
	c.bank.decline("card-a", code)
	c.until("2027-07-01T01:00:00Z")
	return sub
}

// shareAnOrder subscribes to coffee and to a stamp, and has the order that they share declined with a code.
func (c *subscriber) shareAnOrder(code string) (first, second *resource) {
	c.terms(fields{"strategy": "by_line_items", "group_same_day": true})
	c.goods("COFFEE", 1500)
	c.goods("STAMP", 30)
	subs := c.of(c.me.Update(c.basket(planned("COFFEE", 1), planned("STAMP", 1)), placeAndSubscribe), "order_subscriptions")
	c.bank.decline("card-a", code)
	c.until("2027-07-01T01:00:00Z")
	return subs[0], subs[1]
}

var retryNow = fields{"_retry": true}

func TestRetries(t *testing.T) {
	tell(t, tale{"a customer gets three a day, and they use up none of the schedule's", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		for range 3 {
			has(t, c.me.Update(sub, retryNow), "past_due=true")
		}
		refused(t, c.me.patch(sub, retryNow), 429)
		refused(t, c.me.patch(c.lastOrder(sub), fields{"_place": true}), 429)
		has(t, c.Update(sub, retryNow), "status=active next_retry_at=2027-07-02T00:00:00.000Z")
		equal(t, "attempts", len(c.attemptsOf(sub)), 5)
		c.until("2027-07-02T01:00:00Z")
		c.cardWorks()
		has(t, c.me.Update(sub, retryNow), "past_due=false next_retry_at=")
		c.wantCharged("1500 1500")
	}}, tale{"an expired card is not retried, and ends when the schedule would have", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("expired_card")
		has(t, c.fresh(sub), "past_due=true next_retry_at= payment_action=replace_card payment_action_due_at=2027-07-12T00:00:00.000Z")
		c.until("2027-07-11T23:00:00Z")
		has(t, c.fresh(sub), "status=active")
		c.until("2027-07-12")
		has(t, c.fresh(sub), "status=inactive status_reason=payment_failed payment_action= restart_offered=false")
		has(t, c.lastOrder(sub), "status=cancelled")
		equal(t, "attempts", len(c.attemptsOf(sub)), 1)
		has(t, c.me.Update(sub, fields{"customer_payment_source": c.card(sub, "card-b")}), "status=inactive restart_offered=true")
		c.wantCharged("1500")
	}}, tale{"advice not to try again holds for a retry by hand", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		sub, _ := c.buy("COFFEE", 1)
		c.bank.answer(refuse("authorize", fields{"code": "insufficient_funds", "advice_code": "do_not_try_again", "message": "No"}))
		c.until("2027-07-03")
		c.bank.answer(nil)
		refused(t, c.me.patch(sub, retryNow), 422, "not to try this card again")
		refused(t, c.me.patch(c.lastOrder(sub), fields{"_place": true}), 422, "not to try this card again")
		equal(t, "attempts", len(c.attemptsOf(sub)), 1)
		has(t, c.me.Update(sub, fields{"customer_payment_source": c.card(sub, "card-b")}), "past_due=false payment_action=")
		c.wantCharged("1500 1500")
	}}, tale{"a copy of a declined card is the same card", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("do_not_try_again")
		order := c.lastOrder(sub)
		copied := c.me.Create("customer_payment_sources", fields{"customer": c.record, "payment_source": c.One(order.Path() + "/payment_source")})
		refused(t, c.me.patch(sub, fields{"customer_payment_source": copied}), 422, "not to try this card again")
		c.me.Create("external_payments", fields{"order": order, "payment_source_token": "card-a"})
		refused(t, c.me.patch(order, fields{"_place": true}), 422, "not to try this card again")

		c.bank.decline("card-b", "insufficient_funds")
		c.me.Update(sub, fields{"customer_payment_source": c.card(sub, "card-b")})
		refused(t, c.me.patch(sub, fields{"customer_payment_source": copied}), 422, "not to try this card again")
		equal(t, "attempts", len(c.attemptsOf(sub)), 2)
	}}, tale{"what the bank says to _place is remembered", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		c.bank.decline("card-a", "do_not_try_again")
		refused(t, c.me.patch(c.lastOrder(sub), fields{"_place": true}), 422, "do_not_try_again")
		c.until("2027-07-13")
		has(t, c.fresh(sub), "status=inactive status_reason=payment_failed")
		equal(t, "attempts", len(c.attemptsOf(sub)), 2)
	}}, tale{"a shared order has three tries in all", func(t *testing.T, c *subscriber) {
		first, second := c.shareAnOrder("insufficient_funds")
		for _, sub := range []*resource{first, second, second} {
			c.me.Update(sub, retryNow)
		}
		refused(t, c.me.patch(first, retryNow), 429)
		refused(t, c.me.patch(second, retryNow), 429)
	}}, tale{"a shared order is given up whole", func(t *testing.T, c *subscriber) {
		first, second := c.shareAnOrder("expired_card")
		order := c.lastOrder(first)
		c.until("2027-07-13")
		has(t, c.fresh(order), "status=cancelled total_amount_with_taxes_cents=1530")
		has(t, c.fresh(second), "status=inactive status_reason=payment_failed")
	}}, tale{"what is left of a shared order is carried if it is too little", func(t *testing.T, c *subscriber) {
		c.Update(c.bank.record, fields{"min_amount_cents": 50})
		first, second := c.shareAnOrder("expired_card")
		c.me.Update(first, fields{"_cancel": true})
		c.until("2027-07-01T01:01:00Z")
		has(t, c.fresh(second), "past_due=false carried_amount_cents=30")
	}}, tale{"a model that no longer holds ends the wait at the next date", func(t *testing.T, c *subscriber) {
		c.terms(fields{"after_last_retry": "hold"})
		sub := c.fallBehind("insufficient_funds")
		c.until("2027-08-10")
		c.terms(fields{"after_last_retry": "cancel"})
		c.until("2027-09-02")
		has(t, c.fresh(sub), "status=cancelled status_reason=payment_failed")
	}}, tale{"the portal names what a retry will charge", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		dearer := c.Create("payment_methods", fields{
			"name": "Dearer", "payment_source_type": "external_payments", "payment_gateway": c.bank.record, "market": c.Market.Market, "price_amount_cents": 300,
		})
		has(t, c.me.cardPage(c.url, fields{"order": c.lastOrder(sub), "payment_method": dearer}), "amount_cents=1800")
		mentions(t, follow(t, c.Create("portal_links", fields{"customer": c.record}).Text("url")).body, "</small> $15.00</h2>")
		c.cardWorks()
		c.me.Update(sub, retryNow)
		c.wantCharged("1500 1500")
	}}, tale{"hold waits for a retry by hand", func(t *testing.T, c *subscriber) {
		c.terms(fields{"after_last_retry": "hold"})
		sub := c.fallBehind("insufficient_funds")
		c.until("2027-09-10")
		has(t, c.fresh(sub), "status=active past_due=true next_retry_at= payment_action_due_at=")
		equal(t, "attempts", len(c.attemptsOf(sub)), 4)
		c.cardWorks()
		has(t, c.me.Update(sub, retryNow), "past_due=false next_run_at=2027-10-01T00:00:00.000Z")
		c.wantCharged("1500 1500")
	}}, tale{"a shopper is not told that a card is stolen", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("stolen_card")
		has(t, c.attemptsOf(sub)[0], "error_code=stolen_card")
		replies := []string{
			string(c.me.patch(sub, retryNow).Body), string(c.me.patch(c.basket(planned("COFFEE", 1)), fields{"_place": true}).Body),
			string(c.me.get(c.lastOrder(sub).Path() + "/authorizations").Body), string(c.me.get(sub.Path() + "/subscription_runs").Body),
			string(c.me.get(sub.Path() + "/events").Body), string(c.me.get(sub.Path()).Body),
		}
		mentions(t, replies[1], "generic_decline")
		for _, reply := range replies {
			if strings.Contains(reply, "stolen") {
				t.Errorf("the shopper sees %s", reply)
			}
		}
	}}, tale{"an unpaid order follows the address", func(_ *testing.T, c *subscriber) {
		c.taxes(fields{"US": "0.1", "DE": "0.2"})
		sub := c.fallBehind("insufficient_funds")
		berlin := c.me.Create("addresses", fields{"first_name": "Ada", "last_name": "L", "line_1": "Weg 1", "city": "Berlin", "zip_code": "10115", "country_code": "DE"})
		c.me.Update(sub, fields{"shipping_address": berlin})
		c.cardWorks()
		c.me.Update(sub, retryNow)
		c.wantCharged("1650 1800")
	}})
}
