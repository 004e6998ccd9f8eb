package resources

import (
	"slices"
	"time"

	"rondo/resources/schema"
)

// MaxLines is the most line items an order, and the most items a subscription, can have.
const MaxLines = 500

// holdNotice is how long before an authorization lapses the merchant is warned.
const holdNotice = 24 * time.Hour

// OrderStatus is how far an order has come.
type OrderStatus string

// The statuses of an order.
const (
	OrderDraft     OrderStatus = "draft"
	OrderPending   OrderStatus = "pending"
	OrderPlaced    OrderStatus = "placed"
	OrderApproved  OrderStatus = "approved"
	OrderCancelled OrderStatus = "cancelled"
)

// PaymentStatus is where an order's money is.
type PaymentStatus string

// The payment statuses of an order.
const (
	Unpaid     PaymentStatus = "unpaid"
	Authorized PaymentStatus = "authorized"
	Paid       PaymentStatus = "paid"
	Voided     PaymentStatus = "voided"
	Refunded   PaymentStatus = "refunded"
	Free       PaymentStatus = "free"

	PartiallyRefunded PaymentStatus = "partially_refunded"
)

// Order is a cart, a placed order, or the target order of a renewal.
type Order struct {
	schema.Base
	Number            string        `attr:"number"`
	Status            OrderStatus   `attr:"status" default:"draft" rule:"oneof=draft|pending|placed|approved|cancelled"`
	PaymentStatus     PaymentStatus `attr:"payment_status" default:"unpaid" rule:"oneof=unpaid|authorized|paid|voided|refunded|free|partially_refunded"`
	FulfillmentStatus string        `attr:"fulfillment_status" rule:"oneof=unfulfilled|in_progress|not_required"`
	Editable          bool          `attr:"editable"`
	// PaymentInProgress is true while a gateway's answer is awaited.
	PaymentInProgress bool `attr:"payment_in_progress"`
	// Guest is true while any sales channel token that knows the id can reach the order.
	Guest         bool   `attr:"guest" write:"admin" default:"true"`
	CustomerEmail string `attr:"customer_email" write:"shopper" rule:"email" personal:"email"`
	CouponCode    string `attr:"coupon_code" write:"shopper"`
	LanguageCode  string `attr:"language_code" write:"shopper" default:"en" rule:"max=35"`
	CurrencyCode  string `attr:"currency_code"`
	CountryCode   string `attr:"country_code"`
	TaxIncluded   bool   `attr:"tax_included"`
	SKUsCount     int64  `attr:"skus_count"`

	Subtotal       int64 `attr:"subtotal_amount_cents"`
	Shipping       int64 `attr:"shipping_amount_cents"`
	PaymentFee     int64 `attr:"payment_method_amount_cents"`
	Discount       int64 `attr:"discount_amount_cents"`
	Adjustment     int64 `attr:"adjustment_amount_cents"`
	Tax            int64 `attr:"total_tax_amount_cents"`
	Total          int64 `attr:"total_amount_cents"`
	TotalWithTaxes int64 `attr:"total_amount_with_taxes_cents"`
	// CarriedIn is what earlier orders left to this one, and CarriedOut what this one leaves to the next, as it is too little to charge. TotalWithTaxes counts both.
	CarriedIn   int64  `attr:"carried_in_amount_cents"`
	CarriedOut  int64  `attr:"carried_out_amount_cents"`
	PlatformFee *int64 `attr:"platform_fee_amount_cents" read:"staff"`

	PlacedAt              time.Time `attr:"placed_at"`
	ApprovedAt            time.Time `attr:"approved_at"`
	CancelledAt           time.Time `attr:"cancelled_at"`
	SubscriptionCreatedAt time.Time `attr:"subscription_created_at"`
	// HoldUntil is when the authorization lapses, where that is known.
	HoldUntil time.Time `attr:"authorization_expires_at"`
	// DisputeMark is an id from when it last became disputed. A record that was made after that has a greater one.
	DisputeMark string `db:"dispute_mark"`
	// Disputed is true while a dispute of its payment is open, or once one is lost.
	Disputed             bool           `attr:"disputed"`
	PaymentSourceDetails *SourceDetails `attr:"payment_source_details"`

	MarketID   string `rel:"market>markets" write:"shopper,once" rule:"required"`
	CustomerID string `rel:"customer>customers" write:"customer"`
	Destination
	ShippingMethodID string `rel:"shipping_method>shipping_methods" write:"shopper"`
	PaymentMethodID  string `rel:"payment_method>payment_methods" write:"shopper"`
	// PaymentFields are the answers to the payment method's fields.
	PaymentFields   schema.Object `attr:"payment_fields" write:"shopper" rule:"max=8192" personal:"clear"`
	PaymentSourceID string        `rel:"payment_source>wire_transfers|external_payments|stripe_payments" write:"shopper"`
	SubscriptionID  string        `rel:"order_subscription>order_subscriptions"`

	Checkout
	Retag

	// TaxRate and FreightTaxable are those that it was priced with. TaxRate is "" if an earlier release did that.
	TaxRate        string `db:"rate"`
	FreightTaxable bool   `db:"freight_taxed"`
	ShippingTax    int64  `db:"shipping_tax"`

	// TotalFromGateway is true if the amounts are those of a gateway with sets_total.
	TotalFromGateway bool `db:"total_from_gateway"`
	// Unfilled is set if such a gateway last declined it for its goods, and not for the card. It says why, in words for the customer.
	Unfilled string `db:"unfilled"`

	// ByHand is true of an order that staff have put together in the dashboard. Its lines are not its customer's to change.
	ByHand bool `db:"by_hand"`

	Ships bool `db:"ships"`
	// SaveToWallet remembers the request until the order is placed, and CardFor the subscriptions that will then use the entry.
	SaveToWallet bool     `db:"save_to_wallet"`
	CardFor      []string `db:"card_for"`
	// GatewayID is the online gateway that holds the order's money.
	GatewayID string `db:"gateway_id"`
	// AttemptID is the one open call to it. It locks the order, and Waiting holds the triggers that come after it.
	AttemptID string   `db:"attempt_id"`
	Waiting   []string `db:"waiting"`
	// Refusal is why a trigger that had to wait came to nothing.
	Refusal string `db:"refusal" personal:"clear"`
	// WantedRefund is the part of the money that a waiting _refund asks for. RefundedSoFar is read through AmountRefunded.
	WantedRefund  *WantedRefund `db:"wanted_refund"`
	RefundedSoFar int64         `db:"refunded"`
	// LostHolds counts the authorizations that came to nothing: they lapsed, or were released when their capture was declined.
	LostHolds int64 `db:"lost_holds"`
	// HoldLapsed is true while a placed order has no authorization left.
	HoldLapsed bool `db:"hold_lapsed"`
	// HoldWarnedAt is when the merchant was told that it runs out, until the order is captured or cancelled.
	HoldWarnedAt time.Time `db:"hold_warned_at"`
	// CaptureDecline is kept while the authorization of an order that could not be captured, and so is not placed, is released.
	CaptureDecline *Verdict `db:"capture_decline"`
	// DueAt is when to give that warning.
	DueAt time.Time `db:"due_at"`
	// CarrierID is the subscription whose carried amounts it holds.
	CarrierID string `db:"carrier_id"`
	// DiscountIDs are the coupon and the limited discounts that a cart takes. HoldsDiscounts is true while they count as used.
	DiscountIDs    []string `db:"discount_ids"`
	HoldsDiscounts bool     `db:"holds_discounts"`
	// Extra is true for a subscription's order that is not a run: outstanding usage, or a prorated Change.
	Extra  bool        `db:"extra"`
	Change *ItemChange `db:"item_change"`
	// HoldsErasure is true if its customer's anonymization waits for the open attempt.
	HoldsErasure bool `db:"holds_erasure"`
	// KeyStem is what a renewal's payment keys are derived from, and KeysUsed counts those.
	KeyStem  string `db:"key_stem"`
	KeysUsed int64  `db:"keys_used"`
	// OpenRuns are the runs that are complete once this target order is paid.
	OpenRuns []string `db:"open_runs"`
	// HookWait is set while _create_subscriptions waits for the model's before_subscribe_url.
	HookWait

	Ask OrderTriggers
}

