package tests

import (
	"net/http"
	"testing"

	"rondo/fixtures"
)

// offerWith makes one plan the add-on of another.
func (s *shop) offerWith(plan *resource, offered ...*resource) {
	var linkages []fixtures.Identifier
	for _, addOn := range offered {
		linkages = append(linkages, addOn.Identifier)
	}
	addOns := fields{"add_on_plans": fields{"data": linkages}}
	s.Call(http.MethodPatch, plan.Path(), fields{"data": fields{"type": plan.Type, "id": plan.ID, "relationships": addOns}})
}

func TestWhatIsFreeIsGivenOnceInAPeriod(t *testing.T) {
	tell(t,
		tale{"a free add-on, over several lines", func(t *testing.T, c *subscriber) {
			razor, blades := c.plan("RAZOR", fields{"unit_amount_cents": 1400}), c.plan("BLADES", fields{"unit_amount_cents": 0})
			c.offerWith(razor, blades)
			pack := planned("BLADES", 1)
			refused(t, c.me.patch(c.basket(planned("RAZOR", 2), pack, pack, pack), placeAndSubscribe), 422, "BLADES")
			sub, _ := c.checkOut(c.basket(planned("RAZOR", 2), pack, pack))
			refused(t, c.me.post("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": blades, "quantity": 1}), 422, "BLADES")
			c.wantCharged("2800")
		}},
		tale{"a free quantity, over several items", func(_ *testing.T, c *subscriber) {
			c.service("DESK", fields{"unit_amount_cents": 750, "free_quantity": 3})
			sub, _ := c.checkOut(c.basket(planned("DESK", 2), planned("DESK", 2)))
			c.me.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "DESK", "quantity": 3})
			c.until("2027-08-01")
			c.wantCharged("750 3000 3000")
		}},
		tale{"free usage, over changes of plan", func(_ *testing.T, c *subscriber) {
			terms := fields{"metered": true, "unit_amount_cents": 6, "free_quantity": 200}
			sms, mms := c.service("SMS", terms), c.service("MMS", terms)
			_, meter := c.buy("SMS", 1)
			for _, next := range []*resource{mms, sms} {
				c.uses(meter, 150)
				c.me.Update(meter, fields{"subscription_plan": next})
			}
			c.uses(meter, 150)
			c.until("2027-07-01")
			c.wantCharged("600 900")
			c.uses(meter, 210)
			c.until("2027-08-01")
			c.wantCharged("600 900 60")
		}},
		tale{"an amount off, over several bills", func(_ *testing.T, c *subscriber) {
			terms := fields{"metered": true, "unit_amount_cents": 6}
			sms, mms := c.service("SMS", terms), c.service("MMS", terms)
			_, meter := c.buy("SMS", 1)
			c.Create("subscription_discounts", fields{"market": c.Market.Market, "amount_cents": 800, "from_installment": 2})
			for _, next := range []*resource{mms, sms} {
				c.uses(meter, 100)
				c.me.Update(meter, fields{"subscription_plan": next})
			}
			c.uses(meter, 100)
			c.until("2027-07-01")
			c.wantCharged("400 600")
			c.uses(meter, 150)
			c.until("2027-08-01")
			c.wantCharged("400 600 100")
		}},
		tale{"a free add-on, with a flat plan", func(t *testing.T, c *subscriber) {
			c.offerWith(c.service("CLUB", fields{"unit_amount_cents": 1700, "pricing_model": "flat"}), c.plan("BLADES", fields{"unit_amount_cents": 0}))
			refused(t, c.me.patch(c.basket(planned("CLUB", 40), planned("BLADES", 2)), placeAndSubscribe), 422, "BLADES is a free add-on")
			c.checkOut(c.basket(planned("CLUB", 40), planned("BLADES", 1)))
			c.wantCharged("1700")
		}},
		tale{"a free add-on, with a metered plan", func(t *testing.T, c *subscriber) {
			c.offerWith(c.service("SMS", fields{"metered": true, "unit_amount_cents": 6}), c.plan("BLADES", fields{"unit_amount_cents": 0}))
			refused(t, c.me.patch(c.basket(planned("SMS", 40), planned("BLADES", 2)), placeAndSubscribe), 422, "BLADES is a free add-on")
			sub, _ := c.checkOut(c.basket(planned("SMS", 40), planned("BLADES", 1)))
			refused(t, c.me.patch(c.of(sub, "order_subscription_items")[1], fields{"quantity": 2}), 422, "BLADES is a free add-on")
		}},
		tale{"free usage, whatever the date of the next run", func(t *testing.T, c *subscriber) {
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 6, "free_quantity": 200})
			sub, meter := c.buy("SMS", 1)
			c.uses(meter, 200)
			for _, date := range words("2027-06-02 2027-06-03 2027-06-04") {
				c.me.Update(sub, fields{"next_run_at": date})
				c.until(date)
				c.uses(meter, 200)
			}
			// The first 200 were free, and so are those of the run after 1 July.
			c.until("2027-07-04")
			c.wantCharged("1200 1200")
			has(t, c.fresh(sub), "occurrencies=4")
		}},
		tale{"free usage, again once the bill that had it is cancelled", func(_ *testing.T, c *subscriber) {
			sms := c.service("SMS", fields{"metered": true, "unit_amount_cents": 6, "free_quantity": 200})
			mms := c.service("MMS", fields{"metered": true, "unit_amount_cents": 6, "free_quantity": 200})
			sub, meter := c.buy("SMS", 1)
			c.uses(meter, 250)
			c.me.Update(meter, fields{"subscription_plan": mms})
			first := c.lastOrder(sub)
			c.uses(meter, 300)
			c.me.Update(meter, fields{"subscription_plan": sms})
			c.Update(first, fields{"_cancel": true})
			c.uses(meter, 30)
			c.until("2027-07-01")
			// The 250 are unbilled again, and 200 of the 280 are free.
			c.wantLines(c.lastOrder(sub), "SMS*280=480")
			c.wantCharged("300 1800 -300 480")
		}},
		tale{"a cheap first tier, over changes of plan", func(_ *testing.T, c *subscriber) {
			terms := fields{"metered": true, "pricing_model": "graduated", "tiers": []fields{{"up_to": 200, "unit_amount_cents": 2}, {"up_to": nil, "unit_amount_cents": 9}}}
			sms, mms := c.service("SMS", terms), c.service("MMS", terms)
			_, meter := c.buy("SMS", 1)
			for _, next := range []*resource{mms, sms} {
				c.uses(meter, 150)
				c.me.Update(meter, fields{"subscription_plan": next})
			}
			c.uses(meter, 150)
			c.until("2027-07-01")
			// The second bill has 50 at 2 and 100 at 9.
			c.wantCharged("300 1000 1350")
			c.uses(meter, 150)
			c.until("2027-08-01")
			c.wantCharged("300 1000 1350 300")
		}},
	)
}

