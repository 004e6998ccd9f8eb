package tests

import "testing"

func TestAReversedOrderUndoesWhatItBought(t *testing.T) {
	tell(t,
		tale{"a void gives back credit and usage", func(t *testing.T, c *subscriber) {
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 7})
			sub, meter := c.buy("SMS", 1)
			c.Update(sub, fields{"credit_amount_cents": 450})
			c.uses(meter, 300)
			c.until("2027-07-01")
			c.Update(c.lastOrder(sub), fields{"_cancel": true})
			c.wantCredit(sub, 450, "granted:450 used:-450 returned:450")
			has(t, c.fresh(meter), "unbilled_usage=300")

			c.until("2027-08-01")
			c.wantCharged("1650 -1650 1650")
			has(t, c.fresh(meter), "unbilled_usage=0")
		}},
		tale{"a refunded renewal is no source of credit", func(t *testing.T, c *subscriber) {
			c.download("EDITOR", 800)
			sub, seats := c.buy("EDITOR", 6)
			c.until("2027-07-01")
			c.refund(c.lastOrder(sub))
			has(t, c.fresh(sub), "paid_through_at=2027-07-01T00:00:00.000Z")
			c.me.Update(seats, fields{"quantity": 2, "_prorate": true})
			c.wantCredit(sub, 0, "")
			c.wantCharged("4800 4800 -4800")
		}},
		tale{"a refund takes back the credit that was made of its order", func(_ *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			sub, seats := c.buy("EDITOR", 3)
			c.Update(sub, fields{"credit_amount_cents": 250})
			c.until("2027-06-11")
			c.me.Update(seats, fields{"quantity": 1, "_prorate": true})
			c.refund(c.One(sub.Path() + "/source_order"))
			c.wantCredit(sub, 250, "granted:250 prorated:1200 reversed:-1200")
		}},
		tale{"credit that has been spent is not taken below zero", func(_ *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			sub, seats := c.buy("EDITOR", 3)
			c.until("2027-06-11")
			c.me.Update(seats, fields{"quantity": 1, "_prorate": true})
			c.until("2027-07-01")
			c.refund(c.One(sub.Path() + "/source_order"))
			c.wantCredit(sub, 0, "prorated:1200 used:-900 reversed:-300")
		}},
		tale{"a refund of the first order ends its membership", func(_ *testing.T, c *subscriber) {
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, _ := c.buy("CLUB", 1)
			c.until("2027-06-11")
			c.wantMemberOf("club:2027-07-01")
			c.refund(c.One(sub.Path() + "/source_order"))
			c.wantMemberOf("")
		}},
		tale{"a void of a month paid ahead leaves the present one", func(t *testing.T, c *subscriber) {
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, _ := c.buy("CLUB", 1)
			c.until("2027-06-11")
			c.me.Update(sub, fields{"_run_now": true})
			c.wantMemberOf("club:2027-08-01")
			c.Update(c.lastOrder(sub), fields{"_cancel": true})
			c.wantMemberOf("club:2027-07-01")
			has(t, c.fresh(sub), "paid_through_at=2027-07-01T00:00:00.000Z")
		}},
		tale{"a voided order is no installment", func(t *testing.T, c *subscriber) {
			c.service("LESSON", fields{"unit_amount_cents": 2200, "length": 3})
			sub, course := c.buy("LESSON", 1)
			c.until("2027-07-01")
			has(t, c.fresh(course), "runs_remaining=1")
			c.Update(c.lastOrder(sub), fields{"_cancel": true})
			has(t, c.fresh(course), "runs_remaining=2")
			c.until("2027-10-01")
			c.wantCharged("2200 2200 -2200 2200 2200")
		}},
		tale{"usage is written off if its item has moved to another price", func(t *testing.T, c *subscriber) {
			c.service("FAX", fields{"metered": true, "unit_amount_cents": 7})
			dear := c.service("TELEX", fields{"metered": true, "unit_amount_cents": 400})
			sub, meter := c.buy("FAX", 1)
			c.uses(meter, 300)
			c.until("2027-07-01")
			c.me.Update(meter, fields{"subscription_plan": dear})
			c.Update(c.lastOrder(sub), fields{"_cancel": true})
			has(t, c.fresh(meter), "unbilled_usage=0")
			c.uses(meter, 2)
			c.until("2027-08-01")
			c.wantCharged("2100 -2100 800")
		}},
		tale{"or to a plan without a meter, and then holds no card", func(t *testing.T, c *subscriber) {
			c.service("FAX", fields{"metered": true, "unit_amount_cents": 7})
			unlimited := c.service("TELEX", fields{"unit_amount_cents": 1600})
			sub, meter := c.buy("FAX", 1)
			card := c.One(sub.Path() + "/customer_payment_source")
			c.uses(meter, 300)
			c.me.Update(meter, fields{"subscription_plan": unlimited})
			c.Update(c.lastOrder(sub), fields{"_cancel": true})
			has(t, c.fresh(meter), "unbilled_usage=0")
			c.until("2027-07-01")
			c.me.Update(sub, fields{"_cancel": true})
			c.wantCharged("2100 -2100 1600")
			refused(t, c.me.delete(card), 204)
		}},
	)
}

