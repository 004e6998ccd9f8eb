package tests

import (
	"fmt"
	"strings"
	"testing"

	"rondo/fixtures"
)

var erase = fields{"_request_anonymization": true}

func (s *shop) awaitErasure(customer *resource) {
	eventually(s.t, "the customer is anonymized", func() bool { return strings.Contains(s.fresh(customer).Text("anonymization_info"), "completed") })
}

// zoesCart has something personal in every place that takes it. All of that holds "zoe", in some case.
func (s *shop) zoesCart(who *user, email string) *resource {
	note := fields{"note": "zoe's note"}
	address := who.Create("addresses", fixtures.Address(fields{
		"first_name": "Zoe", "last_name": "Zoeson", "company": "Zoe Ltd", "line_1": "1 Zoe St", "line_2": "Zoe House", "city": "Zoetown",
		"zip_code": "ZOE1", "phone": "555-zoe", "email": "zoe.home@example.com", "state_code": "MA", "country_code": "US", "metadata": note,
		"notes": "Ring Zoe twice", "billing_info": "VAT-zoe",
	}))
	cart := who.Create("orders", fields{
		"market": s.Market.Market, "customer_email": email, "shipping_address": address, "billing_address": address,
		"payment_method": s.PaymentMethod, "metadata": note, "reference": "for " + email, "return_url": "https://shop.example.com/back-zoe", "cart_url": "https://shop.example.com/cart-zoe",
	})
	who.Create("line_items", fields{"order": cart, "sku_code": coffee.Code, "quantity": 1, "frequency": "monthly", "metadata": note})
	who.Create("external_payments", fields{"order": cart, "payment_source_token": "card-of-zoe", "options": note, "metadata": note})
	return cart
}

func TestACustomerIsErasedFromEverything(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		bank := s.takeCards()
		s.Update(s.PriceList, fields{"tax_included": false})
		s.Update(s.Market.Market, fields{"tax_rates": fields{"US-MA": "0.1"}, "separate_addresses": true})
		hook := s.listen("*", "customer", "shipping_address", "line_items", "order.customer", "order_subscription_items", "events", "payment_source", "attachments",
			"shipments.stock_line_items", "customer.customer_addresses.address")
		other := s.subscribe(item(coffee.Code, 1, 1500, "yearly"))
		zoe, record := s.customer("zoe.old@example.com")
		subscribe := func() *resource {
			cart := s.zoesCart(zoe, s.fresh(record).Text("email"))
			return s.of(zoe.withHeader("Idempotency-Key", cart.ID).Update(s.Update(cart, fields{"reference": nil}), placeAndSubscribe), "order_subscriptions")[0]
		}
		sub, deleted := subscribe(), subscribe()
		zoe.Update(record, fields{"email": "zoe@example.com", "metadata": fields{"likes": "zoe's blend"}})
		zoe.Update(s.One(sub.Path()+"/shipping_address"), fields{"line_1": "2 Zoe St"})
		zoe.Update(sub, fields{"description": "Zoe's coffee"})
		zoe.Update(s.zoesCart(zoe, "zoe@example.com"), fields{"_shipping_address_same_as_billing": true, "_save_billing_address_to_customer_address_book": true})
		s.Update(s.One(sub.Path()+"/customer_payment_source"), fields{"brand": "visa-zoe", "last4": "4242"})
		zoe.Update(s.of(sub, "order_subscription_items")[0], fields{"metadata": fields{"grind": "zoe's"}})
		s.Create("attachments", fields{"attachable": sub, "name": "Call Zoe back"})
		s.Create("exports", fields{"resource_type": "orders", "filters": fields{"customer_email_eq": "Zoe@example.com"}})
		refused(t, s.delete(deleted), 204)
		refused(t, s.delete(s.zoesCart(zoe, "zoe@example.com")), 204)
		abandoned := s.zoesCart(s.guest(), "zoe@example.com")
		passedOn := s.Update(s.Update(s.Cart(s.Market, "zoe@example.com", coffee), fields{"customer_email": "bob@example.com"}), fields{"_place": true})
		s.advanceTo("2027-02-02")
		bank.answer(refuse("authorize", fields{"code": "insufficient_funds", "message": "Zoe has no funds"}))
		s.advanceTo("2027-03-01T01:00:00Z")
		bank.answer(nil)
		office.take(s)

		export := s.get(record.Path() + "/export")
		for _, want := range []string{`"type":"customers"`, "2 Zoe St", "card-of-zoe", "zoe's blend", "Call Zoe back", `"type":"emails"`, `"type":"authorizations"`} {
			mentions(t, string(export.Body), want)
		}
		equal(t, "it tells of someone else", strings.Contains(string(export.Body), "ada@example.com"), false)
		refused(t, zoe.get(record.Path()+"/export"), 401)
		refused(t, zoe.patch(record, erase), 401)

		hook.answer(500)
		s.Update(record, erase)
		has(t, s.fresh(sub), "status=cancelled")
		refused(t, zoe.get("/api/orders"), 401)
		s.awaitErasure(record)
		s.wantStored(false, "zoe'", "zoe@", "Zoe ", "Zoe\"", "Zoe'", "Zoe@", "Zoeson", "Zoetown", "ZOE1\"", "-zoe", "zoe.old", "zoe.home")
		renewal := s.of(sub, "orders")[0]
		has(t, renewal, "total_amount_with_taxes_cents=1650 total_tax_amount_cents=150 status=placed")
		has(t, s.One(renewal.Path()+"/shipping_address"), "country_code=US state_code=MA first_name= line_1=anonymized")
		equal(t, "its history", s.history(record), words("create anonymize"))
		has(t, s.One(other.Path()+"/customer"), "email=ada@example.com")
		equal(t, "another's address is whole", s.One(other.Path()+"/shipping_address").Text("line_1"), fmt.Sprint(fixtures.Address(nil)["line_1"]))

		placed := s.One("/api/events?filter[q][name_eq]=orders.place&filter[q][resource_id_eq]=" + passedOn.ID)
		mentions(t, s.of(placed, "last_event_callbacks")[0].Text("payload"), "bob@example.com")
		equal(t, "her export had Bob's order", strings.Contains(string(export.Body), placed.ID), false)

		refused(t, s.patch(s.fresh(sub), fields{"cancellation_reason": "Zoe asked"}), 422, "anonymized")
		refused(t, s.patch(abandoned, fields{"_place": true}), 422, "anonymized")
		refused(t, s.patch(record, fields{"email": "zoe@example.com"}), 422, "final")
		refused(t, s.post("customer_payment_sources", fields{"customer": record, "payment_source_token": "again"}), 422, "anonymized")
		s.refund(renewal)
		has(t, s.fresh(renewal), "payment_status=refunded")
		s.Create("customers", fields{"email": "zoe@example.com"})
		equal(t, "emails after the request", len(office.take(s)), 0)
		s.verified()
	})
}