func TestAnOfferIsForANewSubscriber(t *testing.T) {
	trial := func(once bool) fields {
		return fields{"unit_amount_cents": 2400, "initial_adjustment_cents": -2400, "first_run_after": "10 days", "once_per_customer": once}
	}
	tell(t,
		tale{"placing an order at the first-order price subscribes", func(t *testing.T, c *subscriber) {
			c.plan("CHEESE", fields{"unit_amount_cents": 3600, "initial_adjustment_cents": -3100})
			order := c.me.Update(c.basket(planned("CHEESE", 1)), fields{"_place": true})
			subs := c.of(order, "order_subscriptions")
			equal(t, "the subscriptions", column(subs, "status"), words("active"))
			refused(t, c.me.patch(order, fields{"_create_subscriptions": true}), 200)
			equal(t, "after asking for them", column(c.of(order, "order_subscriptions"), "number"), column(subs, "number"))
			c.until("2027-07-01")
			c.wantCharged("500 3600")
		}},
		tale{"placing an order at the regular price does not", func(t *testing.T, c *subscriber) {
			c.plan("CHEESE", fields{"unit_amount_cents": 3600})
			order := c.me.Update(c.basket(planned("CHEESE", 1)), fields{"_place": true})
			equal(t, "the subscriptions", len(c.of(order, "order_subscriptions")), 0)
		}},
		tale{"a second subscription starts at the regular price", func(t *testing.T, c *subscriber) {
			regular := c.plan("CHEESE", fields{"unit_amount_cents": 3600})
			c.plan("CHEESE", fields{"unit_amount_cents": 900, "initial_adjustment_cents": -400, "length": 3, "next_plan": regular})
			first, _ := c.buy("CHEESE", 1)
			second := c.me.Create("order_subscriptions", fields{
				"frequency": "monthly", "customer_payment_source": c.One(first.Path() + "/customer_payment_source"),
				"shipping_address": c.me.Create("addresses", fixtures.Address(nil)),
			})
			c.me.Create("order_subscription_items", fields{"order_subscription": second, "sku_code": "CHEESE", "quantity": 1})
			c.me.Update(second, fields{"_activate": true})
			c.until("2027-07-01")
			c.wantBilled(first, "500 900")
			equal(t, "the second's orders", column(c.of(second, "orders"), "total_amount_cents"), words("3600 3600"))
		}},
		tale{"a coupon waits for the end of a free trial", func(_ *testing.T, c *subscriber) {
			c.service("FILMS", trial(false))
			c.Create("subscription_discounts", fields{"code": "POPCORN", "amount_cents": 650})
			sub, _ := c.buyWith(fields{"coupon_code": "POPCORN"}, "FILMS", 1)
			c.until("2027-07-11")
			c.wantBilled(sub, "0 1750 2400")
		}},
		tale{"once_per_customer gives one trial, also after cancelling", func(t *testing.T, c *subscriber) {
			c.service("FILMS", trial(true))
			first, _ := c.buy("FILMS", 1)
			has(t, first, "next_run_at=2027-06-11T00:00:00.000Z")
			c.me.Update(first, fields{"_cancel": true})
			second, _ := c.buy("FILMS", 1)
			has(t, second, "next_run_at=2027-07-01T00:00:00.000Z")
			c.wantCharged("2400")

			other := c.of(c.Update(c.Cart(c.Market, "newcomer@example.com", planned("FILMS", 1)), placeAndSubscribe), "order_subscriptions")[0]
			c.wantBilled(other, "0")
		}},
		tale{"once_per_customer holds for carts that were filled beforehand", func(_ *testing.T, c *subscriber) {
			c.plan("CHEESE", fields{"unit_amount_cents": 3600, "initial_adjustment_cents": -3100, "once_per_customer": true})
			first, second := c.basket(planned("CHEESE", 1)), c.basket(planned("CHEESE", 1))
			c.checkOut(first)
			c.checkOut(second)
			c.wantCharged("500 3600")
		}},
		tale{"by default a trial can be had again", func(t *testing.T, c *subscriber) {
			terms := trial(false)
			delete(terms, "once_per_customer")
			has(t, c.service("FILMS", terms), "once_per_customer=false")
			first, _ := c.buy("FILMS", 1)
			c.me.Update(first, fields{"_cancel": true})
			second, _ := c.buy("FILMS", 1)
			c.wantBilled(second, "0")
		}},
		tale{"a coupon that still waits comes off the last bill of usage", func(_ *testing.T, c *subscriber) {
			c.service("CALLS", fields{"metered": true, "unit_amount_cents": 6})
			c.Create("subscription_discounts", fields{"code": "RING", "amount_cents": 350})
			sub, meter := c.buyWith(fields{"coupon_code": "RING"}, "CALLS", 1)
			c.until("2027-07-01")
			c.uses(meter, 150)
			c.me.Update(sub, fields{"_cancel": true})
			c.wantCharged("550")
		}},
	)
}
