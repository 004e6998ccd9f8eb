package tests

import "testing"

// newYear is the frequency of a calendar-year plan.
const newYear = "0 0 1 1 *"

func TestWhatAProratedChangeComesTo(t *testing.T) {
	tell(t,
		tale{"seats that are taken away give back what they cost, the newest first", func(_ *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			c.Create("subscription_discounts", fields{"code": "HELLO", "amount_cents": 600})
			sub, seats := c.buyWith(fields{"coupon_code": "HELLO"}, "EDITOR", 2)
			c.until("2027-06-11")
			c.me.Update(seats, fields{"quantity": 5, "_prorate": true})
			c.wantCharged("1200 1800")

			// With a third of the month left, an added seat is worth 300 and one with the coupon 200.
			c.until("2027-06-21")
			c.me.Update(seats, fields{"quantity": 2, "_prorate": true})
			c.wantCredit(sub, 900, "prorated:900")
			c.me.Update(seats, fields{"quantity": 1, "_prorate": true})
			c.wantCredit(sub, 1100, "prorated:900 prorated:200")
		}},
		tale{"a seat on a yearly price pays only for the days that are left", func(_ *testing.T, c *subscriber) {
			c.service("DESK", fields{"unit_amount_cents": 4000})
			c.service("DESK", fields{"unit_amount_cents": 36600, "frequency": "yearly"})
			sub, seats := c.buy("DESK", 1)
			c.me.Update(sub, fields{"frequency": "yearly"})
			c.until("2027-06-11")
			// The year from July 2027 has 366 days, and 20 days are left.
			c.me.Update(seats, fields{"quantity": 2, "_prorate": true})
			c.wantCharged("4000 2000")
		}},
		tale{"fewer seats in the last introductory month cost nothing", func(_ *testing.T, c *subscriber) {
			regular := c.service("DESK", fields{"unit_amount_cents": 4500})
			c.service("DESK", fields{"unit_amount_cents": 600, "length": 1, "next_plan": regular})
			sub, seats := c.buy("DESK", 4)
			c.until("2027-06-11")
			c.me.Update(seats, fields{"quantity": 3, "_prorate": true})
			c.wantCharged("2400")
			c.wantCredit(sub, 400, "prorated:400")
		}},
		tale{"a new plan is rounded once, and its membership replaces the old", func(_ *testing.T, c *subscriber) {
			c.service("SILVER", fields{"unit_amount_cents": 1001, "membership_group": "silver"})
			gold := c.service("GOLD", fields{"unit_amount_cents": 2002, "membership_group": "gold"})
			_, plan := c.buy("SILVER", 1)
			c.until("2027-06-21")
			// 667.33 less 333.67. Rounded one by one they would give 333.
			c.me.Update(plan, fields{"subscription_plan": gold, "_prorate": true})
			c.wantCharged("1001 334")
			c.wantMemberOf("gold:2027-07-01")
		}},
		tale{"a plan with another frequency starts a period now", func(t *testing.T, c *subscriber) {
			c.service("DESK", fields{"unit_amount_cents": 3000})
			yearly := c.service("DESK", fields{"unit_amount_cents": 30000, "frequency": "yearly"})
			sub, plan := c.buy("DESK", 1)
			c.until("2027-06-11")
			c.me.Update(plan, fields{"subscription_plan": yearly, "_prorate": true})
			c.wantCharged("3000 28000")
			has(t, c.fresh(sub), "frequency=yearly next_run_at=2028-06-11T00:00:00.000Z paid_through_at=2028-06-11T00:00:00.000Z")
		}},
		tale{"a trial goes towards a dearer plan, and never becomes credit", func(_ *testing.T, c *subscriber) {
			c.service("SILVER", fields{"unit_amount_cents": 3000, "initial_adjustment_cents": -3000, "first_run_after": "10 days"})
			gold, bronze := c.service("GOLD", fields{"unit_amount_cents": 4500}), c.service("BRONZE", fields{"unit_amount_cents": 300})
			_, up := c.buy("SILVER", 1)
			c.me.Update(up, fields{"subscription_plan": gold, "_prorate": true})
			other, down := c.buy("SILVER", 1)
			c.me.Update(down, fields{"subscription_plan": bronze, "_prorate": true})
			c.wantCharged("500")
			c.wantCredit(other, 0, "")
		}},
		tale{"the merchant can credit goods that were sent", func(_ *testing.T, c *subscriber) {
			c.goods("OIL", 2100)
			sub, bottles := c.buy("OIL", 3)
			c.until("2027-06-21")
			c.Update(bottles, fields{"quantity": 2, "_prorate": true})
			c.wantCredit(sub, 700, "prorated:700")
		}},
		tale{"volume tiers cost the same by any path", func(_ *testing.T, c *subscriber) {
			c.service("DESK", fields{"pricing_model": "volume", "tiers": []fields{{"up_to": 6, "unit_amount_cents": 800}, {"up_to": nil, "unit_amount_cents": 300}}})
			// Six seats cost 4800, seven 2100, and twenty 6000.
			_, up := c.buy("DESK", 6)
			c.me.Update(up, fields{"quantity": 7, "_prorate": true})
			c.me.Update(up, fields{"quantity": 20, "_prorate": true})
			c.wantCharged("4800 1200")
			sub, down := c.buy("DESK", 7)
			c.me.Update(down, fields{"quantity": 6, "_prorate": true})
			c.me.Update(down, fields{"quantity": 1, "_prorate": true})
			c.wantCharged("4800 1200 2100")
			c.wantCredit(sub, 1300, "prorated:1300")
		}},
		tale{"a calendar year that was joined late is prorated by the part that was bought", func(_ *testing.T, c *subscriber) {
			gold := c.service("GOLD", fields{"unit_amount_cents": 9000, "frequency": newYear, "membership_group": "gold"})
			silver := c.service("SILVER", fields{"unit_amount_cents": 4000, "frequency": newYear})
			sub, plan := c.checkOut(c.basket(item("GOLD", 1, 9000, newYear)))
			// Half of the 214 days are left.
			c.until("2027-09-16")
			c.me.Update(plan, fields{"subscription_plan": silver, "_prorate": true})
			c.wantCredit(sub, 2500, "prorated:2500")
			c.me.Update(plan, fields{"subscription_plan": gold, "_prorate": true})
			c.wantCredit(sub, 0, "prorated:2500 used:-2500")
			c.wantCharged("9000")
			c.wantMemberOf("gold:2028-01-01")
		}},
		tale{"shipped goods that a change has passed over are left out of the next", func(_ *testing.T, c *subscriber) {
			c.goods("OIL", 1200)
			gold, bronze := c.service("GOLD", fields{"unit_amount_cents": 4500}), c.service("BRONZE", fields{"unit_amount_cents": 1500})
			sub, plan := c.buy("OIL", 1)
			c.until("2027-06-11")
			c.me.Update(plan, fields{"subscription_plan": gold, "_prorate": true})
			c.until("2027-06-21")
			// A third of 4500 less a third of 1500, and nothing for the oil.
			c.me.Update(plan, fields{"subscription_plan": bronze, "_prorate": true})
			c.wantCharged("1200 3000")
			c.wantCredit(sub, 1000, "prorated:1000")
		}},
	)
}

