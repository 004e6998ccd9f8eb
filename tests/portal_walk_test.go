package tests

import (
	"context"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"rondo/fixtures"
)

// openRoastery sells two coffees that can be swapped, biscuits that can be added, and a mug as a one-off. It has Ada subscribe to the first coffee.
func (s *shop) openRoastery() *resource {
	pictures := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write(fixtures.Picture(int(r.URL.Path[1])))
	}))
	s.t.Cleanup(pictures.Close)
	s.Update(s.One("/api/settings/shop"), fields{
		"name": "Bean & Leaf", "shop_url": "https://shop.example.com", "help_url": "https://shop.example.com/help", "support_email": "hello@example.com",
		"postal_address": "Bean & Leaf Ltd\n4 Mill Lane\nPortland OR 97201", "tax_id": "93-1234567",
	})
	s.Update(s.Market.Market, fields{"tax_rates": fields{"*": "0.0825"}})
	s.Update(s.PriceList, fields{"tax_included": false})
	s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 500, "market": s.Market.Market})
	for _, product := range []struct {
		code, name string
		cents      int64
		offer      fields
	}{
		{"HOUSE", "House roast", 1500, fields{"swap_group": "Coffee"}}, {"KENYA", "Kenya AA", 2000, fields{"swap_group": "Coffee"}},
		{"BISCUITS", "Almond biscuits", 600, fields{"offer_to_add": true}}, {"MUG", "Stoneware mug", 900, fields{"offer_as_one_off": true}}, {"SECRET", "Staff blend", 100, fields{}},
	} {
		product.offer["code"], product.offer["name"], product.offer["image_url"] = product.code, product.name, pictures.URL+"/"+product.code
		s.Create("prices", fields{"sku": s.Create("skus", product.offer), "price_list": s.PriceList, "amount_cents": product.cents})
	}
	s.Create("subscription_plans", fields{
		"market": s.Market.Market, "sku_code": "KENYA", "frequency": "monthly", "unit_amount_cents": 1800, "portal_update_message": "We roast Kenya on Mondays.",
		"fields": []fields{{"name": "grind", "label": "Grind", "required": true}},
	})
	cart := s.CartTo(s.Market, "ada@example.com", fields{"first_name": "Ada", "last_name": "Lovelace"}, fixtures.Line{Code: "HOUSE", Quantity: 1, Frequency: "monthly"})
	s.Update(cart, fields{"shipping_method": s.One("/api/shipping_methods?filter[q][name_eq]=Courier")})
	return s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
}

func TestASubscriberMakesItHerOwn(t *testing.T) {
	onBothStores(t, "2027-01-01T15:00:00Z", makesItHerOwn)
}