func TestPaidTimeIsNeitherLostNorGivenAway(t *testing.T) {
	tell(t,
		tale{"an earlier date adds its period after the paid one", func(t *testing.T, c *subscriber) {
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, _ := c.buy("CLUB", 1)
			c.me.Update(sub, fields{"next_run_at": "2027-06-11"})
			c.until("2027-06-11")
			c.wantCharged("2600 2600")
			// From 11 June to 11 July is 30 days, which follow 1 July.
			has(t, c.fresh(sub), "paid_through_at=2027-07-31T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-31")
		}},
		tale{"a lapsed membership counts from its late payment", func(_ *testing.T, c *subscriber) {
			c.terms(fields{"retry_delays_hours": []int{1000}})
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, _ := c.buy("CLUB", 1)
			c.cardFails()
			c.until("2027-07-26")
			c.wantMemberOf("")
			c.cardWorks()
			c.me.Update(sub, fields{"_retry": true})
			c.wantMemberOf("club:2027-08-26")
			c.until("2027-08-01")
			c.wantCharged("2600 2600 2600")
			c.wantMemberOf("club:2027-09-26")
		}},
		tale{"an overdue order buys the plan that it was made for", func(_ *testing.T, c *subscriber) {
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			patron := c.service("PATRON", fields{"unit_amount_cents": 75000, "membership_group": "patron", "perpetual": true})
			sub, plan := c.buy("CLUB", 1)
			c.cardFails()
			c.until("2027-07-01")
			c.me.Update(plan, fields{"subscription_plan": patron})
			c.cardWorks()
			c.me.Update(sub, fields{"_retry": true})
			c.wantMemberOf("club:2027-08-01")
			c.until("2027-08-01")
			c.wantCharged("2600 2600 75000")
			c.wantMemberOf("patron:always")
		}},
		tale{"an overdue order is no installment of the next plan", func(t *testing.T, c *subscriber) {
			c.plan("SOAP", fields{"unit_amount_cents": 600, "length": 8})
			candles := c.plan("CANDLE", fields{"unit_amount_cents": 1700, "length": 2})
			sub, plan := c.buy("SOAP", 1)
			c.cardFails()
			c.until("2027-07-01")
			c.me.Update(plan, fields{"subscription_plan": candles})
			c.cardWorks()
			c.until("2027-10-01")
			c.wantCharged("600 600 1700 1700")
			has(t, c.fresh(sub), "status_reason=completed")
		}},
		tale{"a dear month does not upgrade a cheap year", func(t *testing.T, c *subscriber) {
			c.service("READER", fields{"unit_amount_cents": 2400, "frequency": "yearly"})
			club := c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, plan := c.checkOut(c.basket(line{Code: "READER", Quantity: 1, Frequency: "yearly"}))
			c.me.Update(plan, fields{"subscription_plan": club})
			c.me.Update(sub, fields{"_run_now": true})
			c.until("2027-08-01")
			c.wantCharged("2400 2600")
			has(t, c.fresh(sub), "paid_through_at=2028-07-01T00:00:00.000Z")
			c.wantMemberOf("")
		}},
		tale{"a new time zone drops no month", func(t *testing.T, c *subscriber) {
			c.terms(fields{"run_month_days": []int{1}})
			c.goods("SEEDS", 450)
			c.until("2027-06-01T22:00:00Z")
			sub, _ := c.buy("SEEDS", 1)
			c.me.Update(sub, fields{"time_zone": "Australia/Brisbane"})
			c.until("2027-09-05")
			c.wantCharged("450 450 450 450")
			has(t, c.fresh(sub), "status=active errors_count=0")
		}},
		tale{"a calendar-year run that is brought forward buys a whole year", func(_ *testing.T, c *subscriber) {
			c.service("GUILD", fields{"unit_amount_cents": 9000, "frequency": newYear, "membership_group": "guild"})
			sub, _ := c.checkOut(c.basket(item("GUILD", 1, 9000, newYear)))
			c.me.Update(sub, fields{"next_run_at": "2027-12-15"})
			c.until("2028-01-02")
			// Cron's dates do not move, so 1 January has its run too. The three orders pay for 2027, 2028 and 2029.
			c.wantCharged("9000 9000 9000")
			c.wantMemberOf("guild:2030-01-01")
		}},
		tale{"so does one that is put off until December", func(_ *testing.T, c *subscriber) {
			c.service("GUILD", fields{"unit_amount_cents": 9000, "frequency": newYear, "membership_group": "guild"})
			sub, _ := c.checkOut(c.basket(item("GUILD", 1, 9000, newYear)))
			c.me.Update(sub, fields{"next_run_at": "2028-12-15"})
			c.until("2028-12-16")
			// 2028 has 366 days.
			c.wantMemberOf("guild:2029-12-16")
		}},
	)
}

