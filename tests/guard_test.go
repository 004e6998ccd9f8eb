package tests

import "testing"

func TestACustomerCannotEditTheirWayOutOfTheTerms(t *testing.T) {
	tell(t,
		tale{"a minimum term is not left by a short plan", func(t *testing.T, c *subscriber) {
			c.terms(fields{"customer_actions": words("edit_items")})
			c.service("POOL", fields{"unit_amount_cents": 4200})
			dayPass, sauna := c.service("PASS", fields{"unit_amount_cents": 700, "length": 1}), c.service("SAUNA", fields{"unit_amount_cents": 4800})
			sub, plan := c.buy("POOL", 1)
			c.Update(sub, fields{"runs_remaining": 6})
			refused(t, c.me.patch(plan, fields{"subscription_plan": dayPass}), 401, "end the subscription sooner", "cancel")
			refused(t, c.me.patch(plan, fields{"runs_remaining": 2}), 401, "cancel")
			refused(t, c.me.patch(sub, fields{"expires_at": "2027-07-15"}), 401, "cancel")
			c.me.Update(plan, fields{"subscription_plan": sauna})
			c.until("2027-08-01")
			has(t, c.fresh(sub), "status=active runs_remaining=4")
			c.wantCharged("4200 4800 4800")

			c.terms(fields{"customer_actions": words("edit_items cancel")})
			has(t, c.me.Update(plan, fields{"subscription_plan": dayPass}), "runs_remaining=1")
		}},
		tale{"the merchant's end date can be brought forward, and never put off", func(t *testing.T, c *subscriber) {
			c.goods("SOAP", 600)
			sub, _ := c.buy("SOAP", 1)
			c.Update(sub, fields{"expires_at": "2027-10-15"})
			refused(t, c.me.patch(sub, fields{"expires_at": nil}), 401, "2027-10-15")
			refused(t, c.me.patch(sub, fields{"expires_at": "2027-10-16"}), 401, "2027-10-15")
			c.me.Update(sub, fields{"expires_at": "2027-08-15"})
			refused(t, c.me.patch(sub, fields{"expires_at": nil}), 401, "2027-10-15")
			has(t, c.me.Update(sub, fields{"expires_at": "2027-10-15"}), "expires_at=2027-10-15T00:00:00.000Z")
			has(t, c.Update(sub, fields{"expires_at": nil}), "expires_at=")
		}},
		tale{"a customer's own end date is theirs to clear", func(t *testing.T, c *subscriber) {
			c.goods("SOAP", 600)
			sub, _ := c.buy("SOAP", 1)
			c.me.Update(sub, fields{"expires_at": "2027-08-15"})
			has(t, c.me.Update(sub, fields{"expires_at": nil}), "expires_at=")
		}},
		tale{"a gift does not outlast what is paid for", func(t *testing.T, c *subscriber) {
			c.goods("SOAP", 600)
			c.goods("TOWEL", 3100)
			sub, soap := c.buy("SOAP", 1)
			gift := c.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "TOWEL", "quantity": 1, "unit_amount_cents": 0})
			refused(t, c.me.patch(soap, fields{"runs_remaining": 1}), 401, "only what the shop has given")
			refused(t, c.me.delete(soap), 401, "only what the shop has given")
			refused(t, c.me.patch(gift, fields{"quantity": 2}), 401, "only the shop")
			c.until("2027-08-01")
			c.wantLines(c.lastOrder(sub), "SOAP*1=600 TOWEL*1=0")
			refused(t, c.me.delete(gift), 204)
		}},
		tale{"an order that waits can be paid, and not edited", func(t *testing.T, c *subscriber) {
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 4})
			c.goods("TOWEL", 3100)
			sub, meter := c.buy("SMS", 1)
			c.Update(sub, fields{"place_target_order": false})
			c.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "TOWEL", "quantity": 1, "unit_amount_cents": 0, "runs_remaining": 1})
			c.uses(meter, 850)
			c.until("2027-07-01")
			order := c.lastOrder(sub)
			for _, billed := range c.of(order, "line_items") {
				refused(t, c.me.patch(billed, fields{"quantity": 9}), 401, "only pay it")
				refused(t, c.me.delete(billed), 401, "only pay it")
			}
			refused(t, c.me.post("line_items", fields{"order": order, "sku_code": "TOWEL", "quantity": 1}), 401, "only pay it")
			c.me.Update(order, fields{"_place": true})
			c.wantLines(order, "SMS*850=3400 TOWEL*1=0")
			c.wantCharged("3400")
		}},
	)
}

