package tests

import (
	"testing"

	"rondo/fixtures"
)

// paidMember has a customer buy a month of a club for 30.00, which is captured at once and can be refunded in parts.
func (c *subscriber) paidMember() (sub, order *resource) {
	c.Update(c.PaymentMethod, fields{"auto_capture": true})
	c.Update(c.bank.record, fields{"partial_refunds": true})
	c.download("CLUB", 3000)
	c.plan("CLUB", fields{"unit_amount_cents": 3000, "membership_group": "club"})
	sub, _ = c.buy("CLUB", 1)
	return sub, c.One(sub.Path() + "/source_order")
}

func refundOf(cents int64) fields { return fields{"_refund": true, "_refund_amount_cents": cents} }

func TestPartialRefunds(t *testing.T) {
	tell(t, tale{"they add up to the capture and no further", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		first := c.Update(order, fields{"_refund": true, "_refund_amount_cents": 1000, "_refund_reason": "Closed for ten days"})
		has(t, first, "payment_status=partially_refunded refunded_amount_cents=1000")
		equal(t, "the reason", c.of(order, "refunds")[0].Text("reason"), "Closed for ten days")
		c.wantMemberOf("club:2027-06-21")

		refused(t, c.patch(order, refundOf(2001)), 422, "$20.00")
		refused(t, c.patch(order, refundOf(0)), 422, "_refund_amount_cents")
		refused(t, c.patch(order, fields{"_refund": false, "_refund_amount_cents": 5}), 422, "false")
		refused(t, c.patch(order, fields{"_refund_amount_cents": 5, "_cancel": true}), 422, "would still be paid")
		refused(t, c.me.patch(order, refundOf(1)), 401)
		c.Update(c.of(order, "captures")[0], fields{"_refund_amount_cents": 500})
		has(t, c.Update(order, fields{"_refund": true}), "payment_status=refunded refunded_amount_cents=3000")
		c.wantMemberOf("")
		refused(t, c.patch(order, refundOf(1)), 422, "$0.00")
		refused(t, c.patch(order, fields{"_approve": true}), 422, "refunded")
		c.wantCharged("3000 -1000 -500 -1500")
	}}, tale{"at the same instant they stay within it", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		together(6, func(int) { c.patch(order, refundOf(2000)) })
		c.until("2027-06-02")
		has(t, c.fresh(order), "refunded_amount_cents=2000")
		c.wantCharged("3000 -2000")
	}}, tale{"one that is repeated with its key is made once", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		keyed := c.withHeader("Idempotency-Key", "refund-1")
		c.bank.answer(dropReply)
		keyed.patch(order, refundOf(700))
		c.bank.answer(nil)
		c.until("2027-06-01T01:00:00Z")
		refused(t, keyed.patch(order, refundOf(700)), 200)
		c.wantCharged("3000 -700")
	}}, tale{"what was refunded is not given again as credit", func(_ *testing.T, c *subscriber) {
		sub, order := c.paidMember()
		c.download("LITE", 0)
		lite := c.plan("LITE", fields{"unit_amount_cents": 0})
		c.Update(order, refundOf(1500))
		c.Update(c.itemOf(sub), fields{"subscription_plan": lite, "_prorate": true})
		c.wantCredit(sub, 1500, "prorated:1500")
	}}, tale{"one that was made at the gateway is booked once", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		tell := func(secret, id string, amount any) *fixtures.Reply {
			return c.bank.callBack(c.shop, secret, fields{"refund": fields{"id": id, "transaction_token": c.of(order, "authorizations")[0].Text("token"), "amount_cents": amount}})
		}
		secret := c.bank.record.Text("shared_secret")
		refused(t, tell("forged", "re_1", 1000), 401)
		for _, amount := range []any{0, -5, 2.5, "10", nil} {
			refused(t, tell(secret, "re_1", amount), 400, "amount_cents")
		}
		refused(t, tell(secret, "re_1", 1000), 200)
		refused(t, tell(secret, "re_1", 1000), 200)
		has(t, c.fresh(order), "payment_status=partially_refunded refunded_amount_cents=1000")
		refused(t, tell(secret, "re_2", 9000), 200)
		has(t, c.fresh(order), "payment_status=refunded refunded_amount_cents=3000")
		c.wantMemberOf("")
	}}, tale{"a gateway that has not said it can is asked for none", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		c.Update(c.bank.record, fields{"partial_refunds": false})
		refused(t, c.patch(order, refundOf(1000)), 422, "partial_refunds")
		c.wantCharged("3000")
	}})
}

func (c *subscriber) bankDisputes(order *resource, status string) {
	c.t.Helper()
	news := fields{"id": "dp_" + order.ID, "transaction_token": c.of(order, "authorizations")[0].Text("token"), "status": status, "reason": "fraudulent"}
	refused(c.t, c.bank.callBack(c.shop, c.bank.record.Text("shared_secret"), fields{"dispute": news}), 200)
}

