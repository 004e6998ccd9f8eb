// Package analytics works out a shop's past from its ledger: recurring revenue and what moved it, churn,
// retention and recovered payments. docs/analytics.md defines each figure.
//
// A subscription's ledger becomes pieces of paid time and renewals. Those become a timeline of what
// it brought in a month, and a Report adds the timelines up, month by month.
package analytics

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
)

// Ledger is all that the figures need of one subscription.
type Ledger struct {
	Subscription *resources.Subscription
	// Offered are the frequencies of its model, and Reasons that model's reasons for cancelling. ItemIDs are the items that it has today.
	Offered, Reasons, ItemIDs []string
	// Editions and Runs come oldest first. Lines are the subscription's own.
	Editions []holding.Edition
	Runs     []*resources.Run
	Lines    []*resources.LineItem
	// Offers are those that it was made before cancelling.
	Offers []*resources.CancellationOffer
	// Orders has at least those of the lines and the runs, by their ids.
	Orders map[string]*resources.Order
}

// The fields that the figures look at. A line and an amendment are needed whole.
var (
	SubscriptionFields = []string{
		"id", "status", "status_reason", "currency_code", "frequency", "next_run_at", "cancelled_at", "cancellation_reason",
		"subscription_model_id", "source_order_id", "import_key", "cycles", "notice_given_at",
	}
	RunFields   = []string{"id", "order_subscription_id", "target_order_id", "cycle", "scheduled_at", "failed_at", "declined_at", "anchor_before"}
	OfferFields = []string{"id", "order_subscription_id", "created_at", "accepted_at", "reason", "offer", "currency_code", "stayed", "left"}
	OrderFields = []string{"id", "status", "payment_status", "disputed", "refunded", "total_amount_with_taxes_cents", "placed_at", "cancelled_at", "unfilled"}
)

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// firstFrequency returns the one that the subscription was bought at, or else the one that it has.
func (l Ledger) firstFrequency() string {
	i := slices.IndexFunc(l.Lines, func(line *resources.LineItem) bool { return line.OrderID == l.Subscription.SourceOrderID })
	if i < 0 {
		return l.Subscription.Frequency
	}
	return cmp.Or(l.Lines[i].Frequency, l.Subscription.Frequency)
}
