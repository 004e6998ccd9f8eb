package random

import (
	"net/http"
	"time"

	"rondo/fixtures"
)

// fillCart makes a cart, at every other sign-up as a storefront's components do. asks is false if the shop will subscribe it unasked.
func (g *game) fillCart(line fixtures.Line, coupon bool) (cart *resource, asks bool) {
	g.signUps++
	asks, code := g.signUps%2 == 0, "gift_card_or_coupon_code"
	g.merchant.Update(g.market.Model, fields{"subscribe_on_place": !asks})
	if asks {
		cart, code = g.customer.Cart(g.market, email, line), "coupon_code"
	} else {
		cart = g.customer.Cart(g.market, email)
		g.clickThrough(cart, line)
	}
	if coupon {
		g.customer.Update(cart, fields{code: "WELCOME"})
	}
	return cart, asks
}

// clickThrough adds a line one unit at a time, takes the address from the book, chooses the shipping, and lets the cart expire once.
func (g *game) clickThrough(cart *resource, line fixtures.Line) {
	for range line.Quantity {
		g.customer.Create("line_items", fields{"order": cart, "sku_code": line.Code, "quantity": 1, "frequency": line.Frequency, "_update_quantity": true})
	}
	g.customer.Update(cart, fields{"_save_billing_address_to_customer_address_book": true})
	book := g.customer.Get("/api/customer_addresses?include=address")
	if len(book.Included) != 1 {
		g.t.Fatalf("the one address is in the book %d times", len(book.Included))
	}
	g.customer.Update(cart, fields{"_billing_address_clone_id": book.Included[0].ID, "_shipping_address_same_as_billing": true})
	for _, shipment := range g.customer.Get(cart.Path() + "/shipments").Data {
		g.customer.Update(shipment, fields{"shipping_method": g.customer.One(shipment.Path() + "/available_shipping_methods")})
	}

	g.merchant.Update(cart, fields{"expires_at": stamp(g.now)})
	late, err := g.customer.Client.Do(g.t.Context(), http.MethodPatch, cart.Path(), fixtures.Body(cart.Type, cart.ID, fields{"_place": true}))
	g.must(err)
	if late.Status != http.StatusUnprocessableEntity {
		g.t.Fatalf("an expired cart got %d", late.Status)
	}
	g.merchant.Update(cart, fields{"expires_at": stamp(g.now.Add(time.Hour))})
}

// checkTaxes holds that the parts of an order that a storefront shows come to what is charged.
func (g *game) checkTaxes(made []*order) {
	for _, o := range made {
		parts := number(o.resource, "discount_amount_cents")
		for _, part := range []string{"subtotal", "shipping", "payment_method", "adjustment"} {
			parts += number(o.resource, part+"_taxable_amount_cents") + number(o.resource, part+"_tax_amount_cents")
		}
		if whole := number(o.resource, "total_taxable_amount_cents") + number(o.resource, "total_tax_amount_cents"); parts != o.own() || whole != o.own() {
			g.t.Fatalf("the parts come to %d, and the taxable amount with its tax to %d: %s", parts, whole, o)
		}
	}
}
