package resources

import "rondo/resources/schema"

// CreditReason is why a subscription's credit moved.
type CreditReason string

// The reasons of a credit movement.
const (
	// CreditOpening is what a subscription had when it was imported, or when its ledger began.
	CreditOpening CreditReason = "opening"
	// CreditGranted is the merchant's setting of credit_amount_cents, up or down.
	CreditGranted CreditReason = "granted"
	// CreditProrated is the unused share of an order, given back by a change.
	CreditProrated CreditReason = "prorated"
	// CreditUsed is what an order took, and CreditReturned what it gave back when it was cancelled or refunded.
	CreditUsed     CreditReason = "used"
	CreditReturned CreditReason = "returned"
	// CreditReversed takes back prorated credit, as the order that it came from has been cancelled or refunded.
	CreditReversed CreditReason = "reversed"
	// CreditRestored gives that back, as the order counts again: its dispute was won, or its refund has failed.
	CreditRestored CreditReason = "restored"
	// CreditCarried moves an amount between the credit and what is carried to the next order, so that neither goes below zero.
	CreditCarried CreditReason = "carried"
	// CreditOverpaid is for usage that was billed again before its first order came to count once more.
	CreditOverpaid CreditReason = "overpaid"
)

// CreditMovement is one change of a subscription's credit, which is their sum. It is never edited.
type CreditMovement struct {
	schema.Base
	Amount         int64        `attr:"amount_cents" rule:"min=-999999999999999"`
	CurrencyCode   string       `attr:"currency_code"`
	Reason         CreditReason `attr:"reason" rule:"oneof=opening|granted|prorated|used|returned|reversed|restored|carried|overpaid"`
	SubscriptionID string       `rel:"order_subscription>order_subscriptions" gone:"delete"`
	OrderID        string       `rel:"order>orders"`
	// Refunded is how much of the order had been refunded when credit was prorated from it.
	Refunded int64 `db:"refunded"`
}

// CreditMovements declares CreditMovement.
var CreditMovements = schema.Declare[*CreditMovement](schema.Kind{
	Type:  "credit_movements",
	About: "One change of a subscription's credit, with its reason and its order. They add up to credit_amount_cents.",
	Ops:   schema.Browse, Customers: schema.Browse,
	PartOf:  "order_subscription",
	Indexes: []schema.Index{schema.By("order_subscription_id")},
})

// Kind implements schema.Record.
func (*CreditMovement) Kind() *schema.Kind { return CreditMovements }
