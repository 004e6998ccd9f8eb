package resources

import "rondo/resources/schema"

// SubscriptionItem is one line of each order that a subscription places.
type SubscriptionItem struct {
	schema.Base
	Goods
	RunsRemaining    *int64 `attr:"runs_remaining" write:"customer" rule:"min=1"`
	SubscriptionID   string `rel:"order_subscription>order_subscriptions" write:"customer,once" rule:"required" gone:"delete"`
	SourceLineItemID string `rel:"source_line_item>line_items"`
}

// SubscriptionItems declares SubscriptionItem.
var SubscriptionItems = schema.Declare[*SubscriptionItem](schema.Kind{
	Type:  "order_subscription_items",
	About: "One line of each order that a subscription places, with its own copy of the price.",
	Ops:   schema.All, Customers: schema.All,
	PartOf:  "order_subscription",
	Related: []*schema.Relationship{schema.Alias("sku", "skus", "item_id")},
	Indexes: []schema.Index{schema.By("order_subscription_id")},
})

// Kind implements schema.Record.
func (*SubscriptionItem) Kind() *schema.Kind { return SubscriptionItems }

// LineItem returns the item as a line of a target order.
func (i *SubscriptionItem) LineItem() *LineItem {
	return &LineItem{Base: inherit(i.Base), Goods: i.Goods, ItemType: "skus", SubscriptionID: i.SubscriptionID}
}

// Counts reports whether a paid run changes the item.
func (i *SubscriptionItem) Counts() bool { return i.RunsRemaining != nil }

// Renewed counts a paid run, and reports whether it was the item's last.
func (i *SubscriptionItem) Renewed() (last bool) { return countDown(i.RunsRemaining) }
