package resources

import (
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// Goods is what a line item and a subscription item share: a quantity of
// something at a price. It is a copy, so later changes to the catalogue leave it alone.
type Goods struct {
	SKUCode      string `attr:"sku_code" write:"shopper"`
	Name         string `attr:"name" write:"shopper"`
	Quantity     int64  `attr:"quantity" write:"shopper" rule:"required,min=1,max=1000000"`
	CurrencyCode string `attr:"currency_code"`
	Unit         int64  `attr:"unit_amount_cents" write:"admin"`
	Total        int64  `attr:"total_amount_cents"`
	// SKUID is empty for goods that are not in the catalogue.
	SKUID     string `rel:"item>skus" write:"shopper"`
	DoNotShip bool   `db:"do_not_ship"`
	// FixedPrice is true if the merchant set the amount, which then stands under every price policy.
	FixedPrice bool `db:"fixed_price"`
}

// Line returns what pricing needs to know.
func (g *Goods) Line() pricing.Line { return pricing.Line{Quantity: g.Quantity, Unit: g.Unit} }

// Describe makes the goods those of a SKU. With a nil one they are off the catalogue, and go by their code.
func (g *Goods) Describe(sku *SKU, keepName bool) {
	name := g.SKUCode
	g.SKUID, g.DoNotShip = "", false
	if sku != nil {
		g.SKUID, g.SKUCode, g.DoNotShip, name = sku.ID, sku.Code, sku.DoNotShip, sku.Name
	}
	if !keepName {
		g.Name = name
	}
}

// LineItem is one line of an order.
type LineItem struct {
	schema.Base
	Goods
	ImageURL  string `attr:"image_url" write:"shopper" rule:"url"`
	Frequency string `attr:"frequency" write:"shopper"`
	Tax       int64  `attr:"tax_amount_cents"`
	ItemType  string `attr:"item_type" write:"shopper" default:"skus" rule:"oneof=skus"`
	OrderID   string `rel:"order>orders" write:"shopper,once" rule:"required" gone:"delete"`
	// StockItemID is the stock that the line holds, and that cancelling gives back.
	StockItemID string `db:"stock_item_id"`
	// SubscriptionID is whose item a line of a target order is.
	SubscriptionID string `rel:"order_subscription>order_subscriptions"`
}

// LineItems declares LineItem.
var LineItems = schema.Declare[*LineItem](schema.Kind{
	Type:  "line_items",
	About: "One line of an order. With a frequency, it becomes part of a subscription.",
	Ops:   schema.All, Guests: schema.ByID, Customers: schema.All,
	PartOf:  "order",
	Related: []*schema.Relationship{schema.Alias("sku", "skus", "item_id")},
	Indexes: []schema.Index{schema.By("order_id")},
})

// Kind implements schema.Record.
func (*LineItem) Kind() *schema.Kind { return LineItems }

// Validate implements schema.Validator.
func (l *LineItem) Validate() error { return checkFrequency("frequency", l.Frequency) }

// Recurring returns the line as an item of a subscription.
func (l *LineItem) Recurring() *SubscriptionItem {
	return &SubscriptionItem{Base: inherit(l.Base), Goods: l.Goods, SourceLineItemID: l.ID}
}

func checkFrequency(field, text string) error {
	if _, err := schedule.Parse(text); text != "" && err != nil {
		return problem.Invalid(field, "%v", err)
	}
	return nil
}
