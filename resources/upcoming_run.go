package resources

import (
	"time"

	"rondo/resources/schema"
)

// UpcomingRun is a run that is still to come, with the order that it would place. It is never stored.
type UpcomingRun struct {
	schema.Base
	RunAt          time.Time      `attr:"run_at"`
	Items          []UpcomingItem `attr:"items"`
	CurrencyCode   string         `attr:"currency_code"`
	Subtotal       int64          `attr:"subtotal_amount_cents"`
	Discount       int64          `attr:"discount_amount_cents"`
	Adjustment     int64          `attr:"adjustment_amount_cents"`
	Shipping       int64          `attr:"shipping_amount_cents"`
	PaymentFee     int64          `attr:"payment_method_amount_cents"`
	CarriedIn      int64          `attr:"carried_in_amount_cents"`
	CarriedOut     int64          `attr:"carried_out_amount_cents"`
	Tax            int64          `attr:"total_tax_amount_cents"`
	Total          int64          `attr:"total_amount_cents"`
	TotalWithTaxes int64          `attr:"total_amount_with_taxes_cents"`
	// MayChange is true if a hook or a gateway has the last word on the order.
	MayChange      bool `attr:"amount_may_change"`
	SubscriptionID string
	// Metered is true if a line is for usage, which goes on adding to it.
	Metered bool
	// Order is the draft itself, and Lines are the Items in full, each with its discount and its tax.
	Order *Order
	Lines []*LineItem
}

// UpcomingItem is one line of that order. In a shared order it can be another subscription's.
type UpcomingItem struct {
	SubscriptionID string `json:"order_subscription_id"`
	SKUCode        string `json:"sku_code"`
	Name           string `json:"name"`
	Quantity       int64  `json:"quantity"`
	Unit           int64  `json:"unit_amount_cents"`
	Total          int64  `json:"total_amount_cents"`
}

// UpcomingRuns declares UpcomingRun.
var UpcomingRuns = schema.Declare[*UpcomingRun](schema.Kind{Type: "upcoming_runs", About: "A run that is still to come, with the order that it would place."})

// Kind implements schema.Record.
func (*UpcomingRun) Kind() *schema.Kind { return UpcomingRuns }

// Path implements schema.Located.
func (r *UpcomingRun) Path() string {
	return "/api/order_subscriptions/" + r.SubscriptionID + "/upcoming_runs"
}

// NewUpcomingRun describes an order that has only been drafted.
func NewUpcomingRun(o *Order, lines []*LineItem, at time.Time) *UpcomingRun {
	run := &UpcomingRun{
		RunAt: at, CurrencyCode: o.CurrencyCode, Subtotal: o.Subtotal, Discount: o.Discount, Adjustment: o.Adjustment,
		Shipping: o.Shipping, PaymentFee: o.PaymentFee, Tax: o.Tax, Total: o.Total, TotalWithTaxes: o.TotalWithTaxes,
		CarriedIn: o.CarriedIn, CarriedOut: o.CarriedOut, Order: o, Lines: lines,
	}
	for _, l := range lines {
		run.Items = append(run.Items, UpcomingItem{l.SubscriptionID, l.SKUCode, l.Name, l.Quantity, l.Unit, l.Total})
		run.Metered = run.Metered || l.Plan().Metered
	}
	return run
}
