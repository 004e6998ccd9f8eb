package changetest

import (
	"strings"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/schema"
)

func (s *Shop) furnish() {
	s.Installation = Add(s, resources.InstallationID, &resources.Installation{Mails: true, PublicURL: "https://shop.example"})
	s.Model = Add(s, "model", schema.New[*resources.SubscriptionModel]())
	s.Model.Frequencies = []string{"monthly", "weekly"}
	Add(s, "dollars", &resources.PriceList{CurrencyCode: "USD"})
	s.Market = Add(s, "us", &resources.Market{Code: "us", PriceListID: "dollars", SubscriptionModelID: "model"})
	s.Coffee = s.SKU("COFFEE", 1500)
	s.Stock = Add(s, "stock", &resources.StockItem{SKUID: "coffee", SKUCode: "COFFEE", Quantity: 10})
	s.Gateway = Add(s, "bank", schema.New[*resources.ExternalGateway]())
	s.ByCard = Add(s, "card", &resources.PaymentMethod{SourceType: "external_payments", GatewayID: "bank"})
	Add(s, "wire", &resources.PaymentMethod{SourceType: "wire_transfers"})
	Add(s, "ada", &resources.Customer{Email: "ada@example.com"})
	s.Visa = Add(s, "visa", &resources.CustomerPaymentSource{CustomerID: "ada", PaymentMethodID: "card", Token: "tok_visa"})
}

// SKU adds a product with its price. Its id and its name are its code in lower case.
func (s *Shop) SKU(code string, price int64) *resources.SKU {
	id := strings.ToLower(code)
	Add(s, id, &resources.Price{SKUID: id, SKUCode: code, PriceListID: "dollars", Amount: price})
	return Add(s, id, &resources.SKU{Code: code, Name: id})
}

// Plan adds a monthly plan.
func (s *Shop) Plan(id string, sku *resources.SKU, price int64) *resources.Plan {
	return Add(s, id, &resources.Plan{MarketID: "us", SKUID: sku.ID, SKUCode: sku.Code, Frequency: "monthly", PricingModel: "per_unit", Unit: &price})
}

// Subscribe adds Ada's monthly subscription to one coffee, on her card. It began with an order on 1 April 2027
// at 09:00, and is paid until its second, on 1 May. Its number is its id, and its item has the id "<id>-coffee".
func (s *Shop) Subscribe(id string) (*resources.Subscription, *resources.SubscriptionItem) {
	sub := Add(s, id, schema.New[*resources.Subscription]())
	sub.Number, sub.Status, sub.Frequency = sub.ID, resources.Active, "monthly"
	sub.MarketID, sub.ModelID, sub.CurrencyCode, sub.SourceOrderID = "us", "model", "USD", "first-order"
	sub.CustomerID, sub.CustomerEmail = "ada", "ada@example.com"
	sub.PaymentMethodID, sub.WalletEntryID = "card", "visa"
	sub.StartsAt = At("2027-04-01 09:00")
	Must(s.t, sub.Begin(s.Model, sub.StartsAt))
	return sub, s.Item(sub, s.Coffee, 1500)
}

// Item adds one of a SKU to a subscription. Its id is "<subscription>-<SKU>".
func (s *Shop) Item(sub *resources.Subscription, sku *resources.SKU, price int64) *resources.SubscriptionItem {
	sub.Subtotal += price
	return Add(s, sub.ID+"-"+sku.ID, &resources.SubscriptionItem{SubscriptionID: sub.ID, Goods: goods(sku, price)})
}

// PutOn gives an item or a line of coffee the terms that a plan has now.
func (s *Shop) PutOn(g *resources.Goods, plan *resources.Plan) {
	g.Take(plan.Terms(s.Coffee, *plan.Unit))
	g.Unit, g.Total = *plan.Unit, *plan.Unit*g.Quantity
}

// Meter puts an item of coffee on the plan "metered", at 10 a unit, with some usage to bill.
func (s *Shop) Meter(item *resources.SubscriptionItem, usage int64) {
	plan := s.Plan("metered", s.Coffee, 10)
	plan.Metered = true
	s.PutOn(&item.Goods, plan)
	item.Total, item.Usage = 0, usage
}

// Cart adds Ada's order "cart" of one coffee, ready to be placed with the card "tok_new".
func (s *Shop) Cart() (*resources.Order, *resources.LineItem) {
	o := Add(s, "cart", schema.New[*resources.Order]())
	o.Number, o.Status, o.MarketID, o.CurrencyCode = "1001", resources.OrderPending, "us", "USD"
	o.CustomerID, o.CustomerEmail, o.PaymentMethodID = "ada", "ada@example.com", "card"
	o.SKUsCount, o.Ships, o.Subtotal, o.Total, o.TotalWithTaxes = 1, true, 1500, 1500, 1500
	o.PayWith(Add(s, "source", &resources.ExternalPayment{Source: resources.Source{OrderID: "cart"}, Token: "tok_new"}))
	return o, s.Line(s.Coffee, 1500)
}

// Line adds one of a SKU to the cart, without working out its totals again.
func (s *Shop) Line(sku *resources.SKU, price int64) *resources.LineItem {
	return Add(s, "", &resources.LineItem{OrderID: "cart", Goods: goods(sku, price)})
}

func goods(sku *resources.SKU, price int64) resources.Goods {
	g := resources.Goods{Quantity: 1, CurrencyCode: "USD", Unit: price, Total: price}
	g.Describe(sku, false)
	return g
}

// Paid adds a subscription's source order, which has paid for April for its items as they are now.
func (s *Shop) Paid(sub *resources.Subscription, items ...*resources.SubscriptionItem) *resources.Order {
	o := Add(s, sub.SourceOrderID, &resources.Order{Number: "1000", Status: resources.OrderPlaced, PaymentStatus: resources.Authorized, PlacedAt: sub.StartsAt})
	for _, item := range items {
		entry := &resources.Entry{SubscriptionID: sub.ID, ItemID: item.ID, Span: holding.Span{From: sub.StartsAt, To: sub.PaidThroughAt}, Installment: 1}
		Add(s, "", &resources.LineItem{OrderID: o.ID, Goods: item.Goods, Entry: entry})
	}
	return o
}