// Orders declares Order.
var Orders = schema.Declare[*Order](schema.Kind{
	Type:  "orders",
	About: "A cart, a placed order, or the target order of a renewal.",
	Ops:   schema.All, Guests: schema.Read | schema.Create | schema.Update, Customers: schema.All,
	Related: []*schema.Relationship{
		schema.HasMany("line_items", "line_items", "order_id"),
		schema.HasMany("authorizations", "authorizations", "order_id"),
		schema.HasMany("captures", "captures", "order_id"),
		schema.HasMany("voids", "voids", "order_id"),
		schema.HasMany("refunds", "refunds", "order_id"),
		schema.HasMany("disputes", "disputes", "order_id"),
		schema.HasMany("order_subscriptions", "order_subscriptions", "source_order_id"),
		schema.HasMany("recurring_order_copies", "recurring_order_copies", "source_order_id"),
		schema.HasMany("order_factories", "recurring_order_copies", "source_order_id"),
		schema.HasMany("transactions", "authorizations|captures|voids|refunds", "order_id"),
		schema.HasMany("shipments", "shipments", "order_id"),
		schema.HasMany("stock_line_items", "stock_line_items", "shipment_id").Quietly(),
		schema.HasMany("payment_sessions", "payment_sessions", "order_id").Quietly(),
		schema.Choice("available_payment_methods", "payment_methods"),
		schema.Choice("available_customer_payment_sources", "customer_payment_sources"),
		events(), attachments(),
	},
	Computed: slices.Concat(orderAmounts, orderFacts),
	Indexes: []schema.Index{
		schema.Unique("number"), schema.By("customer_id"), schema.By("order_subscription_id"), schema.By("reference"), schema.By("due_at"), schema.By("hold_warned_at"),
		schema.By("token"), schema.By("ask_again_at"),
	},
})

// Kind implements schema.Record.
func (*Order) Kind() *schema.Kind { return Orders }

// Derive implements schema.Deriver.
func (o *Order) Derive() {
	o.Editable, o.PaymentInProgress = o.Open(), o.Paying()
	o.DueAt = time.Time{}
	if !o.Stands() || !o.SubscriptionCreatedAt.IsZero() {
		o.HookWait = HookWait{}
	}
	if o.PaymentStatus != Authorized {
		o.HoldWarnedAt = time.Time{}
	}
	if o.Stands() && o.PaymentStatus == Authorized && !o.Paying() && !o.HoldUntil.IsZero() && o.HoldWarnedAt.IsZero() && !o.HoldLapsed {
		o.DueAt = o.HoldUntil.Add(-holdNotice)
	}
	switch {
	case !o.Ships && o.SKUsCount > 0:
		o.FulfillmentStatus = "not_required"
	case o.Status == OrderApproved && (o.HoldsCapture() || o.PaymentStatus == Free):
		o.FulfillmentStatus = "in_progress"
	default:
		o.FulfillmentStatus = "unfulfilled"
	}
}