func TestAnErasureWaitsForAPaymentAndSurvivesACrash(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		bank := s.takeCards()
		s.Sell(s.Market, coffee)
		sub := s.of(s.Update(s.zoesCart(s.user, "zoe@example.com"), placeAndSubscribe), "order_subscriptions")[0]
		record := s.One(sub.Path() + "/customer")
		bank.answer(dropReply)
		s.advanceTo("2027-02-01")
		s.Update(record, erase)
		s.advanceTo("2027-02-01T00:00:01Z")
		mentions(t, s.fresh(record).Text("anonymization_info"), "requested")
		has(t, s.One(s.lastOrder(sub).Path()+"/payment_source"), "payment_source_token=card-of-zoe")
		refused(t, s.delete(record), 423)

		s.kill()
		bank.answer(nil)
		s.restart()
		s.Update(s.One("/api/payment_attempts"), fields{"_retry": true})
		s.awaitErasure(record)
		has(t, s.lastOrder(sub), "status=placed payment_status=authorized")
		equal(t, "the bank's ledger", bank.moved(), words("authorize:card-of-zoe:1500 authorize:card-of-zoe:1500"))
		s.wantStored(false, "zoe@", "-zoe", "Zoeson")
		s.verified()
	})
}

func TestAMerchantErasesACustomerInTheDashboard(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		customer := s.One(sub.Path() + "/customer")
		page := s.url + "/admin/customers/" + customer.ID
		mentions(t, s.staff(adminID, adminSecret).get(s.url+"/admin/customers/"+customer.ID+"/export").body, "ada@example.com")
		b := openBrowser(t)
		b.signIn(s)
		b.open(page)
		b.press("Erase")
		b.inspect("erase")
		b.click("Erase for good")
		s.awaitErasure(customer)
		b.open(page)
		b.sees("Cancelled", "Erasure Done")
		b.misses("ada@example.com")
		b.inspect("erased")
	})
}
