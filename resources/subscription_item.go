package resources

import (
	"rondo/resources/pricing"
	"rondo/resources/schema"
)

// SubscriptionItem is one line of each order that a subscription places.
type SubscriptionItem struct {
	schema.Base
	Goods
	RunsRemaining    *int64 `attr:"runs_remaining" write:"customer" rule:"min=1"`
	Usage            int64  `attr:"unbilled_usage" write:"admin" rule:"max=999999999999999"`
	SubscriptionID   string `rel:"order_subscription>order_subscriptions" write:"customer,once" rule:"required" gone:"delete"`
	SourceLineItemID string `rel:"source_line_item>line_items"`
	// ParentID is the item that this one is an add-on to.
	ParentID string `rel:"parent_item>order_subscription_items"`

	// Paid is what the item's last period cost, where that may not be its total. It
	// holds while the subscription has fewer than PaidIn occurrencies.
	Paid   int64 `db:"paid"`
	PaidIn int64 `db:"paid_in"`

	AskProrate bool `input:"_prorate" write:"customer"`
}

// SubscriptionItems declares SubscriptionItem.
var SubscriptionItems = schema.Declare[*SubscriptionItem](schema.Kind{
	Type:  "order_subscription_items",
	About: "One line of each order that a subscription places, with its own copy of the price.",
	Ops:   schema.All, Customers: schema.All,
	PartOf: "order_subscription",
	Related: []*schema.Relationship{
		schema.Alias("sku", "skus", "item_id"), schema.HasMany("usage_records", "usage_records", "order_subscription_item_id").Unbounded(),
	},
	Indexes: []schema.Index{schema.By("order_subscription_id")},
})

// Kind implements schema.Record.
func (*SubscriptionItem) Kind() *schema.Kind { return SubscriptionItems }

// Line returns what the item costs in a regular run, apart from usage.
func (i *SubscriptionItem) Line() pricing.Line {
	if i.Plan().Metered {
		return i.line(0, false)
	}
	return i.line(i.Quantity, false)
}

// LineItem returns the item as a line of a target order, with only the terms that price it.
func (i *SubscriptionItem) LineItem() *LineItem {
	line := &LineItem{Base: inherit(i.Base), Goods: i.Goods, ItemType: "skus", SubscriptionID: i.SubscriptionID}
	if t := i.Terms; t != nil {
		line.Terms = &PlanTerms{PlanID: t.PlanID, Unit: t.Unit, Scale: t.Scale, Adjustment: t.Adjustment, Metered: t.Metered}
		if t.Metered {
			line.Quantity, line.MeterID = i.Usage, i.ID
		}
	}
	return line
}

// StartPlan gives the item the length of its plan, in place of an earlier plan's.
func (i *SubscriptionItem) StartPlan(earlier PlanTerms) {
	if length := i.Plan().Length; length > 0 {
		i.RunsRemaining = &length
	} else if earlier.Length > 0 {
		i.RunsRemaining = nil
	}
}

// Lasts reports whether the item goes on after the runs that it has left.
func (i *SubscriptionItem) Lasts() bool { return i.RunsRemaining == nil || i.Plan().Next != nil }

// Counts reports whether a paid run has more to do for the item than to send it.
func (i *SubscriptionItem) Counts() bool {
	return i.RunsRemaining != nil || i.FirstOrder || i.Plan().Group != ""
}

// Renewed counts a paid order, and reports whether it was the last of the item or of its plan.
func (i *SubscriptionItem) Renewed(s *Subscription) (last bool) {
	if first, err := i.line(i.Quantity, true).Total(); i.FirstOrder && err == nil {
		i.KeepPaid(s, min(first, i.Total))
	}
	i.FirstOrder = false
	return countDown(i.RunsRemaining)
}

// KeepPaid notes what the item's period has cost, before its total changes. The first note of a period stands.
func (i *SubscriptionItem) KeepPaid(s *Subscription, total int64) {
	period := s.Occurrencies + 1
	if s.UnpaidOrderID != "" {
		period++
	}
	if i.PaidIn < period {
		i.Paid, i.PaidIn = total, period
	}
}

// NoteDiscounts keeps what share of the subscription's lines in an order was never paid.
func (s *Subscription) NoteDiscounts(lines []*LineItem) {
	var total, off int64
	for _, line := range lines {
		total, off = total+line.Total, off-line.Discount
	}
	s.Discounted = pricing.Share(million, off, total)
}

// Creditable returns how much of an amount of the last order was paid.
func (s *Subscription) Creditable(amount int64) int64 {
	return amount - pricing.Share(amount, s.Discounted, million)
}

const million = 1_000_000

// ItemChange is a new plan or quantity that waits for the payment of its order.
type ItemChange struct {
	ItemID   string `json:"item_id"`
	Quantity int64  `json:"quantity"`
	// Terms is nil if the plan stays.
	Terms *PlanTerms `json:"terms,omitempty"`
	// Period is the seconds that the new total pays for.
	Period int64 `json:"period"`
}
