package tests

import (
	"testing"

	"rondo/fixtures"
)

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
		tale{"a gift does not outlast the metered item that it came with", func(t *testing.T, c *subscriber) {
			c.service("SCANS", fields{"unit_amount_cents": 2, "metered": true})
			c.goods("MUG", 900)
			sub, scans := c.buy("SCANS", 1)
			c.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0, "runs_remaining": 3})
			refused(t, c.me.delete(scans), 401, "only what the shop has given")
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
		tale{"the merchant's price for a month of tiers does not buy a year", func(t *testing.T, c *subscriber) {
			tiers := func(cents int64) []fields {
				return []fields{{"up_to": 5, "unit_amount_cents": cents}, {"up_to": nil, "unit_amount_cents": cents / 2}}
			}
			c.service("POOL", fields{"pricing_model": "volume", "tiers": tiers(4200)})
			c.service("POOL", fields{"pricing_model": "volume", "tiers": tiers(42000), "frequency": "yearly"})
			sub, plan := c.buy("POOL", 1)
			c.Update(plan, fields{"unit_amount_cents": 3500})
			refused(t, c.me.patch(sub, fields{"frequency": "yearly"}), 401, "only the shop")
			c.until("2027-08-01")
			c.wantCharged("4200 3500 3500")
		}},
		tale{"the merchant's draft does not become its gift alone", func(t *testing.T, c *subscriber) {
			c.goods("SOAP", 600)
			c.goods("TOWEL", 3100)
			first, _ := c.buy("SOAP", 1)
			draft := c.Create("order_subscriptions", fields{
				"frequency": "monthly", "customer": c.record, "market": c.Market.Market,
				"customer_payment_source": c.One(first.Path() + "/customer_payment_source"), "shipping_address": c.Create("addresses", fixtures.Address(nil)),
			})
			soap := c.Create("order_subscription_items", fields{"order_subscription": draft, "sku_code": "SOAP", "quantity": 2})
			c.Create("order_subscription_items", fields{"order_subscription": draft, "sku_code": "TOWEL", "quantity": 1, "unit_amount_cents": 0})
			refused(t, c.me.delete(soap), 401, "only what the shop has given")
			c.me.Update(draft, fields{"_activate": true})
			c.until("2027-06-02")
			c.wantLines(c.lastOrder(draft), "SOAP*2=1200 TOWEL*1=0")
		}},
		tale{"a minimum term is not run through with orders that wait", func(t *testing.T, c *subscriber) {
			c.terms(fields{"customer_actions": words("run_now")})
			c.service("POOL", fields{"unit_amount_cents": 4200})
			sub, _ := c.buy("POOL", 1)
			c.Update(sub, fields{"place_target_order": false, "runs_remaining": 3})
			c.me.Update(sub, fields{"_run_now": true})
			refused(t, c.me.patch(sub, fields{"_run_now": true}), 422, "has to be paid first")
			c.me.Update(c.lastOrder(sub), fields{"_place": true})
			c.me.Update(sub, fields{"_run_now": true})
			equal(t, "the orders", column(c.of(sub, "orders"), "status"), words("placed pending"))
			has(t, c.fresh(sub), "status=active runs_remaining=1")
			c.wantCharged("4200 4200")
		}},
		tale{"a declined run is not skipped by way of a pause on a closed day", func(t *testing.T, c *subscriber) {
			c.terms(fields{"run_weekdays": words("mon"), "customer_actions": words("pause skip")})
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 4})
			sub, meter := c.buy("SMS", 1)
			c.uses(meter, 850)
			c.cardFails()
			// The run of 1 July waits for Monday the 5th.
			c.until("2027-07-06")
			c.me.Update(sub, fields{"_deactivate": true})
			c.me.Update(sub, fields{"_activate": true})
			refused(t, c.me.patch(sub, fields{"_skip": true}), 422, "cannot be put off")
			c.cardWorks()
			c.until("2027-07-13")
			c.wantCharged("3400")
			has(t, c.fresh(meter), "unbilled_usage=0")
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
		tale{"and while an order with usage waits to be placed", func(t *testing.T, c *subscriber) {
			c.service("SMS", fields{"metered": true, "unit_amount_cents": 4})
			sub, meter := c.buy("SMS", 1)
			card := c.One(sub.Path() + "/customer_payment_source")
			c.Update(sub, fields{"place_target_order": false})
			c.uses(meter, 850)
			c.until("2027-07-01")
			c.me.Update(sub, fields{"_cancel": true})
			refused(t, c.me.delete(card), 422, "replaced but not removed")
			c.Update(c.lastOrder(sub), fields{"_place": true})
			c.wantCharged("3400")
			refused(t, c.me.delete(card), 204)
		}},
		tale{"a customer's own subscription does not start without an address", func(t *testing.T, c *subscriber) {
			c.taxes(fields{"US": "0.15"})
			c.goods("SOAP", 600)
			c.download("EDITOR", 2000)
			first, _ := c.buy("EDITOR", 1)
			for code, why := range map[string]string{"SOAP": "no shipping address", "EDITOR": "its tax depends on that"} {
				sub := c.me.Create("order_subscriptions", fields{"frequency": "monthly", "customer_payment_source": c.One(first.Path() + "/customer_payment_source")})
				c.me.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": code, "quantity": 1})
				refused(t, c.me.patch(sub, fields{"_activate": true}), 422, why)
				has(t, c.me.Update(sub, fields{"shipping_address": c.me.Create("addresses", fixtures.Address(nil)), "_activate": true}), "status=active")
			}
		}},
		tale{"a shared order follows the one subscription that ships in it", func(t *testing.T, c *subscriber) {
			c.terms(fields{"group_same_day": true})
			c.download("EDITOR", 2000)
			c.goods("SOAP", 600)
			editor, _ := c.buy("EDITOR", 1)
			soap, _ := c.buy("SOAP", 1)
			c.Update(soap, fields{"customer_payment_source": c.One(editor.Path() + "/customer_payment_source")})
			c.cardFails()
			c.until("2027-07-01")
			c.me.Update(c.One(soap.Path()+"/shipping_address"), fields{"city": "Fresno"})
			c.cardWorks()
			c.until("2027-07-05")
			orders := c.Get("/api/orders?filter[q][total_amount_cents_eq]=2600&filter[q][customer_id_eq]=" + c.record.ID).Data
			equal(t, "the shared orders", column(orders, "status"), words("placed"))
			has(t, c.One(orders[0].Path()+"/shipping_address"), "city=Fresno")
			c.wantCharged("2000 600 2600")
		}},
	)
}