func TestASubscriptionStaysPossibleToFillAndToPay(t *testing.T) {
	tell(t,
		tale{"a download keeps the address that its tax goes by", func(t *testing.T, c *subscriber) {
			c.taxes(fields{"US": "0.15"})
			c.download("EDITOR", 2000)
			sub, _ := c.buy("EDITOR", 1)
			refused(t, c.clear(sub, "shipping_address", "billing_address"), 422, "no address")
			c.until("2027-07-01")
			c.wantCharged("2300 2300")
		}},
		tale{"goods keep an address to go to", func(t *testing.T, c *subscriber) {
			c.goods("SOAP", 600)
			sub, _ := c.buyWith(fields{"shipping_method": c.delivery(350)}, "SOAP", 1)
			refused(t, c.clear(sub, "shipping_address"), 422, "no shipping address")
			refused(t, c.clear(sub, "shipping_address", "billing_address"), 422, "no address")
			c.until("2027-07-01")
			has(t, c.One(c.lastOrder(sub).Path()+"/shipping_address"), "city=Oakland")
			c.wantCharged("950 950")
		}},
		tale{"an address that nothing delivers to is no way to pause", func(t *testing.T, c *subscriber) {
			c.terms(fields{"customer_actions": []string{}})
			c.goods("SOAP", 600)
			sub, _ := c.buyWith(fields{"shipping_method": c.delivery(350, "US")}, "SOAP", 1)
			address := c.One(sub.Path() + "/shipping_address")
			refused(t, c.me.patch(address, fields{"country_code": "IS"}), 422, "IS")
			c.me.Update(address, fields{"city": "Fresno"})
			c.until("2027-07-01")
			has(t, c.fresh(sub), "status=active")
			c.wantCharged("950 950")
		}},
		tale{"an unpaid order follows its subscription abroad, at that price", func(t *testing.T, c *subscriber) {
			c.taxes(fields{"NZ": "0.15"})
			c.goods("SOAP", 600)
			home := c.delivery(350, "US")
			c.delivery(2750)
			sub, _ := c.buyWith(fields{"shipping_method": home}, "SOAP", 1)
			c.cardFails()
			c.until("2027-07-01")
			order := c.lastOrder(sub)
			refused(t, c.me.patch(c.One(order.Path()+"/shipping_address"), fields{"country_code": "NZ"}), 401, "change the subscription's address")
			c.me.Update(c.One(sub.Path()+"/shipping_address"), fields{"country_code": "NZ"})
			c.cardWorks()
			c.me.Update(sub, fields{"_retry": true})
			has(t, c.fresh(order), "status=placed country_code=NZ shipping_amount_cents=2750 total_tax_amount_cents=90")
			c.wantCharged("950 3440")
		}},
		tale{"the card stays while usage is owed", func(t *testing.T, c *subscriber) {
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 4, "initial_adjustment_cents": 250})
			sub, meter := c.buy("SMS", 1)
			c.uses(meter, 850)
			c.me.Update(sub, fields{"_deactivate": true})
			refused(t, c.clear(sub, "customer_payment_source"), 422, "replaced but not removed")
			c.me.Update(sub, fields{"_cancel": true})
			c.wantCharged("250 3400")
		}},
	)
}