func TestDisputes(t *testing.T) {
	tell(t, tale{"one stops the subscription, and winning it restores what was bought", func(t *testing.T, c *subscriber) {
		sub, order := c.paidMember()
		c.bankDisputes(order, "inquiry")
		c.wantMemberOf("club:2027-07-01")
		c.bankDisputes(order, "open")
		c.bankDisputes(order, "open")
		has(t, c.fresh(sub), "status=inactive status_reason=disputed")
		c.wantMemberOf("")
		refused(t, c.me.patch(sub, fields{"_activate": true}), 401)
		refused(t, c.patch(order, fields{"_refund": true}), 422, "disputed")

		c.until("2027-06-20")
		c.bankDisputes(order, "won")
		c.bankDisputes(order, "open")
		equal(t, "its disputes", column(c.of(order, "disputes"), "status"), words("won"))
		c.wantMemberOf("club:2027-07-01")
		has(t, c.Update(sub, fields{"_activate": true}), "next_run_at=2027-07-01T00:00:00.000Z")
		c.until("2027-07-01")
		c.wantCharged("3000 3000")
	}}, tale{"one that is lost charges nothing more", func(t *testing.T, c *subscriber) {
		sub, order := c.paidMember()
		refused(t, c.me.post("disputes", fields{"order": order}), 401)
		dispute := c.Create("disputes", fields{"order": order, "reason": "product_not_received"})
		has(t, dispute, "status=open amount_cents=3000")
		c.bankDisputes(order, "lost")
		has(t, c.fresh(dispute), "status=lost")
		c.me.Update(sub, fields{"customer_payment_source": c.card(sub, "card-b")})
		c.until("2027-08-02")
		has(t, c.fresh(sub), "status=inactive status_reason=disputed restart_offered=false")
		c.wantCharged("3000")
	}}, tale{"winning one takes its usage out of the last bill", func(t *testing.T, c *subscriber) {
		sub, sms := c.paysByUse()
		c.uses(sms, 200)
		c.until("2027-07-02")
		c.uses(sms, 30)
		dispute := c.lastOrderDisputed(sub)
		c.me.Update(sub, fields{"_cancel": true})
		bill := c.lastOrder(sub)
		has(t, bill, "status=pending total_amount_with_taxes_cents=1150")
		c.Update(dispute, fields{"status": "won"})
		c.until("2027-07-03")
		has(t, c.fresh(bill), "status=pending total_amount_with_taxes_cents=150")
		c.wantCredit(sub, 0, "overpaid:1000 used:-1000")
		c.wantCharged("1000")
	}}, tale{"or out of a renewal that is past due, whatever else the bank asks", func(t *testing.T, c *subscriber) {
		sub, sms := c.paysByUse()
		c.uses(sms, 200)
		c.until("2027-07-02")
		disputed, dispute := c.lastOrder(sub), c.lastOrderDisputed(sub)
		c.Update(sub, fields{"_activate": true})
		c.bank.decline("card-a", "do_not_try_again")
		c.until("2027-08-02")
		c.Create("disputes", fields{"order": disputed, "status": "inquiry"})
		c.Update(dispute, fields{"status": "won"})
		c.until("2027-08-02T00:01:00Z")
		has(t, c.fresh(sub), "past_due=false credit_amount_cents=0")
		c.wantCharged("1000")
	}}, tale{"a new one is not taken for one that the merchant has closed", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		c.Create("disputes", fields{"order": order, "status": "won"})
		c.until("2027-06-10")
		news := fields{"id": "dp_2", "transaction_token": c.of(order, "authorizations")[0].Text("token"), "status": "open", "updated_at": "2027-06-10T00:00:00Z"}
		refused(t, c.bank.callBack(c.shop, c.bank.record.Text("shared_secret"), fields{"dispute": news}), 200)
		equal(t, "its disputes", column(c.of(order, "disputes"), "status"), words("won open"))
	}}, tale{"a disputed order starts no subscription", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		order := c.me.Update(c.basket(planned("COFFEE", 1)), fields{"_place": true})
		refused(t, c.post("disputes", fields{"order": order, "amount_cents": 1501}), 422, "$15.00")
		draft := c.Create("order_subscriptions", fields{"source_order": order, "frequency": "monthly", "activate_by_source_order": false})
		c.bankDisputes(order, "open")
		refused(t, c.me.patch(order, fields{"_create_subscriptions": true}), 422, "disputed")
		refused(t, c.me.patch(draft, fields{"_activate": true}), 401, "disputed")
	}}, tale{"an unpaid order has none, and a bad signature makes none", func(t *testing.T, c *subscriber) {
		_, order := c.paidMember()
		refused(t, c.post("disputes", fields{"order": c.basket(planned("CLUB", 1))}), 422, "no payment to dispute")
		news := fields{"id": "dp_1", "transaction_token": c.of(order, "authorizations")[0].Text("token"), "status": "open"}
		refused(t, c.bank.callBack(c.shop, "another secret", fields{"dispute": news}), 401)
		equal(t, "disputes", len(c.of(order, "disputes")), 0)
	}})
}

func TestAMerchantRefundsAPartAndRecordsADispute(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.Update(g.record, fields{"partial_refunds": true})
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		sub := s.subscribe(coffee)
		b := openBrowser(t)
		b.signIn(s)
		b.open(s.url + "/admin/orders/" + s.One(sub.Path()+"/source_order").ID)
		b.press("Refund")
		b.fill("Amount", "15.01", "Reason", "A torn bag")
		b.clickInVain("Refund", "more than the $15.00")
		b.fill("Amount", "4.50")
		b.inspect("order-refund")
		b.click("Refund")
		b.sees("Refunded $4.50.", "A torn bag")
		equal(t, "the last payment", g.moved()[2:], words("refund:card-a:450"))

		b.click("Record a dispute", "Record a dispute")
		has(t, s.fresh(sub), "status_reason=disputed")
		b.inspect("order-disputed")
		b.click("Overview")
		b.sees("1 dispute")

		g.answer(refuse("authorize", ourKeyIsWrong))
		s.patch(s.cart(coffee), placeAndSubscribe)
		b.click("Settings")
		b.click("Payments")
		b.sees("Needs mending", "The provider refuses our key")
		b.inspect("settings-payments")
		b.press("Connect Stripe")
		b.fill("Secret key", "sk_live_123")
		b.clickInVain("Connect", "is a live key")
		b.inspect("settings-connect-stripe")
		s.verified()
	})
}