func makesItHerOwn(t *testing.T, s *shop) {
	offline := s.PaymentMethod
	s.Update(offline, fields{"name": "Invoice", "instructions": "Please pay within 14 days."})
	g := s.takeCards()
	s.Update(s.One("/api/external_gateways"), fields{"partial_refunds": true})
	sub := s.openRoastery()
	b := openBrowser(t).onPhone()
	b.open(s.portalLink())
	b.click("Continue")
	b.sees("Next order Monday 1 February 2027", "1 × House roast", "Total $21.24", "Back to Bean & Leaf", "Help")

	b.click("Add a product")
	b.misses("Staff blend", "Kenya")
	b.inspect("portal-add")
	b.click("Stoneware mug")
	b.fill("Quantity", "2")
	b.click("Update")
	b.sees("2 × Stoneware mug Just this once $18.00", "Total $40.73", "The order after that, on 1 March 2027, is $21.24", "Nothing is charged today")
	b.inspect("portal-review")
	b.click("Add it")
	b.click("Add a product")
	b.click("Almond biscuits")
	b.click("Add it")
	b.inspect("portal")

	b.click("Change House roast")
	b.inspect("portal-item")
	b.click("Kenya AA")
	b.sees("Grind: please fill this in")
	b.fill("Grind", "Coarse")
	b.click("Update")
	b.sees("Total $50.48")
	b.click("Confirm")
	b.sees("You now get Kenya AA", "We roast Kenya on Mondays.")
	b.click("Change Kenya AA")
	b.fill("Grind", "Fine")
	b.click("Save")
	equal(t, "her answer", s.itemOf(sub).Text("metadata"), "map[grind:Fine]")
	b.click("Change Almond biscuits")
	b.click("Remove")
	b.sees("Total $43.98")
	b.click("Remove it")
	b.click("Change Kenya AA")
	b.misses("Remove")

	b.open(s.url + "/portal/subscriptions/" + sub.ID + "/skip")
	b.inspect("portal-skip")
	b.click("Skip it")
	b.click("Undo skip", "Undo skip")
	b.press("Edit Shipping address")
	b.fill("Street", "9 Hill Road")
	b.click("Add it to my saved addresses", "Save")
	b.click("Choose another Shipping address", "Ada Lovelace, 1 Harbour Street", "Use this address")
	b.press("Choose another Billing address")
	b.inspect("portal-saved-addresses")
	b.click("Ada Lovelace, 9 Hill Road", "Use this address")

	s.advanceTo("2027-02-01T16:00:00Z")
	order := s.of(sub, "orders")[0]
	s.Update(order, fields{"_approve": true, "_capture": true})
	s.Update(order, fields{"_refund": true, "_refund_amount_cents": 900})
	b.open(s.url + "/portal")
	b.misses("Just this once")
	b.click("1 February 2027")
	b.sees("Sold by Bean & Leaf Bean & Leaf Ltd 4 Mill Lane", "Tax number: 93-1234567", "Billed to Ada Lovelace 9 Hill Road", "Sent to Ada Lovelace 1 Harbour Street",
		"2 × Stoneware mug $9.00 each $18.00", "Subtotal $36.00 Shipping $5.00 Tax $2.98 Total $43.98", "8.25% $36.00 $2.98 0% $5.00 $0.00",
		"Paid $43.98 Refunded on 1 February 2027 -$9.00 Paid after refunds $34.98", "Print")
	b.inspect("portal-receipt")
	b.run(emulateMedia("print"))
	b.misses("Sign out", "Print", "Help")
	b.inspect("portal-receipt-printed")
	b.run(emulateMedia(""))

	s.Update(sub, fields{"_cancel": true})
	b.open(s.url + "/portal")
	b.inspect("portal-ended")
	b.click("Start again")
	b.sees("You pay $24.49 today", "It goes to 1 Harbour Street, Oakland")
	b.inspect("portal-again")
	b.click("Start my subscription")
	s.advanceTo("2027-02-01T17:00:00Z")
	equal(t, "charges", g.moved(), words("authorize:card-a:2124 authorize:card-a:4398 capture:card-a:4398 refund:card-a:900 authorize:card-a:2449"))

	b.open(s.url + "/portal")
	b.misses("Start again")
	b.click("Change Payment method", "Invoice", "Pay this way")
	b.sees("Payment Invoice Please pay within 14 days.")
	b.click("Change your name")
	b.fill("First name", "Ada", "Last name", "King", "Phone", "555 0100", "Language", "Deutsch")
	b.inspect("portal-profile")
	b.click("Save")
	has(t, s.One(sub.Path()+"/customer"), "last_name=King language_code=de")
	b.sees("Ihre Angaben sind gespeichert", "Nächste Bestellung Montag, 1. März 2027", "24,49 $", "Vereinigte Staaten")
	b.inspect("portal-de")
	b.click("Produkt hinzufügen")
	b.click("Almond biscuits")
	b.inspect("portal-review-de")
	b.open(s.url + "/portal/orders/" + order.ID)
	b.sees("8,25 % 36,00 $ 2,98 $")
	b.inspect("portal-receipt-de")
	s.verified()
}

func emulateMedia(media string) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media})
		return err
	})
}
