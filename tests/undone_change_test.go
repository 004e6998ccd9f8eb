package tests

import "testing"

// upgrades has a member with 2000 left of June take a plan of the group gold on 11 June, and returns the charge for that.
func (c *subscriber) upgrades(frequency string, cents int64) (sub, charge *resource) {
	c.download("CLUB", 3000)
	c.plan("CLUB", fields{"membership_group": "club"})
	sub, _ = c.buy("CLUB", 1)
	c.until("2027-06-11")
	c.proratesTo(sub, frequency, "gold", cents)
	return sub, c.lastOrder(sub)
}

// disputesAndResumes has the bank take an order's money back, and the merchant start the subscription again.
func (c *subscriber) disputesAndResumes(sub, order *resource) {
	c.Update(order, fields{"_approve_and_capture": true})
	c.bankDisputes(order, "open")
	c.Update(sub, fields{"_activate": true})
}

func TestAChangeAfterOneThatWasUndone(t *testing.T) {
	tell(t,
		tale{"a refunded plan stays undone", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("monthly", 6000)
			c.refund(charge)
			c.proratesTo(sub, "monthly", "silver", 1500)
			c.wantMemberOf("silver:2027-07-01")
			c.proratesTo(sub, "monthly", "bronze", 300)
			has(t, c.fresh(sub), "credit_amount_cents=1800")
		}},
		tale{"so does a refunded frequency", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("yearly", 36600)
			c.refund(charge)
			c.proratesTo(sub, "weekly", "silver", 2500)
			c.wantMemberOf("silver:2027-06-18")
			c.proratesTo(sub, "monthly", "club", 3000)
			has(t, c.fresh(sub), "credit_amount_cents=0 paid_through_at=2027-07-11T00:00:00.000Z")
			c.wantCharged("3000 34600 -34600 500 500")
		}},
		tale{"a dispute that is won gives credit", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("yearly", 36600)
			c.disputesAndResumes(sub, charge)
			c.proratesTo(sub, "monthly", "club", 3000)
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "credit_amount_cents=34600 paid_through_at=2027-07-11T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-11")
		}},
		tale{"or time, where the next run is a year away", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("yearly", 36600)
			c.disputesAndResumes(sub, charge)
			c.Update(c.itemOf(sub), fields{"quantity": 2, "_prorate": true})
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "credit_amount_cents=0 paid_through_at=2028-06-11T00:00:00.000Z")
			c.until("2027-07-02")
			c.wantMemberOf("gold:2028-06-11")
		}},
		tale{"or where no run will follow", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("yearly", 36600)
			c.disputesAndResumes(sub, charge)
			c.proratesTo(sub, "monthly", "club", 3000)
			c.Update(sub, fields{"_cancel_at_period_end": true})
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "credit_amount_cents=0 paid_through_at=2028-06-21T00:00:00.000Z")
		}},
		tale{"however late, for the time that was left at the change", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("monthly", 9000)
			c.until("2027-06-21")
			c.disputesAndResumes(sub, charge)
			c.proratesTo(sub, "monthly", "silver", 6000)
			c.until("2027-07-02")
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "credit_amount_cents=2000 paid_through_at=2027-08-01T00:00:00.000Z")
		}},
		tale{"and for seats that have been bought again", func(t *testing.T, c *subscriber) {
			sub, _ := c.upgrades("monthly", 6000)
			c.Update(c.itemOf(sub), fields{"quantity": 3, "_prorate": true})
			seats := c.lastOrder(sub)
			c.disputesAndResumes(sub, seats)
			c.proratesTo(sub, "weekly", "silver", 2500)
			c.bankDisputes(seats, "won")
			has(t, c.fresh(sub), "credit_amount_cents=8000 paid_through_at=2027-06-18T00:00:00.000Z")
		}},
		tale{"also if the change had been renewed", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("yearly", 36600)
			c.Update(sub, fields{"_run_now": true})
			c.disputesAndResumes(sub, charge)
			c.proratesTo(sub, "monthly", "club", 3000)
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "credit_amount_cents=70200 paid_through_at=2027-07-11T00:00:00.000Z")
		}},
		tale{"goods whose dispute is won hold back no new period", func(t *testing.T, c *subscriber) {
			c.goods("WINE", 1000)
			c.download("CLUB", 3000)
			c.plan("WINE", fields{"membership_group": "cellar"})
			sub, _ := c.buy("WINE", 1)
			first := c.One(sub.Path() + "/source_order")
			c.disputesAndResumes(sub, first)
			c.proratesTo(sub, "weekly", "club", 1400)
			c.bankDisputes(first, "won")
			has(t, c.fresh(sub), "paid_through_at=2027-06-08T00:00:00.000Z")
			c.wantMemberOf("cellar:2027-07-01 club:2027-06-08")
		}},
	)
}
