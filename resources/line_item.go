package resources

import (
	"encoding/json"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
)

// LineItem is one line of an order.
type LineItem struct {
	schema.Base
	Goods
	ImageURL  string `attr:"image_url" write:"shopper" rule:"url"`
	Frequency string `attr:"frequency" write:"shopper"`
	Tax       int64  `attr:"tax_amount_cents"`
	Discount  int64  `attr:"discount_amount_cents"`
	// CompareAt is what the price list had when the line was added to a cart.
	CompareAt *int64 `attr:"compare_at_amount_cents"`
	ItemType  string `attr:"item_type" write:"shopper" default:"skus" rule:"oneof=skus"`
	OrderID   string `rel:"order>orders" write:"shopper,once" rule:"required" gone:"delete"`
	// StockItemID is the stock that the line holds, and that cancelling gives back.
	StockItemID string `db:"stock_item_id"`
	// Credit is the part of a subscription's credit that the line has used.
	Credit int64 `db:"credit"`
	// MeterID is the item whose usage the line bills.
	MeterID string `db:"meter_id"`
	// UsersOf is set on a line for the customer's users: to the item whose plan charges for them, or in a cart to that line.
	UsersOf string `db:"users_of"`
	// BesideID is the line that this one is an add-on to.
	BesideID string `db:"beside_id"`
	// SubscriptionID is whose item a line of a target order is.
	SubscriptionID string `rel:"order_subscription>order_subscriptions"`
	// CouponIDs are the first-order coupons that had waited for this line's order, each followed by a space. A slice would keep programs from comparing lines.
	CouponIDs string `db:"coupon_ids"`
	// OfferID is the cancellation offer whose discount the line has a share of.
	OfferID string `db:"offer_id"`
	// Own is Rondo's own price, on a subscription's line that has been given a gateway's.
	Own *OwnPrice `db:"own_price"`
	// Entry is set on a line that a subscription's item was bought with.
	Entry *Entry `db:"entry"`

	// Unanswered lets a new line go without the values of its plan's fields, which the checkout then asks for.
	Unanswered bool

	// AskMerge has a new line added to one like it that the cart has already.
	AskMerge bool `input:"_update_quantity" write:"shopper"`
}

// LineItems declares LineItem.
var LineItems = schema.Declare[*LineItem](schema.Kind{
	Type:  "line_items",
	About: "One line of an order. With a frequency, it becomes part of a subscription.",
	Ops:   schema.All, Guests: schema.ByID, Customers: schema.All,
	PartOf: "order",
	Related: []*schema.Relationship{
		schema.Alias("sku", "skus", "item_id"), schema.HasMany("stock_line_items", "stock_line_items", "line_item_id").Quietly(),
	},
	Computed: []schema.Computed{schema.Compute("discount_cents", func(l *LineItem) int64 { return l.Discount }), schema.LookUp[json.Number]("tax_rate")},
	Indexes:  []schema.Index{schema.By("order_id")},
})

// Kind implements schema.Record.
func (*LineItem) Kind() *schema.Kind { return LineItems }

// Validate implements schema.Validator.
func (l *LineItem) Validate() error { return checkFrequency(l.Frequency) }

// Line returns what pricing needs to know. Usage is billed in arrears, so a cart has none.
func (l *LineItem) Line() pricing.Line {
	if l.Plan().Metered && l.SubscriptionID == "" {
		return l.line(0, l.FirstOrder)
	}
	return l.line(l.Quantity, l.FirstOrder)
}

// Like reports whether two lines differ only in their quantity. A plan's unit amount follows from that.
func (l *LineItem) Like(other *LineItem) bool {
	samePrice := l.FixedPrice == other.FixedPrice && (l.Unit == other.Unit || l.Terms != nil && !l.FixedPrice)
	return samePrice && l.SKUCode == other.SKUCode && l.PlanID == other.PlanID && l.Frequency == other.Frequency &&
		l.Name == other.Name && inherit(l.Base) == inherit(other.Base)
}

// Recurring returns the line as an item of a subscription, with its first order still to be counted.
func (l *LineItem) Recurring() *SubscriptionItem {
	item := &SubscriptionItem{Base: inherit(l.Base), Goods: l.Goods, SourceLineItemID: l.ID, ParentID: l.BesideID}
	item.StartPlan(PlanTerms{})
	return item
}

func checkFrequency(text string) error {
	if _, err := schedule.Parse(text); text != "" && err != nil {
		return problem.Invalid("frequency", "%v", err)
	}
	return nil
}
