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
