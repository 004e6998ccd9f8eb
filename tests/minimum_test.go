package tests

import "testing"

// paysByUse subscribes to messages at 5 cents each, through a gateway that charges 50 cents at least.
func (c *subscriber) paysByUse() (sub, metered *resource) {
	c.Update(c.bank.record, fields{"min_amount_cents": 50})
	c.download("SMS", 5)
	c.plan("SMS", fields{"metered": true, "unit_amount_cents": 5})
	return c.buy("SMS", 1)
}

func TestAnAmountBelowTheMinimumIsCarried(t *testing.T) {
	tell(t, tale{"until there is enough to charge", func(t *testing.T, c *subscriber) {
		sub, sms := c.paysByUse()
		c.uses(sms, 4)
		c.until("2027-07-02")
		has(t, c.lastOrder(sub), "status=placed total_amount_with_taxes_cents=0 carried_out_amount_cents=20")
		c.uses(sms, 5)
		c.until("2027-08-02")
		has(t, c.fresh(sub), "past_due=false carried_amount_cents=45")
		c.uses(sms, 1)
		has(t, c.of(sub, "upcoming_runs")[0], "total_amount_with_taxes_cents=50")
		c.until("2027-09-02")
		has(t, c.lastOrder(sub), "total_amount_with_taxes_cents=50 carried_in_amount_cents=45")
		has(t, c.fresh(sub), "carried_amount_cents=0")
		c.wantCharged("50")
	}}, tale{"past an order that is never paid", func(t *testing.T, c *subscriber) {
		c.terms(fields{"after_last_retry": "skip"})
		sub, sms := c.paysByUse()
		c.uses(sms, 4)
		c.until("2027-07-02")
		c.uses(sms, 20)
		c.cardFails()
		c.until("2027-08-20")
		has(t, c.fresh(sub), "past_due=false carried_amount_cents=20")
		c.cardWorks()
		c.until("2027-09-02")
		c.wantCharged("120")
	}}, tale{"but not twice, if its order is cancelled", func(t *testing.T, c *subscriber) {
		sub, sms := c.paysByUse()
		c.uses(sms, 4)
		c.until("2027-07-02")
		c.Update(c.lastOrder(sub), fields{"_cancel": true})
		has(t, c.fresh(sub), "carried_amount_cents=0")
		c.uses(sms, 20)
		c.until("2027-08-02")
		c.wantCharged("120")
	}}, tale{"when the gateway says that it is too small", func(t *testing.T, c *subscriber) {
		sub, sms := c.paysByUse()
		c.uses(sms, 12)
		c.bank.decline("card-a", "amount_too_small")
		c.until("2027-07-02")
		has(t, c.fresh(sub), "past_due=false carried_amount_cents=60")
		c.cardWorks()
		c.uses(sms, 20)
		c.until("2027-08-02")
		c.wantCharged("160")
	}}, tale{"but not a large capture", func(t *testing.T, c *subscriber) {
		sub, _ := c.paidMember()
		c.bank.answer(refuse("capture", fields{"code": "amount_too_small", "message": "No"}))
		c.until("2027-07-01T01:00:00Z")
		has(t, c.fresh(sub), "past_due=false carried_amount_cents=0")
		mentions(t, c.fresh(c.bank.record).Text("fault"), "$30.00 is too little")
		c.bank.answer(nil)
	}}, tale{"though not of a large amount, unless the merchant agrees", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("amount_too_small")
		has(t, c.lastOrder(sub), "status=pending")
		mentions(t, c.fresh(c.bank.record).Text("fault"), "$15.00 is too little")
		c.Update(c.bank.record, fields{"min_amount_cents": 2000})
		c.until("2027-07-01T03:00:00Z")
		has(t, c.fresh(sub), "past_due=false carried_amount_cents=1500")
	}})
}