func TestANewFrequencyKeepsWhatWasAgreed(t *testing.T) {
	tell(t,
		tale{"the merchant's price and gift", func(_ *testing.T, c *subscriber) {
			for _, frequency := range words("monthly weekly") {
				c.plan("SOAP", fields{"unit_amount_cents": 1800, "frequency": frequency})
				c.plan("DISH", fields{"unit_amount_cents": 950, "frequency": frequency})
			}
			sub, soap := c.buy("SOAP", 1)
			c.Update(soap, fields{"unit_amount_cents": 1350})
			c.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "DISH", "quantity": 1, "unit_amount_cents": 0, "runs_remaining": 1})
			c.me.Update(sub, fields{"frequency": "weekly"})
			c.until("2027-07-08")
			orders := c.of(sub, "orders")
			c.wantLines(orders[0], "SOAP*1=1350 DISH*1=0")
			c.wantLines(orders[1], "SOAP*1=1350")
		}},
		tale{"the installments that are paid", func(t *testing.T, c *subscriber) {
			for _, frequency := range words("monthly weekly") {
				c.service("LESSON", fields{"unit_amount_cents": 2200, "length": 4, "frequency": frequency})
			}
			sub, course := c.buy("LESSON", 1)
			c.until("2027-07-01")
			c.me.Update(sub, fields{"frequency": "weekly"})
			has(t, c.fresh(course), "runs_remaining=2")
			c.until("2027-09-01")
			c.wantCharged("2200 2200 2200 2200")
		}},
		tale{"the installments that are paid, by way of a plan with fewer", func(t *testing.T, c *subscriber) {
			c.service("LESSONS", fields{"unit_amount_cents": 1100, "length": 5})
			c.service("LESSONS", fields{"unit_amount_cents": 5000, "length": 1, "frequency": "yearly"})
			sub, course := c.buy("LESSONS", 1)
			c.until("2027-08-01")
			c.me.Update(sub, fields{"frequency": "yearly"})
			has(t, c.fresh(course), "runs_remaining=1")
			c.me.Update(sub, fields{"frequency": "monthly"})
			has(t, c.fresh(course), "runs_remaining=2")
			c.until("2027-12-01")
			c.wantCharged("1100 1100 1100 1100 1100")
		}},
	)
}

