package main

import (
	"maps"

	"rondo/fixtures"
	"rondo/tests/release"
)

type (
	fields   = fixtures.Fields
	resource = fixtures.Resource
)

// shop is the catalogue and the settings that the story takes place in.
type shop struct {
	*fixtures.Builder
	// byCard and byTransfer are the one market, with each way to pay.
	byCard, byTransfer fixtures.Market
	basic, pro         *resource
}

func openShop(b *fixtures.Builder, outsideURL string) *shop {
	s := &shop{Builder: b, byTransfer: b.OpenMarket("us", "USD")}
	s.byCard = s.byTransfer
	b.TakeCards(&s.byCard, outsideURL)
	b.Update(s.byCard.PaymentMethod, fields{"auto_capture": true})
	b.Update(s.byCard.PriceList, fields{"tax_included": false})
	b.Update(s.byCard.Model, fields{"group_same_day": true})
	post := b.Create("shipping_methods", fields{"name": "Post", "market": s.byCard.Market, "price_amount_cents": 500, "free_over_amount_cents": 3000})
	b.Update(s.byCard.Market, fields{"tax_rates": fields{"US-CA": "0.0825"}, "default_shipping_method": post})

	for _, product := range []fixtures.Line{
		{Code: "COFFEE", Name: "Coffee, 500 g", Cents: 1800}, {Code: "TEA", Name: "Thé vert, 緑茶", Cents: 900}, {Code: "BOX", Name: "Tasting box", Cents: 3500},
	} {
		b.Sell(s.byCard, product)
		b.Create("stock_items", fields{"sku_code": product.Code, "quantity": 200})
	}
	s.offerPlans()
	b.Create("subscription_discounts", fields{"name": "Five orders at 10% off", "code": "WELCOME", "percentage": 10, "to_installment": 5, "usage_limit": 100})

	b.Create("applications", fields{"name": "Storefront", "kind": "sales_channel"})
	b.Create("customers", fields{"email": release.CustomerEmail, "password": release.CustomerPassword})
	for _, topic := range []string{"order_subscriptions.cancel", "order_subscriptions.last_run_failed"} {
		b.Create("webhooks", fields{"topic": topic, "callback_url": outsideURL + webhookPath, "include_resources": []string{"customer"}})
	}
	return s
}

func (s *shop) offerPlans() {
	for _, code := range []string{"CLUB", "CALLS", "BASIC", "PRO"} {
		s.Create("skus", fields{"code": code, "name": "The " + code + " service", "do_not_ship": true, "subscription_only": true})
	}
	plan := func(code string, terms fields) *resource {
		maps.Copy(terms, fields{"market": s.byCard.Market, "sku_code": code, "frequency": "monthly"})
		return s.Create("subscription_plans", terms)
	}
	regular := plan("BOX", fields{"unit_amount_cents": 3000})
	plan("BOX", fields{"unit_amount_cents": 1500, "initial_adjustment_cents": 500, "length": 4, "next_plan": regular})
	plan("CLUB", fields{"unit_amount_cents": 500, "initial_adjustment_cents": -500, "first_run_after": "14 days", "membership_group": "club"})
	plan("CALLS", fields{
		"metered": true, "pricing_model": "graduated",
		"tiers": []fields{{"up_to": 10, "unit_amount_cents": 100}, {"up_to": nil, "unit_amount_cents": 80}},
	})
	s.basic = plan("BASIC", fields{"unit_amount_cents": 3000})
	s.pro = plan("PRO", fields{"unit_amount_cents": 6000})
}

// cart is a customer's order of one product every month, on a card of their own.
func (s *shop) cart(name, code string, quantity int64) *resource {
	market := s.byCard
	market.Source = fields{"payment_source_token": "card-" + name}
	return s.Cart(market, name+"@example.com", fixtures.Line{Code: code, Quantity: quantity, Frequency: "monthly"})
}

// subscribe places a cart, and gives its subscription a reference that the tests know it by.
func (s *shop) subscribe(reference string, cart *resource) *resource {
	s.Update(cart, fields{"_place": true, "_create_subscriptions": true})
	return s.Update(s.One(cart.Path()+"/order_subscriptions"), fields{"reference": reference})
}

func (s *shop) itemOf(subscription *resource) *resource {
	return s.One(subscription.Path() + "/order_subscription_items")
}

func (s *shop) use(subscription *resource, reference string, quantity int) {
	s.Create("usage_records", fields{"order_subscription_item": s.itemOf(subscription), "reference": reference, "quantity": quantity})
}

// on moves the clock to nine in the morning of a day.
func (s *shop) on(day string) { s.SetClock(day+"T09:00:00Z", false) }
