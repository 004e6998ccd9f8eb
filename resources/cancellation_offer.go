package resources

import (
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

const (
	// OfferLife is how long an offer can be looked at again, and taken.
	OfferLife = time.Hour
	// OfferInterval is how long a subscription that has had an offer gets no other.
	OfferInterval = 30 * 24 * time.Hour
)

// CancellationOffer is an offer that a customer has been shown. It outlives its reason, its subscription and its customer, as it holds back later ones.
type CancellationOffer struct {
	schema.Base
	Reason string `attr:"reason" write:"customer,once" rule:"required"`
	OfferTerms
	// Most is what a discount can take off one order. It is that much for goods that cost Basis.
	Most  *int64 `attr:"max_discount_amount_cents"`
	Basis int64  `db:"basis"`
	// PaidOrderID is the order that sets that limit, and Paid the price of the goods that it paid for.
	PaidOrderID string `db:"paid_order_id"`
	Paid        int64  `db:"paid"`
	OfferPreview
	ExpiresAt  time.Time `attr:"expires_at"`
	AcceptedAt time.Time `attr:"accepted_at"`

	SubscriptionID string `rel:"order_subscription>order_subscriptions" write:"customer,once" rule:"required"`
	CustomerID     string `rel:"customer>customers"`
	// CustomerEmail finds the offer for someone who comes back with that address as a new customer.
	CustomerEmail string `db:"customer_email" personal:"email"`
	// DiscountDays is the model's discount_offer_interval_days when the offer was made.
	DiscountDays int64 `db:"discount_days"`
	// ItemID is the item that a swap changes.
	ItemID string `db:"item_id"`
	// Stayed or Left is set once the analytics could no longer tell which from the subscription.
	Stayed bool `db:"stayed"`
	Left   bool `db:"left"`

	AskAccept bool `input:"_accept" write:"customer"`
}

// OfferPreview is the next order as it would be once an offer is taken.
type OfferPreview struct {
	NextRunAt time.Time      `attr:"next_run_at"`
	NextItems []UpcomingItem `attr:"next_items"`
	NextTotal int64          `attr:"next_total_amount_cents"`
	// MayChange is true if a hook or a gateway has the last word on that order, or it bills usage.
	MayChange bool `attr:"amount_may_change"`
	// FollowingRunAt is the date of the order after it, if there is one.
	FollowingRunAt time.Time `attr:"following_run_at"`
}

// CancellationOffers declares CancellationOffer.
var CancellationOffers = schema.Declare[*CancellationOffer](schema.Kind{
	Type:  "cancellation_offers",
	About: "What a customer is offered in place of cancelling. Creating one with a reason makes the offer, and _accept takes it.",
	Ops:   schema.Browse | schema.Create | schema.Update, Customers: schema.Browse | schema.Create | schema.Update,
	PartOf:  "customer",
	Indexes: []schema.Index{schema.By("order_subscription_id"), schema.By("customer_id"), schema.By("customer_email")},
})

// Kind implements schema.Record.
func (*CancellationOffer) Kind() *schema.Kind { return CancellationOffers }

// Taken reports whether the customer has accepted the offer.
func (o *CancellationOffer) Taken() bool { return !o.AcceptedAt.IsZero() }

// Settled reports whether the offer itself says what became of its subscription.
func (o *CancellationOffer) Settled() bool { return o.Stayed || o.Left }

// Open reports whether the offer still waits for an answer.
func (o *CancellationOffer) Open(now time.Time) bool { return !o.Taken() && o.ExpiresAt.After(now) }

// HoldsBack reports whether the offer keeps its subscription from getting another.
func (o *CancellationOffer) HoldsBack(now time.Time) bool {
	return o.CreatedAt.Add(OfferInterval).After(now)
}

// Repeats reports whether the offer is a discount that comes too soon after an earlier one to its customer.
func (o *CancellationOffer) Repeats(earlier *CancellationOffer) bool {
	both := o != earlier && o.Offer == DiscountOffer && earlier.Offer == DiscountOffer
	return both && earlier.CreatedAt.Add(time.Duration(o.DiscountDays)*24*time.Hour).After(o.CreatedAt)
}

// Discount returns what a subscription gets by taking a discount offer.
func (o *CancellationOffer) Discount() *OfferDiscount {
	d := &OfferDiscount{OfferID: o.ID, Promised: *o.Most, Basis: o.Basis, Most: *o.Most, PaidOrderID: o.PaidOrderID, Paid: o.Paid, Orders: *o.Orders}
	if o.Percentage != nil {
		d.Percentage = *o.Percentage
	}
	d.Remaining = d.Orders
	return d
}

// NoOffer is the one answer for every reason that has none to make, so that it tells nothing of the offers.
func NoOffer() *problem.Problem {
	return problem.Invalid("reason", "has no offer for this subscription; go on to cancel it")
}

// TakesOffers reports whether the subscription is running, owes nothing, and is not about to pause or be cancelled.
func (s *Subscription) TakesOffers(now time.Time) bool {
	owes := s.PastDue || s.UnpaidOrderID != "" || s.ChangeOrderID != "" || s.Debts != nil || s.Arrears || s.WaitsForStock()
	leaving := !s.PauseAt.IsZero() || !s.CancelAt.Equal(s.ShopCancelAt) || !s.NoticeGivenAt.IsZero()
	return s.Status == Active && s.NextRunAt.After(now) && !owes && !leaving
}