func TestADeclineNeitherForgivesNorPunishes(t *testing.T) {
	earlyRun := func(afterLastRetry string) tale {
		return tale{"a declined early run drops only its order, under " + afterLastRetry, func(t *testing.T, c *subscriber) {
			c.terms(fields{"after_last_retry": afterLastRetry, "retry_delays_hours": []int{24}})
			c.service("CLUB", fields{"unit_amount_cents": 2600, "membership_group": "club"})
			sub, _ := c.buy("CLUB", 1)
			c.Update(sub, fields{"runs_remaining": 5})
			c.cardFails()
			c.me.Update(sub, fields{"_run_now": true})
			c.until("2027-06-20")
			equal(t, "the orders", column(c.of(sub, "orders"), "status"), words("cancelled"))
			has(t, c.fresh(sub), "status=active past_due=false next_retry_at= runs_remaining=5 next_run_at=2027-07-01T00:00:00.000Z paid_through_at=2027-07-01T00:00:00.000Z")
			c.cardWorks()
			c.until("2027-07-01")
			c.wantCharged("2600 2600")
			c.wantMemberOf("club:2027-08-01")
		}}
	}
	// overdue returns a subscription whose July order, 2000 for 400 messages, has been declined once.
	overdue := func(c *subscriber) (sub, meter *resource) {
		c.terms(fields{"after_last_retry": "cancel", "retry_delays_hours": []int{240, 240}})
		c.service("SMS", fields{"metered": true, "unit_amount_cents": 5})
		sub, meter = c.buy("SMS", 1)
		c.uses(meter, 400)
		c.cardFails()
		c.until("2027-07-01")
		return sub, meter
	}
	tell(t, earlyRun("skip"), earlyRun("cancel"),
		tale{"usage stays owed through a pause", func(t *testing.T, c *subscriber) {
			sub, meter := overdue(c)
			c.me.Update(sub, fields{"_deactivate": true})
			has(t, c.fresh(meter), "unbilled_usage=400")
			c.cardWorks()
			c.me.Update(sub, fields{"_activate": true})
			c.until("2027-07-02")
			c.wantCharged("2000")
			has(t, c.fresh(sub), "status=active past_due=false next_run_at=2027-08-01T00:00:00.000Z")
		}},
		tale{"pausing earns no more retries", func(t *testing.T, c *subscriber) {
			sub, _ := overdue(c)
			for _, day := range words("2027-07-02 2027-07-03") {
				has(t, c.fresh(sub), "status=active past_due=true")
				c.me.Update(sub, fields{"_deactivate": true})
				c.me.Update(sub, fields{"_activate": true})
				c.until(day)
			}
			has(t, c.fresh(sub), "status=cancelled status_reason=payment_failed")
			has(t, c.lastOrder(sub), "status=pending total_amount_cents=2000")
		}},
		tale{"the last bill for usage is retried", func(t *testing.T, c *subscriber) {
			c.terms(fields{"retry_delays_hours": []int{24, 48}})
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 5})
			sub, meter := c.buy("SMS", 1)
			c.uses(meter, 260)
			c.cardFails()
			c.me.Update(sub, fields{"_cancel": true})
			c.until("2027-06-03")
			has(t, c.lastOrder(sub), "status=pending")
			c.cardWorks()
			c.until("2027-06-20")
			has(t, c.lastOrder(sub), "status=placed placed_at=2027-06-04T00:00:00.000Z")
			c.wantCharged("1300")
			has(t, c.fresh(sub), "status=cancelled")
		}},
	)
}
