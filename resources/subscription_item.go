package resources

import (
	"time"

	"rondo/resources/holding"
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
	// OneOff goes with the next order alone, at the one-time price and on no plan.
	OneOff bool `attr:"one_off" write:"customer,once"`
	// ParentID is the item that this one is an add-on to.
	ParentID string `rel:"parent_item>order_subscription_items"`

	// Stint counts the plans that the item has started. An order is an installment only of the one that it was made in.
	Stint int64 `db:"stint"`
	// PaidBeyond counts the paid installments that RunsRemaining does not show, as the plan at this frequency has fewer, or no end.
	PaidBeyond int64 `db:"paid_beyond"`
	// ShopRuns is true if the merchant set RunsRemaining.
	ShopRuns bool `db:"shop_runs"`
	// UsageSet is how much of the usage no record reported: the merchant's corrections, and what it began with.
	UsageSet int64 `db:"usage_set"`
	// UsageAskedUntil is where the next question to its plan's usage_url begins. It is zero if there has been none.
	UsageAskedUntil time.Time `db:"usage_asked_until"`
	// WarnedUnit is the price of the day, of a unit or of the line, that its customer was last warned of.
	WarnedUnit *int64 `db:"warned_unit"`
	// WarnedPerUser is the same for its price for each user.
	WarnedPerUser *int64 `db:"warned_per_user"`

	// Paid is what the item's last period cost, where that may not be its total. It holds while the
	// subscription has fewer than PaidIn occurrencies. Only data from before the ledger has them.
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
	Indexes: []schema.Index{schema.By("order_subscription_id"), schema.By("sku_code"), schema.By("quantity")},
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
		line.Terms = &PlanTerms{PlanID: t.PlanID, Unit: t.Unit, Scale: t.Scale, Adjustment: t.Adjustment, FreeTrial: t.FreeTrial, Metered: t.Metered, Group: t.Group, Perpetual: t.Perpetual}
		if t.PerUser > 0 {
			line.Terms.PerUser, line.Terms.Frequency = t.PerUser, t.Frequency
		}
		if t.Next != nil && i.RunsRemaining != nil && *i.RunsRemaining == 1 {
			line.Terms = t // If the plan's last order is reversed, the item goes back to these.
		}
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

// CarryPlan is StartPlan for the same goods at another frequency: the installments that are paid stay paid.
func (i *SubscriptionItem) CarryPlan(earlier PlanTerms) {
	switch length := i.Plan().Length; {
	case earlier.Next != nil:
		i.StartPlan(earlier)
	case i.RunsRemaining == nil:
		i.countFrom(i.PaidBeyond)
	case i.ShopRuns || i.FixedPrice || earlier.Length == 0 && length == 0:
	case earlier.Length == 0:
		i.RunsRemaining = new(min(*i.RunsRemaining, length))
	default:
		i.countFrom(earlier.Length - *i.RunsRemaining + i.PaidBeyond)
	}
}

// countFrom leaves the item the runs of its plan that follow some paid ones, and at least one.
func (i *SubscriptionItem) countFrom(paid int64) {
	i.RunsRemaining, i.PaidBeyond = nil, paid
	if length := i.Plan().Length; length > 0 {
		i.RunsRemaining, i.PaidBeyond = new(max(length-paid, 1)), max(paid-length+1, 0)
	}
}

// Lasts reports whether the item goes on after the runs that it has left.
func (i *SubscriptionItem) Lasts() bool { return i.RunsRemaining == nil || i.Plan().Next != nil }

// Counts reports whether a paid run has more to do for the item than to send it.
func (i *SubscriptionItem) Counts() bool {
	return i.RunsRemaining != nil || i.FirstOrder || i.Plan().Group != ""
}

// CountOrder counts a paid order, and reports whether it was the last of the item or of its plan.
func (i *SubscriptionItem) CountOrder() (last bool) {
	i.FirstOrder = false
	return countDown(i.RunsRemaining)
}

// ItemChange is a new plan or quantity that waits for the payment of its order.
type ItemChange struct {
	ItemID   string `json:"item_id"`
	Quantity int64  `json:"quantity"`
	// Terms is nil if the plan stays.
	Terms *PlanTerms `json:"terms,omitempty"`
	// Period is the seconds that the new total pays for.
	Period int64 `json:"period"`
	// StartsAt is set if the change starts a new period.
	StartsAt time.Time `json:"starts_at,omitzero"`
	// Holdings are what the ledger gains when the order is paid.
	Holdings *holding.List `json:"holdings,omitempty"`
}

// GivesTime reports whether the item is a period of service, rather than goods that are sent or usage that is counted.
func (i *SubscriptionItem) GivesTime() bool {
	return i.Plan().Group != "" || i.DoNotShip && !i.Plan().Metered
}
