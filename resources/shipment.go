package resources

import "rondo/resources/schema"

// Shipment is an order that ships, seen as its delivery. Rondo does not follow a parcel.
type Shipment struct {
	schema.Base
	CurrencyCode      string `attr:"currency_code"`
	OrderID           string `rel:"order>orders"`
	ShippingAddressID string `rel:"shipping_address>addresses"`
	ShippingMethodID  string `rel:"shipping_method>shipping_methods" write:"shopper"`

	OrderNumber string      `db:"number"`
	OrderStatus OrderStatus `db:"status"`
	Editable    bool        `db:"editable"`
	MarketID    string      `db:"market_id"`
	CountryCode string      `db:"country_code"`
	Subtotal    int64       `db:"subtotal_amount_cents"`
	Shipping    int64       `db:"shipping_amount_cents"`
}

// Shipments declares Shipment.
var Shipments = schema.Declare[*Shipment](schema.Kind{
	Type:  "shipments",
	About: "The one shipment of an order that ships, with that order's id. Its shipping_method is the order's.",
	Ops:   schema.Browse | schema.Update, Guests: schema.Read | schema.Update, Customers: schema.Browse | schema.Update,
	PartOf: "order",
	View:   &schema.View{Of: Orders, Flag: "ships", When: true, Renamed: map[string]string{"order_id": "id"}},
	Related: []*schema.Relationship{
		schema.Choice("available_shipping_methods", "shipping_methods"),
		schema.HasMany("stock_line_items", "stock_line_items", "shipment_id"),
		schema.HasMany("line_items", "line_items", "order_id").Through("stock_line_items", "line_item"),
	},
	Computed: []schema.Computed{
		schema.Compute("number", func(s *Shipment) string { return s.OrderNumber + "/S/001" }),
		schema.Compute("status", (*Shipment).status),
		schema.LookUp[int64]("skus_count"),
	},
})

// Kind implements schema.Record.
func (*Shipment) Kind() *schema.Kind { return Shipments }

func (s *Shipment) status() string {
	switch s.OrderStatus {
	case OrderPlaced, OrderApproved:
		return "upcoming"
	case OrderCancelled:
		return "cancelled"
	default:
		return "draft"
	}
}

// Offers reports whether a cart can be sent by a method. An order that is past choosing offers only the one that it has.
func (s *Shipment) Offers(method *ShippingMethod) bool {
	if !s.Editable {
		return method.ID == s.ShippingMethodID
	}
	return method.Refuses(&Order{MarketID: s.MarketID, CurrencyCode: s.CurrencyCode, CountryCode: s.CountryCode}) == ""
}

// Cost returns what a method adds to the order. The one that it has costs what the order says, even if its price has changed since.
func (s *Shipment) Cost(method *ShippingMethod) schema.Amount {
	if method.ID == s.ShippingMethodID {
		return schema.Amount{Cents: s.Shipping, Currency: s.CurrencyCode}
	}
	return schema.Amount{Cents: method.Terms().For(s.Subtotal), Currency: s.CurrencyCode}
}

// StockLineItem is a line item that ships, seen as a line of its shipment.
type StockLineItem struct {
	schema.Base
	SKUCode    string `attr:"sku_code"`
	Name       string `attr:"name"`
	ImageURL   string `attr:"image_url"`
	Quantity   int64  `attr:"quantity"`
	ShipmentID string `rel:"shipment>shipments"`
	LineItemID string `rel:"line_item>line_items"`
	SKUID      string `rel:"sku>skus"`
}

// StockLineItems declares StockLineItem.
var StockLineItems = schema.Declare[*StockLineItem](schema.Kind{
	Type:  "stock_line_items",
	About: "A line of a shipment, with the id of its line item.",
	Ops:   schema.Browse, Guests: schema.Read, Customers: schema.Browse,
	PartOf: "line_item",
	View: &schema.View{Of: LineItems, Flag: "do_not_ship", When: false, Renamed: map[string]string{
		"shipment_id": "order_id", "line_item_id": "id", "sku_id": "item_id",
	}},
	Related: []*schema.Relationship{schema.Matching("stock_item", "stock_items", "sku_id")},
})

// Kind implements schema.Record.
func (*StockLineItem) Kind() *schema.Kind { return StockLineItems }
