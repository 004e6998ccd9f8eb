package tests

import "testing"

// leavesALocker has a member of the club add a locker, pay for both on 1 July, and remove the locker the next day.
func (c *subscriber) leavesALocker(group string, seats int64) *resource {
	c.download("CLUB", 3000)
	c.download("LOCKER", 1000)
	c.plan("CLUB", fields{"membership_group": "club"})
	sub, _ := c.buy("CLUB", seats)
	locker := c.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": c.plan("LOCKER", fields{"membership_group": group}), "quantity": 1})
	c.until("2027-07-02")
	refused(c.t, c.delete(locker), 204)
	return sub
}

// proratesTo moves the only item to a new plan of the club.
func (c *subscriber) proratesTo(sub *resource, frequency, group string, cents int64) {
	plan := c.plan("CLUB", fields{"frequency": frequency, "membership_group": group, "unit_amount_cents": cents})
	c.Update(c.itemOf(sub), fields{"subscription_plan": plan, "_prorate": true})
}

func TestAShorterPeriodAfterAnItemHasLeft(t *testing.T) {
	tell(t,
		tale{"each renewal buys its own week", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("", 1)
			c.proratesTo(sub, "weekly", "club", 3000)
			c.until("2027-07-10")
			has(t, c.fresh(sub), "paid_through_at=2027-07-16T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-16")
		}},
		tale{"that item's membership goes on beside the weeks", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("lockers", 1)
			c.proratesTo(sub, "weekly", "club", 3000)
			c.until("2027-07-10")
			has(t, c.fresh(sub), "paid_through_at=2027-07-16T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-16 lockers:2027-08-01")
		}},
		tale{"a seat that is taken away is credit, though the item was of the same group", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("club", 3)
			c.proratesTo(sub, "weekly", "club", 3500)
			c.Update(c.itemOf(sub), fields{"quantity": 2, "_prorate": true})
			has(t, c.fresh(sub), "credit_amount_cents=3500 paid_through_at=2027-07-09T00:00:00.000Z")
			c.wantMemberOf("club:2027-08-01")
		}},
	)
}

func TestTheChargeForANewPeriodIsReversed(t *testing.T) {
	tell(t,
		tale{"the old period is back", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("weekly", 2500)
			c.refund(charge)
			has(t, c.fresh(sub), "paid_through_at=2027-07-01T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-01")
		}},
		tale{"after a renewal, the weeks go on in its place", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("weekly", 2500)
			c.until("2027-06-19")
			c.refund(charge)
			has(t, c.fresh(sub), "paid_through_at=2027-06-25T00:00:00.000Z")
			c.until("2027-06-26")
			c.wantMemberOf("gold:2027-07-02")
			c.wantCharged("3000 500 2500 -500 2500")
		}},
		tale{"a week that was paid ahead moves up by the charge's share, until the dispute is won", func(t *testing.T, c *subscriber) {
			sub, charge := c.upgrades("weekly", 2500)
			c.Update(sub, fields{"_run_now": true})
			c.Update(charge, fields{"_approve_and_capture": true})
			c.bankDisputes(charge, "open")
			has(t, c.fresh(sub), "paid_through_at=2027-06-23T14:24:00.000Z")
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "paid_through_at=2027-06-25T00:00:00.000Z")
		}},
	)
}
