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

// goesWeekly prorates the only item to a weekly plan.
func (c *subscriber) goesWeekly(sub *resource, group string, cents int64) {
	weekly := c.plan("CLUB", fields{"frequency": "weekly", "membership_group": group, "unit_amount_cents": cents})
	c.Update(c.itemOf(sub), fields{"subscription_plan": weekly, "_prorate": true})
}

func TestAShorterPeriodAfterAnItemHasLeft(t *testing.T) {
	tell(t,
		tale{"each renewal buys its own week", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("", 1)
			c.goesWeekly(sub, "club", 3000)
			c.until("2027-07-10")
			has(t, c.fresh(sub), "paid_through_at=2027-07-16T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-16")
		}},
		tale{"that item's membership goes on beside the weeks", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("lockers", 1)
			c.goesWeekly(sub, "club", 3000)
			c.until("2027-07-10")
			has(t, c.fresh(sub), "paid_through_at=2027-07-16T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-16 lockers:2027-08-01")
		}},
		tale{"a seat that is taken away is credit, though the item was of the same group", func(t *testing.T, c *subscriber) {
			sub := c.leavesALocker("club", 3)
			c.goesWeekly(sub, "club", 3500)
			c.Update(c.itemOf(sub), fields{"quantity": 2, "_prorate": true})
			has(t, c.fresh(sub), "credit_amount_cents=3500 paid_through_at=2027-07-09T00:00:00.000Z")
			c.wantMemberOf("club:2027-08-01")
		}},
	)
}

func TestTheChargeForANewPeriodIsReversed(t *testing.T) {
	// changes has a member with 2000 left of June pay 500 for a week at 2500, from 11 June.
	changes := func(c *subscriber) (sub, charge *resource) {
		c.download("CLUB", 3000)
		c.plan("CLUB", fields{"membership_group": "club"})
		sub, _ = c.buy("CLUB", 1)
		c.until("2027-06-11")
		c.goesWeekly(sub, "gold", 2500)
		return sub, c.lastOrder(sub)
	}
	tell(t,
		tale{"the old period is back", func(t *testing.T, c *subscriber) {
			sub, charge := changes(c)
			c.refund(charge)
			has(t, c.fresh(sub), "paid_through_at=2027-07-01T00:00:00.000Z")
			c.wantMemberOf("club:2027-07-01")
		}},
		tale{"after a renewal, the weeks go on in its place", func(t *testing.T, c *subscriber) {
			sub, charge := changes(c)
			c.until("2027-06-19")
			c.refund(charge)
			has(t, c.fresh(sub), "paid_through_at=2027-06-25T00:00:00.000Z")
			c.until("2027-06-26")
			c.wantMemberOf("gold:2027-07-02")
			c.wantCharged("3000 500 2500 -500 2500")
		}},
		tale{"a week that was paid ahead moves up by the charge's share, until the dispute is won", func(t *testing.T, c *subscriber) {
			sub, charge := changes(c)
			c.Update(sub, fields{"_run_now": true})
			c.Update(charge, fields{"_approve_and_capture": true})
			c.bankDisputes(charge, "open")
			has(t, c.fresh(sub), "paid_through_at=2027-06-23T14:24:00.000Z")
			c.bankDisputes(charge, "won")
			has(t, c.fresh(sub), "paid_through_at=2027-06-25T00:00:00.000Z")
		}},
	)
}
