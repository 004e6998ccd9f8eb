package tests

import "testing"

func TestTaxOnShippingAndByPlace(t *testing.T) {
	tell(t,
		tale{"shipping holds tax only where freight is taxable", func(t *testing.T, c *subscriber) {
			has(t, c.Update(c.Market.Market, fields{"tax_rates": fields{"*": "0.2"}}), "freight_taxable=false")
			c.goods("SOAP", 1500)
			sub, _ := c.buyWith(fields{"shipping_method": c.delivery(700)}, "SOAP", 1)
			has(t, c.One(sub.Path()+"/source_order"), "total_tax_amount_cents=250 total_amount_with_taxes_cents=2200")
			c.Update(c.Market.Market, fields{"freight_taxable": true})
			c.until("2027-07-01")
			has(t, c.lastOrder(sub), "total_tax_amount_cents=367 total_amount_with_taxes_cents=2200")
		}},
		tale{"tax on top is added to shipping too", func(t *testing.T, c *subscriber) {
			c.taxes(fields{"US": "0.05"})
			c.Update(c.Market.Market, fields{"freight_taxable": true})
			c.goods("SOAP", 1800)
			sub, _ := c.buyWith(fields{"shipping_method": c.delivery(400)}, "SOAP", 1)
			equal(t, "the preview", c.of(sub, "upcoming_runs")[0].Text("total_amount_with_taxes_cents"), "2310")
			c.until("2027-07-01")
			c.wantCharged("2310 2310")
		}},
		tale{"a state or a country in words has the tax of its code", func(_ *testing.T, c *subscriber) {
			c.taxes(fields{"US-MA": "0.0625", "US-NY": "0.04", "US": "0.01", "DE": "0.19"})
			c.goods("SOAP", 1600)
			sub, _ := c.checkOut(c.me.CartTo(c.Market, c.record.Text("email"), fields{"state_code": "Massachusetts", "country_code": "United States"}, planned("SOAP", 1)))
			address := c.One(sub.Path() + "/shipping_address")
			for _, place := range []fields{{"state_code": "new york"}, {"state_code": "Oregon"}, {"state_code": "Hessen", "country_code": "Germany"}} {
				c.me.Update(address, place)
				c.me.Update(sub, fields{"_run_now": true})
			}
			c.wantCharged("1700 1664 1616 1904")
		}},
		tale{"an unknown state is refused where tax goes by state", func(t *testing.T, c *subscriber) {
			c.taxes(fields{"US-CA": "0.07", "FR": "0.2"})
			c.goods("SOAP", 1600)
			sub, _ := c.buy("SOAP", 1)
			address := c.One(sub.Path() + "/shipping_address")
			refused(t, c.me.patch(address, fields{"state_code": "Atlantis"}), 422, "Atlantis", "not a state of US")
			refused(t, c.patch(address, fields{"state_code": "ZZ"}), 422, "not a state of US")
			cart := c.CartTo(c.Market, c.record.Text("email"), fields{"state_code": nil}, planned("SOAP", 1))
			refused(t, c.patch(cart, fields{"_place": true}), 422, "needs a state")

			c.me.Update(address, fields{"country_code": "FR", "state_code": "Anywhere"})
			c.until("2027-07-01")
			c.wantCharged("1712 1920")
		}},
	)
}