func TestProrationMakesNothingOutOfNothing(t *testing.T) {
	tell(t,
		tale{"goods that ship are neither charged for nor credited", func(t *testing.T, c *subscriber) {
			c.goods("HONEY", 1900)
			stock := c.stock("HONEY", 20)
			sub, jars := c.buy("HONEY", 2)
			refused(t, c.me.patch(jars, fields{"quantity": 3, "_prorate": true}), 422, "sends nothing")
			refused(t, c.patch(jars, fields{"quantity": 3, "_prorate": true}), 422, "sends nothing")
			refused(t, c.me.patch(jars, fields{"quantity": 1, "_prorate": true}), 401, "were shipped")
			has(t, c.fresh(jars), "quantity=2")
			has(t, c.fresh(stock), "quantity=18")
			c.wantCharged("3800")
			c.wantCredit(sub, 0, "")
		}},
		tale{"a swap for a download does not make sent goods creditable", func(t *testing.T, c *subscriber) {
			c.goods("OIL", 7200)
			c.download("RECIPES", 150)
			sub, swapped := c.buy("OIL", 1)
			c.me.Update(swapped, fields{"sku_code": "RECIPES"})
			c.me.Update(swapped, fields{"quantity": 2, "_prorate": true})
			c.me.Update(swapped, fields{"sku_code": "OIL", "quantity": 1})
			c.me.Update(sub, fields{"_run_now": true})
			has(t, c.lastOrder(sub), "status=placed total_amount_cents=7200")
			c.wantCredit(sub, 0, "")
		}},
		tale{"seats whose order was declined earn no credit", func(t *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			sub, seats := c.buy("EDITOR", 1)
			c.me.Update(seats, fields{"quantity": 400})
			c.cardFails()
			c.me.Update(sub, fields{"_run_now": true})
			has(t, c.me.Update(seats, fields{"quantity": 1, "_prorate": true}), "quantity=1")
			c.wantCredit(sub, 0, "")
			c.wantCharged("900")
		}},
		tale{"nothing is prorated while a renewal is unpaid", func(t *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			sub, seats := c.buy("EDITOR", 1)
			c.me.Update(seats, fields{"quantity": 400})
			c.cardFails()
			c.until("2027-07-01")
			refused(t, c.me.patch(seats, fields{"quantity": 1, "_prorate": true}), 422, "paid")
			c.me.Update(sub, fields{"_deactivate": true})
			c.me.Update(sub, fields{"_activate": true})
			c.until("2027-07-02")
			refused(t, c.me.patch(seats, fields{"quantity": 1, "_prorate": true}), 422, "paid")
			c.wantCredit(sub, 0, "")
		}},
		tale{"a renewal cannot overtake a change that is being charged", func(t *testing.T, c *subscriber) {
			c.download("EDITOR", 900)
			sub, seats := c.buy("EDITOR", 1)
			c.until("2027-06-30")
			release := c.bank.hold()
			defer release()
			together(2, func(i int) {
				if i == 0 {
					refused(t, c.me.patch(seats, fields{"quantity": 301, "_prorate": true}), 200)
					return
				}
				defer release()
				eventually(t, "the gateway has the charge", func() bool { return len(c.bank.moved()) == 2 })
				refused(t, c.me.patch(seats, fields{"quantity": 2, "_prorate": true}), 422, "being charged")
				refused(t, c.me.patch(sub, fields{"_run_now": true}), 422)
			})
			// 300 seats for one day of thirty.
			c.me.Update(seats, fields{"quantity": 1, "_prorate": true})
			c.wantCharged("900 9000")
			c.wantCredit(sub, 9000, "prorated:9000")
		}},
		tale{"a start long ago does not make the time that is left cheap", func(_ *testing.T, c *subscriber) {
			c.goods("BADGE", 50)
			gold := c.service("GOLD", fields{"unit_amount_cents": 2100, "frequency": "weekly", "membership_group": "gold"})
			order := c.me.Update(c.basket(line{Code: "BADGE", Quantity: 1}), fields{"_place": true})
			sub := c.me.Create("order_subscriptions", fields{"source_order": order, "frequency": "weekly", "starts_at": "1985-06-07"})
			c.me.Update(c.itemOf(sub), fields{"subscription_plan": gold, "_prorate": true})
			// It runs on Fridays, so three days are left. The badge was sent, and gives nothing back.
			c.wantCharged("50 900")
			c.wantMemberOf("gold:2027-06-04")
		}},
		tale{"nor does it make a leap year dear", func(_ *testing.T, c *subscriber) {
			c.goods("BADGE", 50)
			gold := c.service("GOLD", fields{"unit_amount_cents": 18300, "frequency": "yearly", "membership_group": "gold"})
			order := c.me.Update(c.basket(line{Code: "BADGE", Quantity: 1}), fields{"_place": true})
			sub := c.me.Create("order_subscriptions", fields{"source_order": order, "frequency": "yearly", "starts_at": "1985-06-01"})
			c.me.Update(c.itemOf(sub), fields{"subscription_plan": gold, "_prorate": true})
			c.wantCharged("50 18300")
			c.wantMemberOf("gold:2028-06-01")
		}},
		tale{"a trial of many seats pays only for its own days of a year", func(_ *testing.T, c *subscriber) {
			c.service("SILVER", fields{"unit_amount_cents": 3000, "initial_adjustment_cents": -3000, "first_run_after": "10 days"})
			gold := c.service("GOLD", fields{"unit_amount_cents": 73200, "frequency": "yearly", "membership_group": "gold"})
			sub, seats := c.buy("SILVER", 90)
			// The year has 366 days at 200, and the trial covers ten.
			c.me.Update(seats, fields{"subscription_plan": gold, "quantity": 1, "_prorate": true})
			c.wantCharged("71200")
			c.wantCredit(sub, 0, "")
			c.wantMemberOf("gold:2028-06-01")
		}},
		tale{"and no more of it after a second change", func(_ *testing.T, c *subscriber) {
			c.service("SILVER", fields{"unit_amount_cents": 3000, "initial_adjustment_cents": -3000, "first_run_after": "10 days"})
			gold := c.service("GOLD", fields{"unit_amount_cents": 73200, "frequency": "yearly"})
			sub, seats := c.buy("SILVER", 90)
			c.me.Update(seats, fields{"subscription_plan": gold, "_prorate": true})
			c.me.Update(seats, fields{"quantity": 1, "_prorate": true})
			// The trial gave 90000, which is 1000 for each of the 90 seats. The other 89 give back the 72200 that each was charged.
			c.wantCharged("6498000")
			c.wantCredit(sub, 6425800, "prorated:6425800")
		}},
		tale{"seats whose free add-ons were sent give a customer no credit", func(t *testing.T, c *subscriber) {
			c.offerWith(c.service("DESK", fields{"unit_amount_cents": 1300}), c.plan("LAMP", fields{"unit_amount_cents": 0}))
			sub, seats := c.checkOut(c.basket(planned("DESK", 8), planned("LAMP", 5)))
			c.me.Update(c.of(sub, "order_subscription_items")[1], fields{"quantity": 1})
			refused(t, c.me.patch(seats, fields{"quantity": 4, "_prorate": true}), 401, "free add-on that was shipped")
			c.me.Update(seats, fields{"quantity": 5, "_prorate": true})
			c.wantCredit(sub, 3900, "prorated:3900")
			c.Update(seats, fields{"quantity": 4, "_prorate": true})
			c.wantCredit(sub, 5200, "prorated:3900 prorated:1300")
		}},
	)
}
